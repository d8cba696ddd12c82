package fourier

import (
	"math"
	"math/cmplx"
	"slices"
)

// spectrum is the distribution of the smooth part's yes weight Y around a centre at or above its mean:
//
//	P(centre + a <= Y < centre + b) = e^logScale * Re sum of term * (e^(-xa) - e^(-xb))
//
// over x = tilt + 2 pi i k / period for the k in runs. The period is a power of two, so that a phase
// is an exact product that wraps around.
type spectrum struct {
	centre          int64
	flipped         bool // as in side
	tilt, deviation float64
	logScale        float64
	// Under the tilt Y is within extent of the centre, and a window fades within margin.
	extent, margin int64
	periodBits     int
	runs           []run
	reach          int64
	terms          []complex128
	highest        float64 // the frequency of the last term
	// curvature bounds the sum of |term| |x|^3, and so the second derivative of the density.
	curvature float64
	taylor    taylor
	errors    errorModel
}

const (
	// nearby is the distance from its centre, in deviations, that a spectrum serves. At 2 the
	// tilted density has fallen by e^2, so less than a digit is lost to cancellation.
	nearby = 2
	// logCutoff is minus the logarithm of a chance, or of a ratio of chances, that counts for nothing:
	// e^-32 is 1e-14, about the rounding of a sum of terms.
	logCutoff = 32
	// divisionRounding is the error in a block's factor of G, which shows when G is divided by it.
	// It is about a hundred roundings, as a run of longestRun rotations may gather.
	divisionRounding = 2e-14
	// workPerRun stands for the sines and cosines that start the recurrences of a run.
	workPerRun = 24
)

func (sp *spectrum) period() int64 { return 1 << sp.periodBits }

func (sp *spectrum) isComplete() bool { return sp.reach > sp.period()/2 }

func (sp *spectrum) frequency(k int64) float64 {
	return 2 * math.Pi * float64(k) / float64(sp.period())
}

func (sp *spectrum) x(k int64) complex128 { return complex(sp.tilt, sp.frequency(k)) }

// phase returns frequency*amount, with 2^64 for a whole turn.
func (sp *spectrum) phase(k, amount int64) uint64 { return uint64(k*amount) << (64 - sp.periodBits) }

func radians(phase uint64) float64 { return float64(int64(phase)) * (math.Pi / (1 << 63)) }

// turn returns e^(-i*phase).
func turn(phase uint64) complex128 {
	sin, cos := math.Sincos(radians(phase))
	return complex(cos, -sin)
}

// gap returns 1 - e^(-decay - i*phase) without cancellation.
func gap(decay float64, phase uint64) complex128 {
	sin, cos := math.Sincos(radians(phase) / 2)
	lost := -math.Expm1(-decay)
	return complex(lost+2*(1-lost)*sin*sin, 2*(1-lost)*sin*cos)
}

func scaled(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// cutAt returns the last octave that enters through its power sums, up to frequency k.
func (sp *spectrum) cutAt(k int64) int { return octaveWithin(smallArgument / math.Sqrt(norm(sp.x(k)))) }

// place chooses the tilt and the period for a centre.
func (sp *spectrum) place(c *smoothPart, s *sieve, centre int64, flipped bool) {
	sp.centre, sp.flipped = centre, flipped
	if !c.isFair {
		sp.placeByLaws(c, s)
		return
	}
	sp.tilt, sp.deviation = c.centreOn(centre)
	sp.cover(math.Sqrt(s.tiltBy(c, sp.tilt)*logCutoff/2), c.heaviest.weight, c.weight)
	cut := sp.cutAt(0)
	sp.logScale = sp.tilt*float64(sp.doubledLead(c, cut))/2 + real(c.below[cut].logCoshAt(sp.x(0)))
	for _, k := range c.classes[c.end[cut]:] {
		sp.logScale += float64(k.count) * math.Log1p(math.Expm1(-sp.tilt*float64(k.weight))/2)
	}
}

// cover chooses a period long enough that the copies of the distribution do not overlap.
func (sp *spectrum) cover(extent float64, heaviest, total int64) {
	sp.extent, sp.margin = int64(min(extent, float64(total)))+2, int64(min(float64(heaviest), logCutoff/sp.tilt+1))
	sp.periodBits = octaveOf(min(sp.extent+max(sp.extent, sp.margin+int64(nearby*sp.deviation)), total))
}

// doubledLead is twice the coefficient of x in log(G(x) e^(-x centre)), when a small block's factor
// is written e^(xw/2) cosh(xw/2) and a large one's e^(xw) (1 + e^(-xw))/2.
func (sp *spectrum) doubledLead(c *smoothPart, cut int) int64 {
	return 2*(c.weight-sp.centre) - c.below[cut].weight
}

// evaluate sets the terms, and tells the error model their sizes.
func (sp *spectrum) evaluate(c *smoothPart) {
	sp.terms, sp.curvature = sp.terms[:0], 0
	for _, r := range sp.runs {
		start := len(sp.terms)
		sp.terms = slices.Grow(sp.terms, r.length)[:start+r.length]
		terms := sp.terms[start:]
		if c.isFair {
			sp.characteristic(c, r, terms)
		} else {
			sp.characteristicByLaws(c, r, terms)
		}
		for i, g := range terms {
			k := r.first + int64(i)
			// Each frequency stands for its negative too.
			g = scaled(g, 2/float64(sp.period()))
			if k == 0 || k == sp.period()/2 {
				g = scaled(g, 0.5)
			}
			size := math.Sqrt(norm(g))
			sp.errors.addTerm(k, size)
			// Up to the frequency pi, |x| is at most about pi/2 times |1 - e^-x|.
			sp.curvature += size * norm(sp.x(k)) * math.Pi / 2
			divisor := gap(sp.tilt, sp.phase(k, 1))
			terms[i] = scaled(g*cmplx.Conj(divisor), 1/norm(divisor))
		}
	}
}

// characteristic sets into to G(x) e^(-x centre) / e^logScale along a run.
func (sp *spectrum) characteristic(c *smoothPart, r run, into []complex128) {
	cut := sp.cutAt(r.first + int64(r.length))
	small, lead := &c.below[cut], sp.doubledLead(c, cut)
	untilted := small.logCoshAt(sp.x(0))
	for i := range into {
		k := r.first + int64(i)
		halfPhase := uint64(k*lead) << (63 - sp.periodBits)
		into[i] = cmplx.Exp(small.logCoshAt(sp.x(k)) - untilted + complex(0, radians(halfPhase)))
	}
	for _, k := range c.classes[c.end[cut]:] {
		odds := math.Exp(-sp.tilt * float64(k.weight))
		if odds < 1e-20 { // the factor is 1 to the last bit
			continue
		}
		yes := 1 / (1 + odds)
		no, rotation := scaled(turn(sp.phase(r.first, k.weight)), odds*yes), turn(sp.phase(1, k.weight))
		for i := range into {
			factor := complex(yes+real(no), imag(no))
			if k.count > 1 {
				factor = raised(factor, k.count)
			}
			into[i] *= factor
			no *= rotation
		}
	}
}

// work is that of one pass over the terms.
func (sp *spectrum) work() int { return len(sp.terms) + workPerRun*len(sp.runs) }

// serves reports whether a window may start at the given weight.
func (sp *spectrum) serves(start int64) bool {
	return math.Abs(float64(start-sp.centre)) <= nearby*sp.deviation
}

// logCeiling is Chernoff's bound on the logarithm of P(Y >= start).
func (sp *spectrum) logCeiling(start int64) float64 {
	return sp.logScale - sp.tilt*float64(start-sp.centre)
}

// window returns Re sum of term * e^(-i*frequency*offset) (1 - e^(-x*width)).
func (sp *spectrum) window(offset, width int64) (sum float64) {
	rotation, opening := turn(sp.phase(1, offset)), gap(0, sp.phase(1, width))
	terms := sp.terms
	for _, r := range sp.runs {
		shift, open := turn(sp.phase(r.first, offset)), gap(sp.tilt*float64(width), sp.phase(r.first, width))
		for _, term := range terms[:r.length] {
			sum += real(term * shift * open)
			shift, open = shift*rotation, open+opening*(1-open)
		}
		terms = terms[r.length:]
	}
	return sum
}

// shiftInto adds to sum the terms for a threshold at the given weight, at a chosen size.
func (sp *spectrum) shiftInto(sum []complex128, threshold int64, size float64) {
	offset, terms := threshold-sp.centre, sp.terms
	rotation := turn(sp.phase(1, offset))
	for _, r := range sp.runs {
		shift := scaled(turn(sp.phase(r.first, offset)), size)
		for i, term := range terms[:r.length] {
			sum[i] += term * shift
			shift *= rotation
		}
		terms, sum = terms[r.length:], sum[r.length:]
	}
}

// member sums shifted terms for a voter who carries part of a block of the smooth part. Dividing by
// 1 + e^(-x block) takes that block out of G; rounding is the error that this magnifies. The
// chance at no still lacks its factor e^(-tilt (block - carried)).
func (sp *spectrum) member(terms []complex128, block, carried int64) (yes, no, rounding float64) {
	rest := block - carried
	blockRotation, restRotation := turn(sp.phase(1, block)), turn(sp.phase(1, rest))
	opening := gap(0, sp.phase(1, carried))
	blockOdds := math.Exp(-sp.tilt * float64(block))
	for _, r := range sp.runs {
		own, shift := scaled(turn(sp.phase(r.first, block)), blockOdds), turn(sp.phase(r.first, rest))
		open := gap(sp.tilt*float64(carried), sp.phase(r.first, carried))
		for _, term := range terms[:r.length] {
			inverse := 1 / norm(1+own)
			part := scaled(term*open*cmplx.Conj(1+own), inverse)
			yes, no = yes+real(part), no+real(part*shift)
			rounding += math.Sqrt(norm(part) * inverse)
			own, shift, open = own*blockRotation, shift*restRotation, open+opening*(1-open)
		}
		terms = terms[r.length:]
	}
	return yes, no, rounding * divisionRounding
}
