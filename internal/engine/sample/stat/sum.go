// Package stat turns samples into estimates with intervals, in ways that do not depend on the order
// in which the samples arrive.
//
// A count gets the interval of Clopper and Pearson or of Wilson ([Binomial]), and the paper's guarantee
// for all voters at once is [HoeffdingSamples] (Appendix A.5, Theorems 6 and 7). A mean of B batches
// with the standard error e and the skewness k gets
//
//	mean - e (t + max(0, -c))  to  mean + e (t + max(0, c))        c = k (2 t^2 + 1) / 6
//
// where t is Student's quantile for B - 1 degrees of freedom, and c is the first Cornish-Fisher term of
// a studentised mean ([Batches]).
package stat

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

const (
	binBits = 32
	// MostTerms is how many terms a Sum takes before a bin could overflow.
	MostTerms = 1 << 31
)

// Sum adds floating-point numbers of any range to the same bits in any order and any grouping.
//
// Terms are cut at fixed binary places into 32-bit pieces, and each bin adds its pieces as integers,
// without carries. Only the three highest bins that were ever touched are kept, which is at least
// 64 bits below the largest term (Demmel and Nguyen's binning). Its zero value is 0.
type Sum struct {
	bins [3]int64 // bins[k] counts units of 2^(32 (top - k))
	top  int32
	used bool
}

// Add adds value * 2^exponent.
func (s *Sum) Add(value float64, exponent int) {
	if value == 0 {
		return
	}
	fraction, highest := math.Frexp(math.Abs(value))
	highest += exponent - 1
	// The mantissa's leading bit goes to its place within the top piece.
	mantissa, above := uint64(int64(fraction*(1<<53)))<<11, uint(highest&(binBits-1))+1
	rest := mantissa << above
	term := Sum{[3]int64{int64(mantissa >> (64 - above)), int64(rest >> binBits), int64(uint32(rest))}, int32(highest >> 5), true}
	if value < 0 {
		term.bins = [3]int64{-term.bins[0], -term.bins[1], -term.bins[2]}
	}
	s.Merge(term)
}

// Merge adds another sum.
func (s *Sum) Merge(other Sum) {
	if !other.used {
		return
	}
	if !s.used || other.top > s.top {
		*s, other = other, *s
	}
	if other.used {
		for below := int(s.top) - int(other.top); below < len(s.bins); below++ {
			s.bins[below] += other.bins[below-int(s.top-other.top)]
		}
	}
}

// Total returns the sum.
func (s Sum) Total() wide.Float {
	total := float64(s.bins[0]) + (float64(s.bins[1])+float64(s.bins[2])*0x1p-32)*0x1p-32
	return wide.New(total, binBits*int(s.top))
}

// Append adds the sum's encoding to data: a varint that is 0 for an unused sum and else 2*top+1,
// and then a varint for each bin.
func (s Sum) Append(data []byte) []byte {
	if !s.used {
		return append(data, 0)
	}
	data = binary.AppendVarint(data, 2*int64(s.top)+1)
	for _, bin := range s.bins {
		data = binary.AppendVarint(data, bin)
	}
	return data
}

// ReadSum reads what Append wrote.
func ReadSum(from io.ByteReader) (Sum, error) {
	head, err := binary.ReadVarint(from)
	s := Sum{top: int32(head >> 1), used: head != 0}
	for k := 0; s.used && err == nil && k < len(s.bins); k++ {
		s.bins[k], err = binary.ReadVarint(from)
	}
	return s, err
}
