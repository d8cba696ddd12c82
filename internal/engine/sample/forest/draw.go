package forest

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Drawer fills in a forest's Parent. It is not safe for concurrent use.
type Drawer func(random *Random, f *Forest)

// Source makes one Drawer for each thread.
type Source func() Drawer

// Independent draws each voter's choice with the chances that the game gives them.
func Independent(g *model.Game) Source {
	options := optionsOf(g)
	return func() Drawer {
		return func(random *Random, f *Forest) { vector.Draw(&random.lanes, options, upTo(0.5), f.Parent) }
	}
}

// UniformBias first draws the chance of a yes vote, uniformly, as the Shapley-Shubik index asks.
// Assumed voters keep their choice.
func UniformBias(g *model.Game) Source {
	options := optionsOf(g)
	options.YesUpTo = nil
	var ayes, nays []int
	for voter, assumed := range g.Assumed {
		if assumed && g.Yes[voter] == 1 {
			ayes = append(ayes, voter)
		} else if assumed && g.No[voter] == 1 {
			nays = append(nays, voter)
		}
	}
	return func() Drawer {
		return func(random *Random, f *Forest) {
			vector.Draw(&random.lanes, options, random.Int32(), f.Parent)
			for _, voter := range ayes {
				f.Parent[voter] = f.Sentinel(game.Yes)
			}
			for _, voter := range nays {
				f.Parent[voter] = f.Sentinel(game.No)
			}
		}
	}
}

// upTo returns the limit that a random 31-bit number stays within with the given chance.
func upTo(chance float64) int32 { return int32(int64(math.Round(min(chance, 1)*(1<<31))) - 1) }

func optionsOf(g *model.Game) *vector.Options {
	size := Padded(g.Size)
	start, degree, targets := g.Graph.Windows()
	padding := make([]int32, size-g.Size)
	options := &vector.Options{
		DelegateUpTo: slices.Repeat([]int32{upTo(0)}, size), AbstainUpTo: slices.Repeat([]int32{upTo(1)}, size),
		Start: slices.Concat(start, padding), Degree: slices.Concat(degree, padding), Targets: targets,
	}
	for i := range g.Size {
		options.DelegateUpTo[i], options.AbstainUpTo[i] = upTo(g.Delegate[i]), upTo(g.Delegate[i]+g.Abstain[i])
		if g.IsSplit(i) {
			options.Degree[i] = 1
		}
	}
	if !slices.Equal(g.Yes, g.No) {
		options.YesUpTo = make([]int32, size)
		for i, yes := range g.Yes {
			if yes > 0 {
				options.YesUpTo[i] = upTo(yes / (yes + g.No[i]))
			} else {
				options.YesUpTo[i] = upTo(0)
			}
		}
	}
	if g.Graph.HasUnequalArcs() {
		options.Aliases = aliasesOf(g.Graph)
	}
	return options
}

// aliasesOf builds each voter's alias table by Vose's method. Each arc has a slot of size 1, and a
// mass that is its chance times the degree. An arc with too little mass fills its slot from one with too much.
func aliasesOf(arcs *graph.Graph) []vector.Alias {
	start, _, targets := arcs.Windows()
	aliases := make([]vector.Alias, len(targets))
	var masses []float64
	var light, heavy []int
	for voter, first := range start {
		neighbours, slots := arcs.Neighbours(voter), aliases[first:]
		masses, light, heavy = masses[:0], light[:0], heavy[:0]
		classify := func(at int) {
			if masses[at] < 1 {
				light = append(light, at)
			} else {
				heavy = append(heavy, at)
			}
		}
		for at, to := range neighbours {
			slots[at] = vector.Alias{KeepUpTo: upTo(1), Other: to}
			masses = append(masses, arcs.Part(float64(len(neighbours)), voter, at))
			classify(at)
		}
		for len(light) > 0 && len(heavy) > 0 {
			taker, giver := light[len(light)-1], heavy[len(heavy)-1]
			light, heavy = light[:len(light)-1], heavy[:len(heavy)-1]
			slots[taker] = vector.Alias{KeepUpTo: upTo(masses[taker]), Other: neighbours[giver]}
			masses[giver] -= 1 - masses[taker]
			classify(giver)
		}
	}
	return aliases
}
