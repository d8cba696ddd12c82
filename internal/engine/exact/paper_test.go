package exact

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// These tests pin results of Colley, Delemazure and Gilbert (IJCAI 2023).

// paperWeights are those of the voters a to m in Example 1.
var paperWeights = repeated(1, 3, 1, 2, 1, 1, 1, 2, 9, 1)

// expectTable takes, for each chance to delegate, the printed powers of the voters a to e.
func expectTable(t *testing.T, engine model.Engine, build func(delegate float64) *game.Game, table map[float64][]float64) {
	t.Helper()
	for delegate, printed := range table {
		for _, engine := range []model.Engine{engine, subsetsEngine} {
			for voter, power := range solve(t, engine, testgame.Compiled(build(delegate)), powerAlone).Values {
				if got, want := power.Value.Float64(), printed[min(voter, 4)]; math.Abs(got-want) > 0.0005 {
					t.Errorf("%s, delegating with %v: voter %d has %v, want %v", engine.Name, delegate, voter, got, want)
				}
			}
		}
	}
}

func TestTable1(t *testing.T) {
	expectTable(t, proxyEngine, func(delegate float64) *game.Game { return proxyGameOf(paperWeights, 3, delegate) }, map[float64][]float64{
		0:   {0.511, 0.306, 0.148, 0.306, 0.148},
		0.5: {0.552, 0.395, 0.303, 0.206, 0.098},
		0.9: {0.542, 0.438, 0.390, 0.138, 0.065},
	})
}

func TestTable2(t *testing.T) {
	expectTable(t, completeEngine, func(delegate float64) *game.Game { return completeGameOf(paperWeights, delegate) }, map[float64][]float64{
		0:   {0.511, 0.306, 0.148, 0.306, 0.148},
		0.5: {0.424, 0.308, 0.212, 0.308, 0.212},
		0.9: {0.696, 0.638, 0.568, 0.638, 0.568},
	})
}

// forestByRecursion picks out the tree of one voter, as the paper does.
func forestByRecursion(voters int, root, arc float64) (chance float64) {
	if voters == 0 {
		return 1
	}
	for followers := range voters {
		rest := voters - 1 - followers
		chance += float64(combin.Binomial(voters-1, followers)) * forestByRecursion(followers, arc, arc) *
			forestByRecursion(rest, root, arc) * (root + float64(rest)*arc)
	}
	return chance
}

func TestForestsFollowThePapersRecursion(t *testing.T) {
	const voters = 10
	for _, delegate := range []float64{0, 0.1, 0.5, 0.9, 1} {
		g := testgame.Compiled(completeGameOf(repeated(voters, 1), delegate))
		determinants := forestSolver{choices: newChoices(g)}
		yes, _ := directVotesUnder(determinants.g, fairCoin)
		for members := range voters + 1 {
			closed := forest(members, g.Yes[0], delegate/(voters-1)).Float64()
			want := forestByRecursion(members, g.Yes[0], delegate/(voters-1))
			expectClose(t, "closed form and determinant", exactly(closed, determinants.forestChance(only(members)-1, yes)), exactly(want, want))
		}
	}
}

// Theorem 1 halves a voter's power between yes and no, if the rule treats those alike.
func TestTheorem1HoldsWithoutCycles(t *testing.T) {
	layers := &game.Game{Weights: game.Whole(5, 1, 3, 2, 2, 4, 1, 1, 2), Network: testgame.Must(network.Layers(9, 3))}
	for engine, source := range map[*model.Engine]*game.Game{&subsetsEngine: layers, &proxyEngine: proxyGameOf(repeated(4, 3, 39, 1), 6, 0.7)} {
		answer := solve(t, *engine, testgame.Compiled(source), withSides)
		var halves []model.Estimate
		for _, power := range answer.Values {
			halves = append(halves, model.Exactly(power.Value.Times(0.5)))
		}
		expectClose(t, "positive", answer.Positive, halves)
		expectClose(t, "negative", answer.Negative, halves)
	}
}

// A voter who abstains in a cycle can be critical, yet on neither side.
func TestTheorem1FailsWithCycles(t *testing.T) {
	g := testgame.Compiled(&game.Game{Weights: game.Whole(1, 2, 4), Network: testgame.Must(network.Complete(3))})
	for _, engine := range []model.Engine{subsetsEngine, completeEngine} {
		answer := solve(t, engine, g, withSides)
		expectClose(t, engine.Name, []model.Estimate{answer.Values[0], answer.Positive[0], answer.Negative[0]}, exactly(3./8, 7./64, 7./64))
	}
}

// pathGame is the game of the hardness proof. The source, voter 0, outweighs everyone, and a voter
// without arcs everyone else, so the target is critical just when the source's chain reaches it.
// Further voters without arcs pad every out-degree to the same number.
func pathGame(successors [][]int, degree int) *game.Game {
	target := len(successors)
	var arcs []network.Arc
	for from, successors := range successors {
		for _, to := range successors {
			arcs = append(arcs, network.Arc{From: from, To: to})
		}
		for padding := range degree - len(successors) {
			arcs = append(arcs, network.Arc{From: from, To: target + 2 + padding})
		}
	}
	voters := uint64(target + 2 + degree)
	weights := repeated(1, 3*voters, uint64(target), 1, 1, voters, uint64(degree), 1)
	return &game.Game{Weights: weights, Network: testgame.Must(network.New(len(weights), arcs))}
}

func countSimplePaths(byLength []float64, successors [][]int, path ...int) {
	last := path[len(path)-1]
	if last == len(successors) {
		byLength[len(path)-2]++
		return
	}
	for _, next := range successors[last] {
		if !slices.Contains(path, next) {
			countSimplePaths(byLength, successors, append(slices.Clip(path), next)...)
		}
	}
}

func TestPowersRevealTheNumberOfSimplePaths(t *testing.T) {
	successors := [][]int{{1, 2, 3}, {2, 3, 4}, {1, 3}, {1, 2, 4}} // the target is 4
	longest := len(successors)
	vandermonde, powers := mat.NewDense(longest, longest, nil), mat.NewVecDense(longest, nil)
	for row := range longest {
		degree := 3 + row
		answer := solve(t, subsetsEngine, testgame.Compiled(pathGame(successors, degree)), powerAlone)
		powers.SetVec(row, answer.Values[longest].Value.Float64())
		for column := range longest {
			vandermonde.Set(row, column, math.Pow(float64(degree+2), -float64(column+1)))
		}
	}
	var found mat.VecDense
	if err := found.SolveVec(vandermonde, powers); err != nil {
		t.Fatal(err)
	}
	want := make([]float64, longest)
	countSimplePaths(want, successors, 0)
	if !mat.EqualApprox(&found, mat.NewVecDense(longest, want), 1e-6) || mat.Sum(mat.NewVecDense(longest, want)) != 10 {
		t.Errorf("found %v paths by length, want %v", found.RawVector().Data, want)
	}
}
