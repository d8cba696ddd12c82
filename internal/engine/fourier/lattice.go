package fourier

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// lattice is a step whose multiples most weights lie on or near. |G| then has a further peak, a return,
// at each multiple of the frequency 2 pi / step.
type lattice struct {
	step float64 // in units
	// strengths is |G| at the returns, by octave: at the first, the next two, the next four, and so on.
	strengths []float64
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
		if strengths := w.strengthsAt(step); strengths != nil {
			found = append(found, lattice{w.inUnits(step), strengths, w.shift == 0 && step.BitLen() <= 53}) // a float64 holds 53 bits
		}
	}
	return found
}

// lattices adds a step whose multiples the weights only lie near.
func (w wholeWeights) lattices() []lattice {
	found := w.exactLattices()
	if step := w.nearStep(); step > 0 && !holdsStep(found, step) {
		found = append(found, lattice{step: step, strengths: []float64{1}})
	}
	return found
}

// holdsStep takes steps that agree to three digits for the same lattice, found twice.
func holdsStep(lattices []lattice, step float64) bool {
	return slices.ContainsFunc(lattices, func(l lattice) bool { return math.Abs(l.step/step-1) < 1e-3 })
}

// withNear adds the lattice of a step, if any, whose multiples the weights may lie near. Its strengths are scaled by leniency.
func (w wholeWeights) withNear(found []lattice, step *big.Int, leniency float64) []lattice {
	if step == nil || holdsStep(found, w.inUnits(step)) {
		return found
	}
	strengths := w.strengthsAt(step)
	if strengths == nil {
		return found
	}
	floats.Scale(leniency, strengths)
	return append(found, lattice{step: w.inUnits(step), strengths: strengths})
}

// roundStep returns the coarsest round number whose multiples most weights lie near but not on, or nil. Amounts
// that were whole before a conversion or a fee do so, on a step that may be far too fine for nearStep.
func (w wholeWeights) roundStep() *big.Int {
	// By chance a weight lies this near with odds of 1 in 8, and three quarters of 12 do with odds of 1e-6.
	const nearness, leastWitnesses = 16, 12
	var weights []*big.Int
	for _, voter := range slices.Concat(w.picks()...) {
		weights = append(weights, new(big.Int).Set(w.exact(new(big.Int), voter)))
	}
	slices.SortFunc(weights, func(a, b *big.Int) int { return b.Cmp(a) })
	weights = slices.CompactFunc(weights, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	if len(weights) < leastWitnesses {
		return nil
	}
	var rest, other big.Int
	for digits := int64(len(weights[leastWitnesses-1].String())) - 1; digits > 1; digits-- {
		for _, lead := range [...]int64{5, 2, 1} {
			step := new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil)
			step.Mul(step, big.NewInt(lead))
			var witnesses, near, on int
			for ; witnesses < len(weights) && weights[witnesses].Cmp(step) >= 0; witnesses++ {
				if other.Sub(step, rest.Rem(weights[witnesses], step)).Cmp(&rest) < 0 {
					rest.Set(&other)
				}
				if rest.Sign() == 0 {
					on++
				} else if rest.Mul(&rest, big.NewInt(nearness)).Cmp(step) < 0 {
					near++
				}
			}
			switch {
			case witnesses < leastWitnesses || 4*(near+on) < 3*witnesses:
			case near == 0:
				return nil // exactLattices finds this one
			default:
				return step
			}
		}
	}
	return nil
}

// finerStep returns the first of a step and its tenths, hundredths and so on, whose multiples the weights miss by
// less than an eighth of it in all, or 0. It is on the scale of rough.
func (w wholeWeights) finerStep(coarsest *big.Int) float64 {
	for step := w.inUnits(coarsest); math.Ldexp(step, int(w.shift)) >= 10; step /= 10 {
		if isNear, _ := liesNear(w.rough, 1/step); isNear {
			return step
		}
	}
	return 0
}

// liesNear reports whether the weights miss whole steps by less than an eighth in all, and how many it looked at.
// An eighth keeps well within the half step that tighten needs.
func liesNear(weights []float64, perStep float64) (isNear bool, seen int) {
	const allowed = 1.0 / 8
	missed := 0.0
	for ; seen < len(weights) && missed < allowed; seen++ {
		steps := weights[seen] * perStep
		missed += math.Abs(steps-math.RoundToEven(steps)) + steps*0x1p-52
	}
	return missed < allowed, seen
}

// picks returns some voters taken evenly by weight, and some taken evenly by head.
func (w wholeWeights) picks() [][]int {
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
	return [][]int{byWeight, byHead}
}

// commonDivisors returns those of some triples of voters. If all but a few voters share a divisor, then some triple does.
func (w wholeWeights) commonDivisors() (divisors []*big.Int) {
	var weight big.Int
	for _, voters := range w.picks() {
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

// strengthsAt returns those of a lattice, or nil if they are negligible.
func (w wholeWeights) strengthsAt(step *big.Int) []float64 {
	// The voters who miss the lattice by about 2^-o of a step have turned by the returns of octave o.
	var misfits, squares [narrowest]float64
	size, _ := step.Float64()
	strength := 1.0
	var weight, quotient, remainder big.Int
	for voter := range w.rough {
		quotient.QuoRem(w.exact(&weight, voter), step, &remainder)
		if remainder.Sign() == 0 {
			continue
		}
		if quotient.Sub(step, &remainder).Cmp(&remainder) < 0 {
			remainder.Set(&quotient)
		}
		part, _ := remainder.Float64()
		// The floor allows for a voter who is left out, or whose remainder cancels in a block.
		cosine := math.Cos(math.Pi * part / size)
		strength *= max(math.Sqrt(1-w.voteVariance+w.voteVariance*cosine*cosine), 0.5)
		if strength < faintest {
			return nil
		}
		miss := part / size
		_, exponent := math.Frexp(miss)
		misfits[-exponent]++
		squares[-exponent] += miss * miss
	}
	strengths := []float64{strength}
	// The returns end at half a turn for each unit of the exact weights.
	for o := 1; o < step.BitLen()-1 && strength >= faintest; o++ {
		// A factor of |G|^2 is 1 - voteVariance sin^2(pi*return*miss), and the sine is at least 2/pi of a small angle.
		logSquare := floats.Sum(misfits[:o+1])*math.Log1p(-w.voteVariance/2) - w.voteVariance*math.Ldexp(4*floats.Sum(squares[o+1:]), 2*o)
		strength = min(strength, math.Exp(logSquare/2))
		strengths = append(strengths, strength)
	}
	return strengths
}

// nearStep returns a step, on the scale of rough, whose multiples the weights miss by less than an eighth
// of it in all, or 0. It tries the whole fractions of the heaviest weight, and of a middling one.
func (w wholeWeights) nearStep() float64 {
	// finest bounds the search to some milliseconds.
	const finest = 1 << 18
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
			isNear, seen := liesNear(positive, parts/pivot)
			if isNear {
				return pivot / parts
			}
			work -= seen
		}
	}
	return 0
}
