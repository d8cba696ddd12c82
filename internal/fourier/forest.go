package fourier

import (
	"math"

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

// plainSides are sides on the scale of some Chances.
type plainSides struct{ power, yes, no float64 }

func (c *Chances) set(voter int32, chances *plainSides) {
	if c.Power[voter] = chances.power; c.Positive != nil {
		c.Positive[voter], c.Negative[voter] = chances.yes, chances.no
	}
}

// rescale changes the Exponent without changing the chances, but for those that underflow.
func (c *Chances) rescale(exponent int) {
	for _, chances := range [...][]float64{c.Power, c.Positive, c.Negative} {
		for i, chance := range chances {
			if chance != 0 {
				chances[i] = math.Ldexp(chance, c.Exponent-exponent)
			}
		}
	}
	c.Exponent = exponent
}
