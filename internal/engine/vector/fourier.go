package vector

import "math"

//go:generate go run -C gen ./fourier -out ../fourier_amd64.s -pkg vector

// Series gives the chance to be critical, as polynomials, for voters who carry little. Package fourier
// derives the coefficients, in series.go.
type Series struct {
	// With c for what a voter carries and h for half their block, Power holds the coefficients of
	//	c, c^3, c^5, c^7;  hc^2, hc^4, hc^6;  h^3c^2, h^3c^4;  h^5c^2
	// and Asymmetry, the excess of the chance at yes over that at no, those of
	//	c^2, c^4, c^6;  hc, hc^3, hc^5;  h^3c, h^3c^3;  h^5c.
	Power     [10]float64
	Asymmetry [9]float64
	// Cumulative holds the coefficients of t, t^3, t^5, t^7;  t^2, t^4, t^6 in the chance of a yes weight
	// from the threshold up to t beyond it.
	Cumulative [7]float64
	// An abstainer who carries c would raise the threshold by floor(c*Slope + Offset).
	Slope, Offset float64
	// The heaviest block and the heaviest abstainer for which the polynomials hold.
	BlockLimit, AbstainerLimit int64
}

// mulAdd rounds twice on every machine.
func mulAdd(a, b, c float64) float64 { return float64(a*b) + c }

// Member returns the power and the asymmetry of a voter who carries part of a block.
func (s *Series) Member(block, carried float64) (power, asymmetry float64) {
	p, l, half := &s.Power, &s.Asymmetry, block*0.5
	c2, h2 := carried*carried, half*half
	own := mulAdd(mulAdd(mulAdd(p[3], c2, p[2]), c2, p[1]), c2, p[0])
	shared := mulAdd(mulAdd(p[9], h2, mulAdd(p[8], c2, p[7])), h2, mulAdd(mulAdd(p[6], c2, p[5]), c2, p[4]))
	power = mulAdd(shared, half*carried, own) * carried
	own = mulAdd(mulAdd(l[2], c2, l[1]), c2, l[0])
	shared = mulAdd(mulAdd(l[8], h2, mulAdd(l[7], c2, l[6])), h2, mulAdd(mulAdd(l[5], c2, l[4]), c2, l[3]))
	return float64(power), float64(mulAdd(shared, half*carried, float64(own*c2)))
}

// Abstainer returns the power of an abstainer whose vote would raise the threshold by rise.
func (s *Series) Abstainer(carried, rise float64) float64 {
	return s.cumulative(rise) - s.cumulative(rise-carried)
}

func (s *Series) cumulative(t float64) float64 {
	r, t2 := &s.Cumulative, t*t
	odd := mulAdd(mulAdd(mulAdd(r[3], t2, r[2]), t2, r[1]), t2, r[0])
	return mulAdd(mulAdd(mulAdd(r[6], t2, r[5]), t2, r[4]), t2, float64(odd*t))
}

// Expansion is the voters that a Series is applied to, and the room for the results.
type Expansion struct {
	Carried []int64 // at least 0
	Block   []int32 // the voter who carries the whole block, or -1 for an abstainer
	// Positive and Negative may both be nil.
	Power, Positive, Negative []float64
	Beyond                    []int32
}

// Expand sets the chances of all voters within the limits, and 0 for the others. It returns those
// others, as a prefix of Beyond.
func (s *Series) Expand(e *Expansion) []int32 {
	done, beyond := s.expandVectors(e)
	return e.Beyond[:s.expandFrom(e, done, beyond)]
}

func (s *Series) expandFrom(e *Expansion, first, beyond int) int {
	for voter := first; voter < len(e.Block); voter++ {
		var power, yes, no float64
		switch carried, root := e.Carried[voter], e.Block[voter]; {
		case root >= 0 && e.Carried[root] <= s.BlockLimit:
			var asymmetry float64
			power, asymmetry = s.Member(float64(e.Carried[root]), float64(carried))
			yes, no = (power+asymmetry)*0.5, (power-asymmetry)*0.5
		case root < 0 && carried <= s.AbstainerLimit:
			power = s.Abstainer(float64(carried), math.Floor(mulAdd(float64(carried), s.Slope, s.Offset)))
		default:
			e.Beyond[beyond] = int32(voter)
			beyond++
		}
		e.Power[voter] = power
		if e.Positive != nil {
			e.Positive[voter], e.Negative[voter] = yes, no
		}
	}
	return beyond
}
