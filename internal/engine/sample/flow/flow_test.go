package flow

import (
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/network"
)

// eachForest visits every pattern of delegation, peeled, with its chance.
func eachForest(g *model.Game, visit func(f *forest.Forest, chance float64)) {
	f := forest.New(g)
	var choose func(voter int, chance float64)
	choose = func(voter int, chance float64) {
		if voter == g.Size {
			f.Peel()
			visit(f, chance)
			return
		}
		f.Parent[voter] = f.Sentinel(game.Yes)
		choose(voter+1, chance*(1-g.Delegate[voter]))
		for position, neighbour := range g.Graph.Neighbours(voter) {
			f.Parent[voter] = neighbour
			if g.IsSplit(voter) {
				choose(voter+1, chance*g.Delegate[voter])
				break
			}
			choose(voter+1, chance*g.ArcChance(voter, position))
		}
	}
	choose(0, 1)
}

func TestTheCorrectionHasMeanZero(t *testing.T) {
	for seed := range 200 {
		source := testgame.Random(testgame.Seeded(seed), 6)
		source.Rule = game.Rule{}
		switch seed % 20 {
		case 0:
			source.Network = testgame.Must(network.Layers(6, 3))
		case 1:
			source.Network = testgame.Must(network.Complete(6))
		}
		switch {
		case seed >= 160:
			source = testgame.Observed(testgame.Seeded(seed), 6, game.Snapshot, game.Cosmos)
		case seed >= 120 && source.Network != nil:
			source.Network = testgame.Strengthened(testgame.Seeded(seed), source.Network)
		}
		g := testgame.Compiled(source)
		var other []int64
		if seed%3 == 0 {
			other = slices.Clone(g.Rule.Columns[0].Units)
			slices.Reverse(other)
			// Effective weights are 0 where the true ones are.
			for voter, units := range g.Rule.Columns[0].Units {
				if units == 0 && g.IsSplit(voter) {
					other[voter] = 0
				}
			}
		}
		batch, mean := NewSystem(g).NewBatch(other), make([]float64, g.Size)
		eachForest(g, func(f *forest.Forest, chance float64) {
			batch.Reset()
			batch.Add(f, 1)
			for voter, gap := range batch.Solve(seed % 7) {
				mean[voter] += chance * gap / float64(g.Rule.Columns[0].UnitTotal)
			}
		})
		for voter, bias := range mean {
			// The pairs' coefficients are float32.
			if math.Abs(bias) > 3e-7 {
				t.Errorf("game %d: voter %d has a bias of %g of the total weight", seed, voter, bias)
			}
		}
	}
}

// What a voter carries does not depend on their own choice, so any function of it may stand for their chance.
func TestTheCorrectionOfPowerHasMeanZero(t *testing.T) {
	for seed := range 100 {
		source := testgame.Random(testgame.Seeded(seed), 6)
		source.Rule = game.Rule{}
		if seed%4 == 0 && source.Network != nil {
			source.Network = testgame.Strengthened(testgame.Seeded(seed), source.Network)
		}
		g := testgame.Compiled(source)
		column := g.Rule.Columns[0]
		var units []int64
		if seed%3 != 0 {
			units = slices.Clone(column.Units)
			slices.Reverse(units)
		}
		batch, mean, chances := NewSystem(g).NewPowerBatch(units), make([]float64, g.Size), make([]float64, g.Size)
		eachForest(g, func(f *forest.Forest, chance float64) {
			for voter := range chances {
				chances[voter] = math.Sqrt(float64(f.Carried[voter])/float64(column.UnitTotal)) / float64(voter+1)
			}
			passed := NewPassed(g.Size)
			Pass(f, chances, 1, passed)
			batch.Reset()
			batch.Add(f, 1)
			batch.Stack(chances, passed, 1/float64(column.UnitTotal))
			for voter, gap := range batch.Solve(seed % 7) {
				mean[voter] += chance * gap
			}
		})
		for voter, bias := range mean {
			if !(math.Abs(bias) < 3e-7) {
				t.Errorf("game %d: voter %d has a bias of %g", seed, voter, bias)
			}
		}
	}
}

func TestOneSampleGivesTheMeanWhereAllCyclesArePairs(t *testing.T) {
	var arcs []network.Arc
	for child, parent := range []int{0, 0, 0, 1, 1, 4} {
		arcs = append(arcs, network.Arc{From: child, To: parent}, network.Arc{From: parent, To: child})
	}
	tree := testgame.Must(network.New(6, arcs))
	for _, links := range []*network.Network{tree, testgame.Strengthened(testgame.Seeded(1), tree)} {
		expectMeanFromEachSample(t, testgame.Compiled(&game.Game{Weights: game.Whole(3, 1, 4, 1, 5, 9), Network: links}))
	}
}

func TestOneSampleGivesTheMeanOfParcels(t *testing.T) {
	for seed := range 20 {
		source := testgame.Observed(testgame.Seeded(seed), 6, game.Snapshot)
		source.Weights, source.Delegate, source.Rule = game.Whole(6, 12, 60, 120, 180, 240), game.SameChance(0.3), game.Rule{}
		if g := testgame.Compiled(source); g.Rule.Columns[0].UnitTotal < 1000 {
			expectMeanFromEachSample(t, g)
		}
	}
}

func expectMeanFromEachSample(t *testing.T, g *model.Game) {
	want, batch := make([]float64, g.Size), NewSystem(g).NewBatch(nil)
	eachForest(g, func(f *forest.Forest, chance float64) {
		for voter := range want {
			want[voter] += chance * float64(f.Carried[voter])
		}
	})
	eachForest(g, func(f *forest.Forest, _ float64) {
		batch.Reset()
		batch.Add(f, 1)
		for voter, gap := range batch.Solve(40) {
			if got := batch.Carried[voter] + gap; math.Abs(got-want[voter]) > 1e-6 {
				t.Fatalf("choices %v: voter %d got %v, want %v", f.Parent, voter, got, want[voter])
			}
		}
	})
}
