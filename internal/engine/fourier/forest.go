package fourier

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// Forest says who follows whom, once delegations and abstentions are settled.
type Forest struct {
	// Carried is the weight, in Columns[0].Units, that would follow each voter's direct vote.
	Carried []int64
	// Block is the direct voter at the end of each voter's chain, or -1 if they end up abstaining.
	Block []int32
	// Roots are the direct voters. A block weighs Carried[root].
	Roots []int32
	// Following lists the split followers who follow. Each has their own weight in Carried and a Block of -1,
	// and each of their parcels is part of what its delegate carries. Other split followers are like any voter.
	Following []int32
}

// Chances are those of being critical given a Forest, over the votes of its roots.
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
	c.Power[voter] = chances.power
	if c.Positive != nil {
		c.Positive[voter], c.Negative[voter] = chances.yes, chances.no
	}
}

// SetCritical makes a voter critical for certain, as when they are counted, on the side of their vote.
func (c *Chances) SetCritical(voter int32, vote game.Vote) {
	// On this scale a chance of 1, and its square, still fit a float64.
	const leastExponent = -256
	if c.Exponent < leastExponent {
		c.rescale(leastExponent)
	}
	certain := plainSides{power: math.Ldexp(1, -c.Exponent)}
	switch vote {
	case game.Yes:
		certain.yes = certain.power
	case game.No:
		certain.no = certain.power
	}
	c.set(voter, &certain)
}

// Clear sets all chances to 0, and makes one outcome certain.
func (c *Chances) Clear(accepted bool) {
	c.Exponent, c.Accept, c.Reject = 0, wide.Float{}, wide.Of(1)
	if accepted {
		c.Accept, c.Reject = c.Reject, c.Accept
	}
	clear(c.Power)
	clear(c.Positive)
	clear(c.Negative)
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
