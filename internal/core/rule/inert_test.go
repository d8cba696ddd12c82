package rule_test

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func bound(text string, weights []game.Weight) (*rule.Bound, error) {
	return testgame.Must(rule.Parse(text)).Bind(rule.ElectorateOf(weights, nil))
}

func TestWarningsOfARule(t *testing.T) {
	small, inBaseUnits := game.Whole(5, 3, 2, 1), game.Whole(2e18, 3e18, 4e18)
	for _, c := range []struct {
		rule    string
		weights []game.Weight
		turnout rule.Turnout
		want    string
	}{
		{"yes > no and yes >= 400", inBaseUnits, rule.Partial, `"yes >= 400" cannot change any outcome, and asks for only 4.4e-17`},
		{"yes > no and yes >= 400", append(game.Whole(1), inBaseUnits...), rule.Ballots, `"yes >= 400" asks for only 4.4e-17 of the total weight; if the weights are in a token's smallest units, use --decimals`},
		{"yes > no and cast >= 1/3 of total", small, rule.Full, "while everyone votes; use --abstain"},
		{"yes > 2/3 of cast and yes > no", small, rule.Partial, `"yes > no" cannot change any outcome: the rule`},
		{"yes > no and cast >= 1/3 of total", small, rule.Partial, ""},
		{"yes > no and yes + abstain >= 60% of total and yes >= 40% of total", small, rule.Ballots, ""},
		{"yes >= 1", inBaseUnits, rule.Full, ""},
	} {
		got := strings.Join(testgame.Must(bound(c.rule, c.weights)).Warnings(c.turnout, problem.AsFlag), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", c.rule, got, c.want)
		}
	}
}

func TestATestThatIsCalledInertChangesNoElection(t *testing.T) {
	tests := []string{"yes > no", "yes >= 2/3 of cast", "cast >= 1/2 of total", "yes >= 2", "no < 1/3 of total", "yes > 40% of total", "yes(voters) >= 2"}
	warned := 0
	for seed := range 300 {
		random := testgame.Seeded(seed)
		weights, join := testgame.Weights(random, 4, false), testgame.Pick(random, " and ", " or ")
		var parts []string
		for _, at := range random.Perm(len(tests))[:3] {
			parts = append(parts, tests[at])
		}
		whole, err := bound(strings.Join(parts, join), weights)
		if err != nil {
			continue
		}
		turnout := testgame.Pick(random, rule.Full, rule.Partial)
		warnings := strings.Join(whole.Warnings(turnout, problem.AsFlag), "\n")
		kept := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return strings.Contains(warnings, strconv.Quote(part)) })
		warned += len(parts) - len(kept)
		shorter := testgame.Must(bound(strings.Join(kept, join), weights))
		for election := range 81 {
			votes := []int{election % 3, election / 3 % 3, election / 9 % 3, election / 27}
			if (turnout != rule.Full || !slices.Contains(votes, 2)) && passes(whole, votes) != passes(shorter, votes) {
				t.Fatalf("%v on %v: %s, but the votes %v show otherwise", parts, weights, warnings, votes)
			}
		}
	}
	if warned < 100 {
		t.Errorf("only %d tests were called inert", warned)
	}
}

// passes takes 0 for yes, 1 for no and 2 for neither.
func passes(b *rule.Bound, votes []int) bool {
	var sums [3][]*big.Int
	for at, column := range b.Columns {
		for vote := range sums {
			sums[vote] = append(sums[vote], new(big.Int))
		}
		for voter, vote := range votes {
			sums[vote][at].Add(sums[vote][at], column.Exact(new(big.Int), voter))
		}
	}
	return b.Accepts(sums[0], sums[1])
}

func TestSidesAndAbstainingBallotsReadBack(t *testing.T) {
	for text, want := range map[string]string{
		"yes>no":                            "the weight voting yes is more than the weight voting no",
		"no(voters) <= yes":                 "the number who vote no is at most the number who vote yes",
		"cast+abstain >= 40% of total":      "the weight cast, with ballots that say abstain, is at least 40% of the total weight",
		"yes(seats) + abstain(seats) >= 12": "the seats voting yes, with ballots that say abstain, is at least 12",
	} {
		parsed := testgame.Must(rule.Parse(text))
		if got := testgame.Must(rule.Parse(parsed.String())).Words(); got != want {
			t.Errorf("%s: got %q", text, got)
		}
	}
	for _, text := range []string{"yes + no > 3", "yes(a) > no(b)", "yes + abstain > no", "no + abstain < 3"} {
		if _, err := rule.Parse(text); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestATotalStandsForTheSumOfTheWeights(t *testing.T) {
	voters := rule.ElectorateOf(game.Whole(20, 15, 10), nil)
	voters.Total = new(decimal.FromUint(1000))
	b := testgame.Must(testgame.Must(rule.Parse("yes >= 4% of total")).Bind(voters))
	if !passes(b, []int{0, 0, 0}) || passes(b, []int{0, 0, 2}) {
		t.Error("4% of 1000 needs all of 20, 15 and 10")
	}
	if _, err := testgame.Must(rule.Parse("yes >= 5% of total")).Bind(voters); err == nil || !strings.Contains(err.Error(), "only 45 of the total weight of 1000") {
		t.Errorf("got %v", err)
	}
}

func TestATotalOfWeightIsNoTotalOfHeads(t *testing.T) {
	voters := rule.ElectorateOf(game.Whole(1, 1, 1), nil)
	voters.Total = new(decimal.FromUint(1000))
	b := testgame.Must(testgame.Must(rule.Parse("yes(voters) > 50% of total")).Bind(voters))
	if !passes(b, []int{0, 0, 1}) || passes(b, []int{0, 1, 1}) {
		t.Error("two of three voters are a majority of heads")
	}
}
