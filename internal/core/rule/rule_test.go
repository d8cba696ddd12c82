package rule

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

func electorate(t testing.TB, weights ...string) Electorate {
	numbers := make([]decimal.Number, len(weights))
	for i, text := range weights {
		var err error
		numbers[i], err = decimal.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
	}
	return ElectorateOf(numbers, nil)
}

func TestQuota(t *testing.T) {
	for quota, want := range map[string]string{
		"0.5": "yes > 0.5 of cast", "2/3": "yes > 2/3 of cast", "60%": "yes > 60% of cast",
		"1": "yes >= 100% of cast", "100%": "yes >= 100% of cast", "270": "yes >= 270",
	} {
		if got, err := Quota(quota); err != nil || got.String() != want {
			t.Errorf("Quota(%q) = %v, %v; want %s", quota, got, err, want)
		}
	}
	for _, quota := range []string{"", "half", "-1", "1/0", "150%"} {
		if got, err := Quota(quota); err == nil {
			t.Errorf("Quota(%q) = %v; want an error", quota, got)
		}
	}
}

func TestWords(t *testing.T) {
	parsed, err := Parse("YES(voters)>=55 % of total and yes(people) > 1/2 of cast or no <= 3")
	want := "(the number who vote yes is at least 55% of all voters and the people voting yes is more than half of the people cast)" +
		" or the weight voting no is at most 3"
	if err != nil || parsed.Words() != want {
		t.Errorf("got %q, %v", parsed.Words(), err)
	}
}

func TestRefusals(t *testing.T) {
	for text, cause := range map[string]string{
		"":                   `"yes", "no" or "cast" at its end`,
		"yes < 3":            `">" or ">="`,
		"no > 3":             `"<" or "<="`,
		"yes > 50%":          "of what",
		"yes > 50 of cast":   "more than all",
		"yes > 1/2 of all":   `"cast" or "total"`,
		"(yes > 1":           `")"`,
		"yes > 1 yes":        `"and", "or"`,
		"yes(seats) > 1":     `"seats"`,
		"yes > 6":            "never pass",
		"yes > 100% of cast": "never pass",
		"no < 0":             "never pass",
		strings.Repeat("(", 101) + "yes > 1" + strings.Repeat(")", 101): "limit of 100",
		strings.Repeat("yes > 1 or ", 63) + "yes > 1":                   "limit of 63",
	} {
		parsed, err := Parse(text)
		if err == nil {
			_, err = parsed.Bind(electorate(t, "1", "2", "3"))
		}
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gave the error %v; want one with %q", text, err, cause)
		}
	}
}

func randomRule(random *rand.Rand, depth int) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	if depth > 0 && random.IntN(2) == 0 {
		return "(" + randomRule(random, depth-1) + pick(" and ", " or ") + randomRule(random, depth-1) + ")"
	}
	column := pick("", "", "", "(voters)")
	return pick("yes"+column+" >", "cast"+column+" >", "no"+column+" <") + pick(" ", "= ") +
		pick("0", "1", "2.5", "3", "1/2 of cast", "2/3 of cast", "100% of cast", "0 of cast", "40% of total", "0.333333333333333333333 of cast")
}

// literally evaluates a rule in fractions, straight from its text. votes holds 'y', 'n' or 'a' for each voter.
func literally(c *clause, voters Electorate, votes []byte) bool {
	if c.parts != nil {
		first, second := literally(c.parts[0], voters, votes), literally(c.parts[1], voters, votes)
		return c.all && first && second || !c.all && (first || second)
	}
	sum := func(of string) *big.Rat {
		total := new(big.Rat)
		for i, vote := range votes {
			if weight := voters.Main(i).Rat(); strings.IndexByte(of, vote) >= 0 {
				if c.column == HeadColumn {
					weight = one
				}
				total.Add(total, weight)
			}
		}
		return total
	}
	sums := map[string]*big.Rat{"yes": sum("y"), "no": sum("n"), "cast": sum("yn"), "total": sum("yna"), "": one}
	order := sums[c.subject].Cmp(new(big.Rat).Mul(c.amount, sums[c.base]))
	return map[string]bool{">": order > 0, ">=": order >= 0, "<": order < 0, "<=": order <= 0}[c.operator]
}

func TestBoundRulesFollowTheirText(t *testing.T) {
	random, unsure := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		weights := []string{"2"}
		for range 3 {
			weights = append(weights, fmt.Sprint(random.IntN(3))+[]string{"", "", ".5", ".0000000000000000000000001"}[random.IntN(4)])
		}
		voters, text := electorate(t, weights...), randomRule(random, 2)
		parsed, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		bound, err := parsed.Bind(voters)
		if (err == nil) != literally(parsed.top(), voters, []byte("yyyy")) {
			t.Fatalf("%s on %v: the error is %v", text, weights, err)
		}
		for trial := 0; err == nil && trial < 5; trial++ {
			votes := make([]byte, voters.Size)
			for i := range votes {
				votes[i] = "yna"[random.IntN(3)]
			}
			somebody := strings.Contains(string(votes), "y")
			want := somebody && literally(parsed.top(), voters, votes)
			yes, yesUnits := weigh(bound, votes, 'y')
			no, noUnits := weigh(bound, votes, 'n')
			quick, sure := bound.Decide(yesUnits, noUnits)
			if !sure {
				unsure++
			}
			byThreshold := somebody && yes[0].Cmp(bound.Threshold(new(big.Int).Add(yes[0], no[0]))) >= 0
			if bound.Accepts(yes, no) != want || sure && quick != want || bound.OnOneColumn() && byThreshold != want {
				t.Fatalf("%s on %v with votes %s: want %v", text, weights, votes, want)
			}
		}
	}
	if unsure == 0 {
		t.Error("no case was too close for the quick test")
	}
}

func weigh(bound *Bound, votes []byte, side byte) (exact []*big.Int, units []int64) {
	for _, column := range bound.Columns {
		sum, unitSum := new(big.Int), int64(0)
		for i, vote := range votes {
			if vote == side {
				sum.Add(sum, column.Exact(new(big.Int), i))
				unitSum += column.Units[i]
			}
		}
		exact, units = append(exact, sum), append(units, unitSum)
	}
	return exact, units
}

func FuzzParse(f *testing.F) {
	f.Add("yes(voters) >= 55% of total and (yes(a (b)) > 1/2 of cast or no <= 1e3)")
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse(text)
		if err != nil {
			return
		}
		if again, err := Parse(parsed.String()); err != nil || again.String() != parsed.String() {
			t.Errorf("%q prints as %q, which reads as %q, %v", text, parsed, again, err)
		}
	})
}
