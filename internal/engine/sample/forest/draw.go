package forest

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Drawer fills in a forest's Parent. It is not safe for concurrent use.
type Drawer func(random *Random, f *Forest)

// Source makes one Drawer for each thread.
type Source func() Drawer

// Fair draws choices as the model says, with each direct vote a fair coin.
func Fair(g *model.Game) Source {
	options := optionsOf(g)
	return func() Drawer {
		return func(random *Random, f *Forest) { vector.Draw(&random.lanes, options, upTo(0.5), f.Parent) }
	}
}

// UniformBias first draws the chance of a yes vote, uniformly, as the Shapley-Shubik index asks.
func UniformBias(g *model.Game) Source {
	options := optionsOf(g)
	return func() Drawer {
		return func(random *Random, f *Forest) { vector.Draw(&random.lanes, options, random.Int32(), f.Parent) }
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
	}
	return options
}
