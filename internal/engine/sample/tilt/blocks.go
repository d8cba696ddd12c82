package tilt

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
)

// sharedWeights is the weight below which blocks repeat often enough to share their odds.
const sharedWeights = 256

// A class holds blocks of one weight and one law. A block is a voter who does not delegate, its root, with all who follow them.
type class struct {
	root, count int32
	// voting is the number of its blocks that do not abstain.
	voting int32
	// yes and cast are the tilted chances to vote yes, and to vote at all.
	yes, cast float64
}

// group finds the roots of a peeled forest, and their classes.
func (c *Chain) group() {
	size, count, roots := int32(len(c.Parent)), 0, c.roots[:c.g.Size]
	for voter, parent := range c.Parent[:c.g.Size] {
		roots[count] = int32(voter)
		count += int(uint32(size-1-parent) >> 31)
	}
	c.roots, c.classOf, c.classes = roots[:count], c.classOf[:count], c.classes[:0]
	c.weighed = nil
	var byWeight [sharedWeights]int32 // the class plus 1
	for at, root := range c.roots {
		weight := c.Carried[root]
		shares := weight < sharedWeights && len(c.carried) == 1 && c.lawOf[root] == 0
		if shares && byWeight[weight] > 0 {
			c.classOf[at] = byWeight[weight] - 1
			c.classes[c.classOf[at]].count++
			continue
		}
		c.classOf[at], c.classes = int32(len(c.classes)), append(c.classes, class{root: root, count: 1})
		if shares {
			byWeight[weight] = int32(len(c.classes))
		}
	}
}

// gains returns what the weight that a voter or a sentinel carries adds to the score at yes and at no.
func (c *Chain) gains(t *Tilt, voter int32) (yes, no float64) {
	for column, carried := range c.carried {
		weight := float64(carried[voter])
		yes, no = yes+float64(t.slopes[column][game.Yes]*weight), no+float64(t.slopes[column][game.No]*weight)
	}
	return yes, no
}

// weigh returns log G at a fraction of the tilt, without the offset, and sets the classes' odds to match.
func (c *Chain) weigh(t *Tilt, level float64) (logMean float64) {
	for k := range c.classes {
		class := &c.classes[k]
		law := &c.laws[c.lawOf[class.root]]
		yes, no := c.gains(t, class.root)
		yes, no = law[game.Yes]+float64(level*yes), law[game.No]+float64(level*no)
		most := max(yes, no, law[game.Abstain])
		yes, no = exp(yes-most), exp(no-most)
		total := yes + no + exp(law[game.Abstain]-most)
		class.yes, class.cast = yes/total, (yes+no)/total
		logMean += float64(float64(class.count) * (most + math.Log(total)))
	}
	c.weighed, c.weighedAt = t, level
	return logMean
}

// exp spares the call for the likeliest vote, and for one that is impossible.
func exp(x float64) float64 {
	switch {
	case x == 0:
		return 1
	case x < -math.MaxFloat64:
		return 0
	}
	return math.Exp(x)
}

// drawVotes gives each root a vote with the tilted odds.
func (c *Chain) drawVotes(t *Tilt, level float64) {
	if c.weighed != t || c.weighedAt != level {
		c.weigh(t, level)
	}
	no := c.Sentinel(game.No)
	for at, root := range c.roots {
		class, uniform := &c.classes[c.classOf[at]], float64(int64(c.quick.Uint64()>>11))*0x1p-53
		// The sentinels stand in the order abstain, yes, no.
		c.Parent[root] = no - one(uniform < class.yes) - 2*one(uniform >= class.cast)
	}
}

// one compiles to a flag move, which spares a branch that no predictor can learn.
func one(condition bool) (n int32) {
	if condition {
		n = 1
	}
	return n
}

// Score returns the logarithm of the sum of e^S over the tilts, for the election as it stands.
func (c *Chain) Score(tilts []*Tilt) float64 {
	sum := math.Inf(-1)
	for _, t := range tilts {
		yes, _ := c.gains(t, c.Sentinel(game.Yes))
		_, no := c.gains(t, c.Sentinel(game.No))
		sum = logSum(sum, yes+no+t.offset)
	}
	return sum
}

// IntegratedScore is Score with the votes integrated out, but for those of the held roots. Who abstains stays as it is.
func (c *Chain) IntegratedScore(tilts []*Tilt, held []int32) float64 {
	for k := range c.classes {
		c.classes[k].voting = c.classes[k].count
	}
	if c.abstains {
		abstain := c.Sentinel(game.Abstain)
		for at, root := range c.roots {
			c.classes[c.classOf[at]].voting -= one(c.Parent[root] == abstain)
		}
	}
	sum := math.Inf(-1)
	for _, t := range tilts {
		score := t.offset
		for _, class := range c.classes {
			if class.voting > 0 {
				score += float64(float64(class.voting) * c.integratedGain(t, class.root))
			}
		}
		for _, root := range held {
			gain, no := c.gains(t, root)
			if c.Parent[root] == c.Sentinel(game.No) {
				gain = no
			}
			score += gain - c.integratedGain(t, root)
		}
		sum = logSum(sum, score)
	}
	return sum
}

// integratedGain is the logarithm of a block's mean factor of e^S, given that it votes.
func (c *Chain) integratedGain(t *Tilt, root int32) float64 {
	yes, no := c.gains(t, root)
	law := &c.laws[c.lawOf[root]]
	return logSum(law[game.Yes]+yes, law[game.No]+no) - c.logCast[c.lawOf[root]]
}
