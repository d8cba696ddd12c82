// Package fourier integrates out the votes of independent blocks.
package fourier

import (
	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/wide"
)

// Forest says who follows whom, once delegations and abstentions are settled.
type Forest struct {
	// Carried is the weight, in Columns[0].Units, that would follow each voter's direct vote.
	Carried []int64
	// Block is the direct voter at the end of each voter's chain, or -1 if they end up abstaining.
	Block []int32
	// Roots are the direct voters. A block weighs Carried[root].
	Roots []int32
}

// Chances are those of being critical given a Forest, over fair coins for its roots.
type Chances struct {
	// The caller allocates one entry per voter, and leaves Positive and Negative nil unless wanted.
	// Each entry is to be multiplied by 2^Exponent.
	Power, Positive, Negative []float64
	Exponent                  int
	Accept, Reject            wide.Float
}

// Integrator finds the Chances of one Forest after another. It is not safe for concurrent use.
type Integrator struct{ thresholds thresholds }

// NewIntegrator returns nil unless the game has a rule on one column and no duty to delegate.
func NewIntegrator(g *model.Game) *Integrator {
	if g.Rule == nil || !g.Rule.OnOneColumn() || g.MustDelegate {
		return nil
	}
	return &Integrator{newThresholds(g.Rule)}
}

// Integrate fills out, or reports false when it cannot be right at a reasonable cost.
func (in *Integrator) Integrate(f Forest, out *Chances) (ok bool) {
	var cast int64
	for _, root := range f.Roots {
		cast += f.Carried[root]
	}
	least, _ := in.thresholds.at(cast)
	if in.thresholds.blur > 0 || cast > 1000 || least == 0 {
		return false
	}
	between := func(without int32, from, to int64) (sum float64) {
		chance := make([]float64, cast+1)
		chance[0] = 1
		for _, root := range f.Roots {
			for y := cast; y >= 0 && root != without; y-- {
				if y >= f.Carried[root] {
					chance[y] += chance[y-f.Carried[root]]
				}
				chance[y] /= 2
			}
		}
		for y := max(from, 0); y < min(to, cast+1); y++ {
			sum += chance[y]
		}
		return sum
	}
	for i, root := range f.Block {
		var yes, no float64
		if s := f.Carried[i]; root >= 0 {
			yes, no = between(root, least-f.Carried[root], least-f.Carried[root]+s)/2, between(root, least-s, least)/2
			out.Power[i] = yes + no
		} else if own, _ := in.thresholds.at(cast + s); own > 0 {
			out.Power[i] = between(-1, own-s, own)
		} else {
			return false
		}
		if out.Positive != nil {
			out.Positive[i], out.Negative[i] = yes, no
		}
	}
	out.Exponent, out.Accept, out.Reject = 0, wide.Of(between(-1, least, cast+1)), wide.Of(between(-1, 0, least))
	return true
}
