package fourier

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// lattice is a step whose multiples most weights lie on or near. |G| then has a further peak, a return,
// at each multiple of the frequency 2 pi / step.
type lattice struct {
	step float64 // in units
	// strength is |G| at the return.
	strength float64
	// isWhole says that step is exact, and that most weights are multiples of it.
	isWhole bool
}

// faintest is the strength below which a return is lost in the rounding of the other terms.
const faintest = 1e-13

// wholeWeights is a view of exact weights.
type wholeWeights struct {
	// rough has them all, divided by 2^shift.
	rough []float64
	shift uint
	exact func(into *big.Int, voter int) *big.Int
	// voteVariance is as in laws.
	voteVariance float64
}

func (w wholeWeights) inUnits(amount *big.Int) float64 {
	value, _ := amount.Float64()
	return math.Ldexp(value, -int(w.shift))
}

// exactLattices finds steps that divide most weights, the coarsest first. They may be too fine for the sieve to reach.
func (w wholeWeights) exactLattices() (found []lattice) {
	for _, step := range w.commonDivisors() {
		if strength := w.strengthAt(step); strength > 0 {
			found = append(found, lattice{w.inUnits(step), strength, w.shift == 0 && step.BitLen() <= 53}) // a float64 holds 53 bits
		}
	}
	return found
}

// lattices adds a step whose multiples the weights only lie near.
func (w wholeWeights) lattices() []lattice {
	found := w.exactLattices()
	// Steps that agree to three digits are the same lattice, found twice.
	if step := w.nearStep(); step > 0 && !slices.ContainsFunc(found, func(l lattice) bool { return math.Abs(l.step/step-1) < 1e-3 }) {
		found = append(found, lattice{step: step, strength: 1})
	}
	return found
}

// commonDivisors returns those of some triples of voters, taken evenly by head and evenly by weight.
// If all but a few voters share a divisor, then some triple does.
func (w wholeWeights) commonDivisors() (divisors []*big.Int) {
	const picks = 36 // twelve triples of each kind, so that a few misfits cannot spoil them all
	var total, passed float64
	for _, weight := range w.rough {
		total += weight
	}
	var byWeight, byHead []int
	for voter, weight := range w.rough {
		for passed += weight; passed > total*(float64(len(byWeight))+0.5)/picks; {
			byWeight = append(byWeight, voter)
		}
	}
	for pick := range picks {
		byHead = append(byHead, pick*len(w.rough)/picks)
	}
	var weight big.Int
	for _, voters := range [][]int{byWeight, byHead} {
		third := len(voters) / 3
		for i := range third {
			divisor := new(big.Int)
			for _, voter := range [...]int{voters[i], voters[i+third], voters[i+2*third]} {
				divisor.GCD(nil, nil, divisor, w.exact(&weight, voter))
			}
			if divisor.BitLen() > 1 {
				divisors = append(divisors, divisor)
			}
		}
	}
	slices.SortFunc(divisors, func(a, b *big.Int) int { return b.Cmp(a) })
	return slices.CompactFunc(divisors, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// strengthAt returns |G| at one turn per step, or 0 if that is negligible.
func (w wholeWeights) strengthAt(step *big.Int) float64 {
	size, _ := step.Float64()
	strength := 1.0
	var weight, quotient, remainder big.Int
	for voter := range w.rough {
		quotient.QuoRem(w.exact(&weight, voter), step, &remainder)
		if remainder.Sign() == 0 {
			continue
		}
		part, _ := remainder.Float64()
		// The floor allows for a voter who is left out, or whose remainder cancels in a block.
		cosine := math.Cos(math.Pi * part / size)
		strength *= max(math.Sqrt(1-w.voteVariance+w.voteVariance*cosine*cosine), 0.5)
		if strength < faintest {
			return 0
		}
	}
	return strength
}

// nearStep returns a step, on the scale of rough, whose multiples the weights miss by less than an eighth
// of it in all, or 0. It tries the whole fractions of the heaviest weight, and of a middling one.
func (w wholeWeights) nearStep() float64 {
	// finest bounds the search to some milliseconds. An eighth keeps well within the half step that tighten needs.
	const finest, allowed = 1 << 18, 1.0 / 8
	positive := slices.DeleteFunc(slices.Clone(w.rough), func(weight float64) bool { return weight == 0 })
	if len(positive) == 0 {
		return 0
	}
	// The median of 64 evenly spaced weights is middling enough.
	sample := make([]float64, 0, 64)
	for i := range cap(sample) {
		sample = append(sample, positive[i*len(positive)/cap(sample)])
	}
	slices.SortFunc(sample, cmp.Compare)
	for _, pivot := range [...]float64{slices.Max(positive), sample[len(sample)/2]} {
		work := 8*finest + 4*len(positive)
		for parts := 1.0; parts <= min(finest, math.Ldexp(pivot, int(w.shift))/8) && work > 0; parts++ {
			missed, perStep := 0.0, parts/pivot
			for i := 0; i < len(positive) && missed < allowed; i++ {
				steps := positive[i] * perStep
				missed, work = missed+math.Abs(steps-math.RoundToEven(steps))+steps*0x1p-52, work-1
			}
			if missed < allowed {
				return pivot / parts
			}
		}
	}
	return 0
}
