package fourier

import (
	"math"
	"math/cmplx"
)

const (
	// The low degree serves where frequency*distance is below 1/2. Either way the remainder is checked, so
	// the degrees bear only on how often the full sum is needed.
	highDegree = 14
	lowDegree  = 6
	// widestAngle is the frequency*distance beyond which a Taylor polynomial is not worth trying.
	widestAngle = 9
)

// taylor expands Re sum of term * e^(-i*frequency*t) in t. The tilt stays outside it, so unlike the
// series it holds as far in a tail as it does in the middle.
type taylor struct {
	coefficient [highDegree + 1]float64
	degree      int
	// remainder is the sum of |term| * frequency^(degree+1), over degree factorial.
	remainder float64
}

func (t *taylor) add(term complex128, frequency float64) {
	even, odd, factor := real(term), imag(term)*frequency, -frequency*frequency
	size := (math.Abs(real(term)) + math.Abs(imag(term))) * frequency
	for j := 0; j < t.degree; j += 2 {
		t.coefficient[j] += even
		t.coefficient[j+1] += odd
		even, odd, size = even*factor, odd*factor, size*factor
	}
	t.coefficient[t.degree] += even
	t.remainder += math.Abs(size)
}

var inverseFactorials = func() (inverse [highDegree + 1]float64) {
	for j := range inverse {
		inverse[j] = 1 / math.Gamma(float64(j+1))
	}
	return inverse
}()

func (t *taylor) finish() {
	for j := range t.degree + 1 {
		t.coefficient[j] *= inverseFactorials[j]
	}
	t.remainder *= inverseFactorials[t.degree]
}

// window returns Re sum of term * e^(-i*frequency*start) (1 - e^(-x*width)) and its error, given
// 1 - e^(-tilt*width). A divided difference keeps the digits of a narrow window.
func (t *taylor) window(start, width, lost float64) (sum, slack float64) {
	end, atEnd, slope := start+width, 0.0, 0.0
	for j := t.degree; j >= 0; j-- {
		slope, atEnd = slope*start+atEnd, atEnd*end+t.coefficient[j]
	}
	return lost*atEnd - slope*width, 2 * t.remainder * width * raised(max(-start, end), int64(t.degree))
}

// blockTaylor serves all members of one block.
type blockTaylor struct {
	given [choices]taylor
	// rounding is the error per step of width.
	rounding float64
}

// expandBlock does for all of a block's members what member does for one.
func (sp *spectrum) expandBlock(terms []complex128, block int64) (b blockTaylor) {
	yes, no := &b.given[votesYes], &b.given[votesNo]
	yes.degree = highDegree
	if float64(block)*sp.highest < 0.5 {
		yes.degree = lowDegree
	}
	no.degree = yes.degree
	rotation, odds, spacing := turn(sp.phase(1, block)), math.Exp(-sp.tilt*float64(block)), sp.frequency(1)
	for _, r := range sp.runs {
		shift := turn(sp.phase(r.first, block))
		for i, term := range terms[:r.length] {
			frequency, divisor := spacing*float64(r.first+int64(i)), complex(1+odds*real(shift), -odds*imag(shift))
			inverse := 1 / norm(divisor)
			term = scaled(term*divisor, inverse)
			yes.add(term, frequency)
			no.add(term*shift, frequency)
			b.rounding += math.Sqrt(norm(term)*inverse) * (sp.tilt + frequency) * divisionRounding
			shift *= rotation
		}
		terms = terms[r.length:]
	}
	yes.finish()
	no.finish()
	return b
}

// expandBlockByLaw does for all of a block's members what memberByLaw does for one. It takes the vote under the tilt.
func (sp *spectrum) expandBlockByLaw(terms []complex128, v vote, block int64) (b blockTaylor) {
	for choice := range b.given {
		b.given[choice].degree = highDegree
	}
	for _, r := range sp.runs {
		no, abstention := sp.phasor(r.first, block, 1), sp.phasor(r.first, block-v.score(abstains, block), 1)
		for i, term := range terms[:r.length] {
			frequency, shifts := sp.frequency(r.first+int64(i)), [...]complex128{no.next(), abstention.next(), 1}
			divisor := scaled(shifts[votesNo], v.chance[votesNo]) + scaled(shifts[abstains], v.chance[abstains]) + complex(v.chance[votesYes], 0)
			inverse := 1 / norm(divisor)
			term = scaled(term*cmplx.Conj(divisor), inverse)
			for choice, shift := range shifts {
				b.given[choice].add(term*shift, frequency)
			}
			b.rounding += math.Sqrt(norm(term)*inverse) * (sp.tilt + frequency) * divisionRounding
		}
		terms = terms[r.length:]
	}
	for choice := range b.given {
		b.given[choice].finish()
	}
	return b
}

// expand sets the spectrum's own Taylor polynomial.
func (sp *spectrum) expand() {
	sp.taylor = taylor{degree: highDegree}
	terms := sp.terms
	for _, r := range sp.runs {
		for i, term := range terms[:r.length] {
			sp.highest = sp.frequency(r.first + int64(i))
			sp.taylor.add(term, sp.highest)
		}
		terms = terms[r.length:]
	}
	sp.taylor.finish()
}

// isNear reports whether a Taylor polynomial may hold at a distance.
func (sp *spectrum) isNear(distance int64) bool { return float64(distance)*sp.highest < widestAngle }
