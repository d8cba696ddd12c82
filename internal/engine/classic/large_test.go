package classic

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// electoralCollege has the apportionment that followed the census of 2010.
func electoralCollege() *game.Game {
	return weighted("270", 1, 55, 1, 38, 2, 29, 2, 20, 1, 18, 2, 16, 1, 15, 1, 14, 1, 13, 1, 12,
		4, 11, 4, 10, 3, 9, 2, 8, 3, 7, 6, 6, 3, 5, 5, 4, 8, 3)
}

// heads is the chance of so many heads in a number of fair tosses.
func heads(count, tosses int) wide.Float {
	var fraction big.Float
	exponent := new(big.Float).SetInt(new(big.Int).Binomial(int64(tosses), int64(count))).MantExp(&fraction)
	rounded, _ := fraction.Float64()
	return wide.New(rounded, exponent-tosses)
}

func checkOne(t *testing.T, what string, got model.Estimate, want wide.Float, tolerance float64) {
	t.Helper()
	checkClose(t, what, []model.Estimate{got}, []model.Estimate{model.Exactly(want)}, tolerance)
}

func TestPublishedValues(t *testing.T) {
	for _, c := range []struct {
		source string
		game   *game.Game
		task   model.Task
		want   []float64
	}{
		{"Colley, Delemazure and Gilbert", weighted("9", 1, 3, 2, 2, 10, 1), model.Power, []float64{0.51123, 0.306152, 0.306152, 0.147949}},
		{"EEC of 1957", weighted("12", 3, 4, 2, 2, 1, 1), model.Shapley, []float64{7. / 30, 7. / 30, 7. / 30, 0.15, 0.15, 0}},
		{"Security Council", weighted("39", 5, 7, 10, 1), model.Shapley, []float64{421. / 2145}},
		{"EPIC", weighted("11", 1, 9, 1, 5, 2, 3), model.DeeganPackel, []float64{0.375}},
		{"EPIC", weighted("11", 1, 9, 1, 5, 2, 3), model.Johnston, []float64{0.642857}},
		{"EPIC", weighted("11", 1, 9, 1, 5, 2, 3), model.PublicGood, []float64{0.333333}},
	} {
		g := testgame.Compiled(c.game)
		for _, engine := range Engines {
			if serves(engine, g, c.task) {
				checkClose(t, c.source+", "+engine.Name, run(t, engine, g, c.task).Values[:len(c.want)], estimates(c.want...), 5e-6)
			}
		}
	}
	alaska := run(t, convolution, testgame.Compiled(electoralCollege()), model.Power).Values[50]
	checkOne(t, "Alaska", alaska, wide.Of(0.02262211229233113), 1e-13)
}

func TestEqualWeightsFarBelowFloat64(t *testing.T) {
	for _, quota := range []int{21153, 15865, 5000, 2, 31727} {
		answer := run(t, convolution, testgame.Compiled(weighted(fmt.Sprint(quota), 31728, 1)), model.Power)
		checkOne(t, fmt.Sprint("quota ", quota), answer.Values[0], heads(quota-1, 31727), 1e-10)
		if quota == 31727 {
			checkOne(t, "accept", answer.Accept, wide.New(31729, -31728), 1e-10)
		}
	}
}

func TestScoreWithTwoModes(t *testing.T) {
	answer := run(t, convolution, testgame.Compiled(weighted("5010", 1, 5000, 3000, 1)), model.Power)
	checkOne(t, "giant", answer.Values[0], wide.Of(1), 1e-12)
	checkOne(t, "dwarf", answer.Values[1], heads(9, 2999).Times(0.5), 1e-12)
}

func TestDummiesAmongManyGetExactlyZero(t *testing.T) {
	g := testgame.Compiled(weighted("0.5", 1, 1, 1, 2, 1, 7, 1, 0, 1201, 100))
	checkClose(t, "power", run(t, convolution, g, model.Power).Values[:5], estimates(0, 0, 0, 0, heads(600, 1200).Float64()), 1e-12)
	checkClose(t, "shapley", run(t, convolution, g, model.Shapley).Values[:5], estimates(0, 0, 0, 0, 1./1201), 1e-12)
}

func TestDummiesOfAHugeGameAreNotMistakenForUnderflow(t *testing.T) {
	values := run(t, convolution, testgame.Compiled(weighted("0.5", 1, 1, 20001, 4, 20000, 8, 20000, 12)), model.Power).Values
	if values[0].Value.Fraction != 0 || values[1].Value.Fraction == 0 {
		t.Errorf("got %v and %v", values[0].Value, values[1].Value)
	}
}

func TestReachableScoresAllAtOnce(t *testing.T) {
	empty := reachable{newMeter(t.Context(), requestFor(model.Power), 1), big.NewInt(1)}
	for _, outcomes := range []step{{{0, 1}, {3, 1}}, {{0, 1}, {2, 1}, {3, 1}}, {{0, 1}, {2, 1}, {22, 1}}, {{2, 1}, {5, 1}}} {
		for count := 1; count < 70; count++ {
			blocks := part{outcomes, count}
			if empty.allAtOnce(blocks, everything).(reachable).scores.Cmp(empty.oneByOne([]part{blocks}, everything).(reachable).scores) != 0 {
				t.Errorf("%v differs", blocks)
			}
		}
	}
}

func TestTinyShapleyValueKeepsItsDigits(t *testing.T) {
	// The light voter is pivotal only right after the giant and 5 others, or 155 others without the giant.
	g := testgame.Compiled(weighted("311", 1, 1, 1, 300, 200, 2))
	want := heads(5, 200).Div(heads(6, 201)).Add(heads(155, 200).Div(heads(155, 201))).Times(0.5 / 202)
	checkOne(t, "light voter", run(t, convolution, g, model.Shapley).Values[0], want, 1e-12)
	// Here it needs all 60 giants and none of the 60 dwarfs.
	g = testgame.Compiled(weighted("12001", 1, 1, 60, 200, 60, 2))
	checkOne(t, "rare voter", run(t, convolution, g, model.Shapley).Values[0], wide.New(1./121, -120).Div(heads(60, 120)), 1e-12)
}

func TestTooSmallAPowerInAHugeGameIsDeclined(t *testing.T) {
	_, err := convolution.Run(t.Context(), testgame.Compiled(weighted("3000100", 1, 3000000, 100000, 1, 100000, 2, 100000, 3)), requestFor(model.Power))
	if declined := new(model.Declined); !errors.As(err, &declined) {
		t.Errorf("got error %v", err)
	}
}

// Unbounded arithmetic needs no tilt, trims nothing and never subtracts.
func TestQuickPathsMatchUnboundedArithmetic(t *testing.T) {
	for seed := range 12 {
		random := testgame.Seeded(seed)
		quota := []string{"0.5", "0.9", "0.1", "0.6"}[seed%4]
		source := weighted(quota, 700, 1, 400, 2, 30, 3, 1, 1+random.IntN(900))
		switch seed / 4 {
		case 1:
			source = weighted([]string{"0.5", "0.75", "1/3", "400"}[seed%4], 440, 1, 5, 2)
			source.Abstain = 0.1
		case 2:
			source.Delegate = game.SameChance(1)
			source.Network = testgame.Must(network.New(len(source.Weights), []network.Arc{{From: 0, To: 1}, {From: 1, To: 0}, {From: 2, To: 1130}, {From: 700, To: 2}}))
		}
		expectUnbounded(t, fmt.Sprint("seed ", seed), testgame.Compiled(source))
	}
}

func expectUnbounded(t *testing.T, what string, g *model.Game) {
	t.Helper()
	scores, _ := newScoring(g)
	s := &solver{scoring: scores, meter: newMeter(t.Context(), requestFor(model.Power), 1)}
	walk := leaveOut{solver: s, toss: fairCoin, tilted: tilted{parts: s.parts(fairCoin)}, results: make([]criticality, len(s.roles))}
	walk.start(newDense(newAlgebra(unbounded{}, s.meter), 0), append(s.voterRoles(), acceptRole, rejectRole))
	got := run(t, convolution, g, model.Power)
	checkClose(t, what, got.Values, s.byVoter(walk.results, criticality.power), 1e-11)
	checkOne(t, what+", accept", got.Accept, walk.results[acceptRole].power(), 1e-11)
	checkOne(t, what+", reject", got.Reject, walk.results[rejectRole].power(), 1e-11)
}

func TestManyEqualVotersWhoMayAbstain(t *testing.T) {
	// With abstention at 1/2, each voter scores like two fair coins; a tie or a lead of one is a swing.
	source := weighted("0.5", 5001, 1)
	source.Abstain = 0.5
	checkOne(t, "power", run(t, convolution, testgame.Compiled(source), model.Power).Values[0], heads(5000, 10000).Add(heads(5001, 10000)), 1e-12)
}

func TestShapleyValuesOfLargeGamesSumToOne(t *testing.T) {
	for _, source := range []*game.Game{
		weighted("2/3", 1500, 1, 500, 3), weighted("0.02", 2000, 1, 3, 7), drawn(testgame.Seeded(1), "0.5", 400, 30),
	} {
		var sum wide.Float
		for _, value := range run(t, convolution, testgame.Compiled(source), model.Shapley).Values {
			sum = sum.Add(value.Value)
		}
		checkOne(t, source.Rule.String(), model.Exactly(sum), wide.Of(1), 1e-12)
	}
}

func TestHeadCountsAgreeAcrossEngines(t *testing.T) {
	source := drawn(testgame.Seeded(3), "0.5", 27, 60)
	source.Rule = testgame.Must(game.ParseRule("yes(voters) >= 55% of total and yes >= 65% of total or yes(voters) >= 24"))
	for _, task := range allTasks[:2] {
		g := testgame.Compiled(source)
		checkAnswer(t, fmt.Sprint("task ", task), run(t, convolution, g, task), run(t, halves, g, task), 1e-12)
	}
}

func TestHalvesBreakTiesAtTheLastDigit(t *testing.T) {
	const whole = "1000000000000000000000000000000000000000"
	source := weighted("0.5")
	source.Weights = slices.Repeat([]game.Weight{testgame.Must(game.ParseWeight(whole))}, 20)
	source.Weights[0] = testgame.Must(game.ParseWeight(whole + ".0000000000000000000000000000000000000001"))
	g, same := testgame.Compiled(source), testgame.Compiled(weighted("0.5", 1, 101, 19, 100))
	checkAnswer(t, "power", run(t, halves, g, model.Power), run(t, convolution, same, model.Power), 1e-13)
}

func TestSymmetryNeedsNoTable(t *testing.T) {
	dictated := drawn(testgame.Seeded(1), "0.5", 200, 1e15)
	dictated.Weights[7] = game.Whole(3e17)[0]
	want := make([]float64, 200)
	want[7] = 1
	checkClose(t, "dictator", run(t, symmetry, testgame.Compiled(dictated), model.Power).Values, estimates(want...), 0)
	unanimous := testgame.Compiled(drawn(testgame.Seeded(1), "1", 5000, 1e15))
	checkOne(t, "unanimity", run(t, symmetry, unanimous, model.Power).Values[9], wide.New(1, -4999), 0)
}

func TestDelegativePowerAlongADeepChain(t *testing.T) {
	const voters, quota = 1200, 1100
	source := weighted(fmt.Sprint(quota), voters, 1)
	var arcs []network.Arc
	for voter := 1; voter < voters; voter++ {
		arcs = append(arcs, network.Arc{From: voter, To: voter - 1})
	}
	source.Network = testgame.Must(network.New(voters, arcs))
	want := make([]model.Estimate, voters)
	for voter := range quota {
		want[voter] = model.Exactly(wide.New(1, 1-quota))
	}
	checkClose(t, "chain", run(t, trees, testgame.Compiled(source), model.Delegative).Values, want, 1e-13)
}

func TestSharesStayFiniteAtTheLimitOfRanked(t *testing.T) {
	values := run(t, ranked, testgame.Compiled(weighted("501", 999, 1, 1, 2)), model.PublicGood).Values
	// The heavy voter joins 499 of 999; a light one joins 500 of 998, or the heavy one and 498.
	want := heads(499, 999).Times(2).Div(heads(500, 998).Add(heads(498, 998))).Float64()
	if got := values[999].Value.Div(values[0].Value).Float64(); !(math.Abs(got/want-1) < 1e-12) {
		t.Errorf("got the ratio %v, want %v", got, want)
	}
}
