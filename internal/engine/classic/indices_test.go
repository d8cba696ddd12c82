package classic

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

var (
	blocTasks    = []model.Task{model.Owen, model.BanzhafOwen, model.CoalitionalBanzhaf}
	furtherTasks = slices.Concat([]model.Task{model.PublicHelpXi, model.Felsenthal, model.Shift}, blocTasks)
)

// inBlocs deals the voters to so many blocs. With 0, each is a bloc of one.
func inBlocs(random *rand.Rand, g *game.Game, blocs int) *game.Game {
	g.Blocs = make([]string, len(g.Weights))
	for voter := 0; blocs > 0 && voter < len(g.Blocs); voter++ {
		g.Blocs[voter] = fmt.Sprint(random.IntN(blocs))
	}
	return g
}

// tabulating is the engine that finds one of furtherTasks without enumeration, and enumerating the one with.
func tabulating(task model.Task) model.Engine {
	return Engines[slices.IndexFunc(Engines, func(e model.Engine) bool { return e.Name != symmetry.Name && e.Scope.Covers(task, plainGame) })]
}

func enumerating(task model.Task) model.Engine {
	if slices.Contains(blocTasks, task) {
		return blocCoalitions
	}
	return coalitions
}

func TestFurtherIndicesMatchTheirDefinitions(t *testing.T) {
	for seed := range 480 {
		random, task := testgame.Seeded(seed), furtherTasks[seed%len(furtherTasks)]
		// A few light or weightless voters, and weights close together, make dummies and equally strong voters.
		least, pairs := testgame.Pick(random, 1, 1, 20), []int{random.IntN(2), 0, random.IntN(2), 1}
		for range 1 + random.IntN(4) {
			pairs = append(pairs, 1+random.IntN(2), least+random.IntN(9))
		}
		g := testgame.Compiled(inBlocs(random, weighted(testgame.Pick(random, "0.5", "0.5", "0.2", "0.7", "0.9", "1"), pairs...), random.IntN(7)))
		truth := definition(g, task).Values
		for _, engine := range []model.Engine{tabulating(task), enumerating(task)} {
			checkClose(t, fmt.Sprintf("seed %d, %s, task %d", seed, engine.Name, task), run(t, engine, g, task).Values, truth, 1e-12)
		}
	}
}

func TestFurtherIndicesAgreeOnLargerGames(t *testing.T) {
	for seed := range 36 {
		random, task := testgame.Seeded(seed), furtherTasks[seed%len(furtherTasks)]
		source := drawn(random, testgame.Pick(random, "0.5", "0.1", "0.9"), 17, testgame.Pick(random, 5, 60, 3000))
		g := testgame.Compiled(inBlocs(random, source, 2+random.IntN(8)))
		checkClose(t, fmt.Sprint("seed ", seed), run(t, tabulating(task), g, task).Values, run(t, enumerating(task), g, task).Values, 1e-11)
	}
}

func TestBlocsOfOneOrOfAllGiveTheIndicesWithoutBlocs(t *testing.T) {
	random := testgame.Seeded(1)
	for name, source := range map[string]*game.Game{
		"majority": drawn(random, "0.5", 60, 50), "strict": drawn(random, "0.95", 120, 5),
		"rare swings": weighted("0.99", 1, 9000, 300, 1, 2, 3),
	} {
		for blocs, same := range [][]model.Task{{model.Shapley, model.Power, model.Power}, {model.Shapley, model.Power, model.Shapley}} {
			g := testgame.Compiled(inBlocs(random, source, blocs))
			for i, task := range blocTasks {
				checkClose(t, fmt.Sprintf("%s, %d blocs, task %d", name, blocs, task), run(t, tabulating(task), g, task).Values, run(t, convolution, g, same[i]).Values, 1e-10)
			}
		}
	}
}

func TestMembersShareWhatTheirBlocHasAmongTheBlocs(t *testing.T) {
	random := testgame.Seeded(2)
	g := testgame.Compiled(inBlocs(random, drawn(random, "0.6", 90, 200), 12))
	var totals []int
	for _, members := range g.Blocs() {
		total := 0
		for _, voter := range members {
			total += int(g.Rule.Columns[0].Units[voter])
		}
		totals = append(totals, 1, total)
	}
	quotient := testgame.Compiled(weighted("0.6", totals...))
	for task, among := range map[model.Task]model.Task{model.Owen: model.Shapley, model.CoalitionalBanzhaf: model.Power} {
		sums := make([]float64, quotient.Size)
		for voter, value := range run(t, blocs, g, task).Values {
			sums[g.Bloc[voter]] += value.Value.Float64()
		}
		checkClose(t, fmt.Sprint("task ", task), estimates(sums...), run(t, convolution, quotient, among).Values, 1e-11)
	}
}

func TestBlocsAmongThousandsKeepDummiesAndDeclineWhatUnderflows(t *testing.T) {
	random := testgame.Seeded(3)
	for _, source := range []*game.Game{weighted("0.5", 1500, 1, 500, 2), weighted("0.5", 3, 9000, 2000, 1), weighted("0.8", 2000, 1)} {
		g := testgame.Compiled(inBlocs(random, source, 0))
		checkClose(t, "blocs of one", run(t, blocs, g, model.BanzhafOwen).Values, run(t, convolution, g, model.Power).Values, 1e-11)
	}
	_, err := blocs.Run(t.Context(), testgame.Compiled(inBlocs(random, weighted("0.9", 2000, 1), 0)), requestFor(model.BanzhafOwen))
	if _, declined := errors.AsType[*model.Declined](err); !declined {
		t.Errorf("got %v for values near 1e-320, want the engine to decline", err)
	}
}

func TestInverseSquareNodesAreExactButForRounding(t *testing.T) {
	for _, size := range []int{1, 2, 30, 1000, 1_000_000} {
		nodes := inverseSquareNodes(size)
		for s := float64(size); s >= 1; s = math.Floor(s * 0.8) {
			sum := 0.0
			for _, n := range nodes {
				sum += n.weight * math.Exp(-s*n.at)
			}
			if miss := math.Abs(sum*s*s - 1); miss > 3e-15 {
				t.Errorf("size %d: 1/%v^2 is missed by %g", size, s, miss)
			}
		}
	}
}

func TestPublicHelpXiAmongManyVoters(t *testing.T) {
	// One voter weighs 40 and the others 1, so the winning coalitions can be counted by their size.
	const light, heavy = 1200, 40
	for _, quota := range []int{30, 621, 1200} {
		var ofHeavy, ofLight wide.Float
		for ways, k := big.NewInt(1), 0; k <= light; k++ {
			fraction := new(big.Float).SetInt(ways)
			exponent := fraction.MantExp(fraction)
			mantissa, _ := fraction.Float64()
			count, share := wide.New(mantissa, exponent), float64(k)/light
			if each := count.Times(1 / float64((k+1)*(k+1))); k+heavy >= quota {
				ofHeavy, ofLight = ofHeavy.Add(each), ofLight.Add(each.Times(share))
			}
			if k >= quota {
				ofLight = ofLight.Add(count.Times(share / float64(k*k)))
			}
			ways.Div(ways.Mul(ways, big.NewInt(int64(light-k))), big.NewInt(int64(k+1)))
		}
		total := ofHeavy.Add(ofLight.Times(light))
		got := run(t, leanings, testgame.Compiled(weighted(fmt.Sprint(quota), 1, heavy, light, 1)), model.PublicHelpXi).Values
		checkClose(t, fmt.Sprint("quota ", quota), got[:2], estimates(ofHeavy.Div(total).Float64(), ofLight.Div(total).Float64()), 1e-11)
	}
}
