package fourier

import (
	"math"
	"math/bits"
	"slices"
)

// class is a number of blocks of one positive weight and one law.
type class struct {
	weight, count int64
	law           *law
}

const (
	// Octave o holds the weights from 2^(o-1) up to 2^o. All weights are below 2^62.
	octaves = 63
	// smallArgument is the largest |x|*weight at which a block enters through its powers alone.
	smallArgument = 0.3
	// mostNewtonSteps only guards against a search for a tilt that never ends. A search stops within a
	// tenth of a deviation, since any tilt gives the same sum and a near one keeps its digits.
	mostNewtonSteps = 200
)

// logCosh holds the coefficients of z^2, z^4, ... in log cosh(z/2). At smallArgument the rest is 1e-15.
var logCosh = [...]float64{
	1.0 / 2 / 4, -1.0 / 12 / 16, 1.0 / 45 / 64, -17.0 / 2520 / 256, 31.0 / 14175 / 1024, -691.0 / 935550 / 4096,
}

// powerSums describe a set of blocks.
type powerSums struct {
	weight, blocks int64
	even           [len(logCosh)]float64 // the sums of weight^2, weight^4, ...
	// logMeanSquare is the logarithm of the mean of |G|^2 over high frequencies, without a tilt.
	logMeanSquare float64
	// repeated counts the classes of more than one block.
	repeated int
}

// smoothPart is the blocks whose yes weight is found by Fourier sums. It counts weight in multiples of step.
type smoothPart struct {
	step    int64
	classes []class            // by octave, in any order within one
	end     [octaves]int       // the classes below 2^o are classes[:end[o]]
	below   [octaves]powerSums // and these are their sums
	powerSums
	lightest, heaviest class
	// doubledMean is twice the mean score, rounded, and deviation the standard one.
	doubledMean int64
	deviation   float64
	// tops holds the highest possible score, as it stands and flipped, and logEnd the logarithms of their chances.
	tops   [2]int64
	logEnd [2]float64

	// isFair is set for fair coins. Other blocks have cumulants, which go with below.
	isFair    bool
	cumulants [octaves]cumulantSums
	// overhang is the weight of the heaviest lopsided block.
	overhang int64
}

// load takes classes whose weights are multiples of step.
func (c *smoothPart) load(classes []class, step int64) {
	c.step, c.lightest, c.heaviest = step, class{weight: math.MaxInt64}, class{}
	c.classes = slices.Grow(c.classes[:0], len(classes))[:len(classes)]
	if step > 1 {
		scaleDown(classes, step)
		defer scaleUp(classes, step)
	}
	var next [octaves + 1]int
	for _, k := range classes {
		next[octaveOf(k.weight)+1]++
		if k.weight < c.lightest.weight {
			c.lightest = k
		}
		if k.weight > c.heaviest.weight {
			c.heaviest = k
		}
	}
	for o := range octaves {
		next[o+1] += next[o]
	}
	for _, k := range classes {
		at := &next[octaveOf(k.weight)]
		c.classes[*at] = k
		*at++
	}
	copy(c.end[:], next[:])
	for o := 1; o < octaves; o++ {
		c.below[o] = c.below[o-1]
		c.below[o].add(c.octave(o))
	}
	c.powerSums = c.below[octaves-1]
	unanimous := -float64(c.blocks) * math.Ln2
	c.doubledMean, c.deviation, c.tops, c.logEnd = c.weight, math.Sqrt(c.even[0])/2, [...]int64{c.weight, c.weight}, [...]float64{unanimous, unanimous}
	c.isFair, c.overhang = c.heaviest.law == nil, 0
	if !c.isFair {
		c.loadLaws()
	}
}

// side is the smooth part as it stands, or flipped so that yes and no trade places.
type side struct {
	// flipped is never set for fair coins, whose two sides are the same.
	flipped          bool
	doubledMean, top int64
	logEnd           float64
}

func (c *smoothPart) side(mirrored bool) side {
	if mirrored && !c.isFair {
		return side{true, 2*c.weight - c.doubledMean, c.tops[1], c.logEnd[1]}
	}
	return side{false, c.doubledMean, c.tops[0], c.logEnd[0]}
}

// workPerFactor is that of a bound on one block's factor of G. A law has three pairs of choices.
func (c *smoothPart) workPerFactor() int {
	if c.isFair {
		return 1
	}
	return len(pairs)
}

// leastTilt moves the mean by at most a sixteenth of a deviation. A tilt of 0 would put a pole on the first term.
func (c *smoothPart) leastTilt() float64 { return 1 / (8 * math.Sqrt(c.even[0])) }

func scaleDown(classes []class, step int64) {
	for i := range classes {
		classes[i].weight /= step
	}
}

func scaleUp(classes []class, step int64) {
	for i := range classes {
		classes[i].weight *= step
	}
}

func octaveOf(weight int64) int { return bits.Len64(uint64(weight)) }

func (c *smoothPart) octave(o int) []class { return c.classes[c.end[o-1]:c.end[o]] }

func (p *powerSums) add(classes []class) {
	var second, fourth, sixth, eighth, tenth, twelfth float64
	var weight, blocks, single int64
	for _, k := range classes {
		square := float64(k.weight) * float64(k.weight)
		low, double := float64(k.count)*square, square*square
		middle := low * double
		high := middle * double
		second, fourth, sixth = second+low, fourth+low*square, sixth+middle
		eighth, tenth, twelfth = eighth+middle*square, tenth+high, twelfth+high*square
		weight, blocks = weight+k.weight*k.count, blocks+k.count
		if k.count == 1 {
			single++
		} else {
			p.logMeanSquare, p.repeated = p.logMeanSquare+logMeanSquareOf(k.count, 1), p.repeated+1
		}
	}
	for j, sum := range [...]float64{second, fourth, sixth, eighth, tenth, twelfth} {
		p.even[j] += sum
	}
	p.weight, p.blocks, p.logMeanSquare = p.weight+weight, p.blocks+blocks, p.logMeanSquare-float64(single)*math.Ln2
}

// logMeanSquareOf is the logarithm of the mean squared factor of a class at a random phase. The variance of
// a vote of ±1 is 4p(1-p) if it is yes with chance p. Equal blocks share their phase, so they damp far less.
func logMeanSquareOf(count int64, voteVariance float64) float64 {
	if count == 1 {
		return math.Log1p(-voteVariance / 2)
	}
	v := float64(count) * voteVariance
	// The mean of cos^(2v) tends to 1/sqrt(pi*v); 3 in place of pi errs towards too little damping.
	return -math.Log1p(v*min(3, 1+v)) / 2
}

// logPeak is the logarithm of the chance of a class's likeliest sum, less that of the mean of its squared factor.
// That mean is the sum of the squared chances, which for a normal law is the peak over the root of 2.
const logPeak = math.Ln2 / 2

// octaveWithin returns the last octave whose weights are all at most limit.
func octaveWithin(limit float64) int {
	_, exponent := math.Frexp(min(limit, 1<<(octaves-1)))
	return max(exponent-1, 0)
}

// logCoshAt returns the sum of log cosh(x*weight/2).
func (p *powerSums) logCoshAt(x complex128) (sum complex128) {
	square := x * x
	for j := len(logCosh) - 1; j >= 0; j-- {
		sum = (sum + complex(logCosh[j]*p.even[j], 0)) * square
	}
	return sum
}

// tilted returns the variance of the yes weight under a tilt, and how far its mean falls short of
// aim - 1/2. The whole part of that is taken in integers, since it cancels.
func (c *smoothPart) tilted(tilt float64, aim int64) (shortfall, variance float64) {
	cut := octaveWithin(smallArgument / tilt)
	small := &c.below[cut]
	shortfall = float64(2*(aim-c.weight)+small.weight-1) / 2
	power := 1.0
	for j, coefficient := range logCosh {
		order := float64(2*j + 2)
		term := order * coefficient * small.even[j] * power
		shortfall, variance, power = shortfall-term*tilt, variance+term*(order-1), power*tilt*tilt
	}
	for _, k := range c.classes[c.end[cut]:] {
		weight := float64(k.weight)
		odds := math.Exp(-tilt * weight)
		missing := float64(k.count) * weight * odds / (1 + odds)
		shortfall, variance = shortfall+missing, variance+missing*weight/(1+odds)
	}
	return shortfall, variance
}

// centreOn returns the tilt that moves the mean yes weight up to aim, and the deviation under it.
// The mean is concave in the tilt, so Newton's method climbs without overshooting.
func (c *smoothPart) centreOn(aim int64) (tilt, deviation float64) {
	tilt = c.leastTilt()
	for range mostNewtonSteps {
		shortfall, variance := c.tilted(tilt, aim)
		deviation = math.Sqrt(variance)
		if shortfall <= deviation/10 {
			break
		}
		tilt += shortfall / variance
	}
	return tilt, deviation
}

// beyond is the distance from the mean that the yes weight exceeds with a chance below e^-logCutoff, by
// Hoeffding's inequality.
func (c *smoothPart) beyond(logCutoff float64) float64 { return math.Sqrt(c.even[0] * logCutoff / 2) }
