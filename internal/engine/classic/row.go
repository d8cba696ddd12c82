package classic

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// maxScore bounds the scores that index a table, which then takes at most 8 GiB.
const maxScore = 1 << 30

// closedRange is the scores from low to high, both included.
type closedRange struct{ low, high int }

// everything holds every score, and leaves room to be shifted or measured without overflow.
var everything = closedRange{math.MinInt / 4, math.MaxInt / 4}

func (s closedRange) length() int { return max(s.high-s.low+1, 0) }
func (s closedRange) meet(other closedRange) closedRange {
	return closedRange{max(s.low, other.low), min(s.high, other.high)}
}
func (s closedRange) shifted(by int) closedRange { return closedRange{s.low + by, s.high + by} }

// join returns the least range that holds both.
func (s closedRange) join(other closedRange) closedRange {
	switch {
	case s.length() == 0:
		return other
	case other.length() == 0:
		return s
	}
	return closedRange{min(s.low, other.low), max(s.high, other.high)}
}

var nothing = closedRange{0, -1}

// row holds a number for each score from first on, and stands for 0 at all others.
type row[C any] struct {
	first int
	cells []C
}

func newRow[C any](scores closedRange) row[C] {
	cells := make([]C, scores.length())
	preferHugePages(cells)
	return row[C]{scores.low, cells}
}

func (r row[C]) support() closedRange { return closedRange{r.first, r.first + len(r.cells) - 1} }

// shifted and crop return views of the same cells.
func (r row[C]) shifted(by int) row[C] { return row[C]{r.first + by, r.cells} }

func (r row[C]) crop(to closedRange) row[C] {
	to = to.meet(r.support())
	if to.length() == 0 {
		return row[C]{}
	}
	return row[C]{to.low, r.cells[to.low-r.first : to.high-r.first+1]}
}

// arithmetic is what tables need of their cells.
type arithmetic[C any] interface {
	of(value wide.Float) C
	// mix is vector.Mix, and dot is vector.Dot.
	mix(dst, x, y []C, a, b C)
	dot(x, y []C) wide.Float
	// accumulate replaces each cell by the sum up to it.
	accumulate(cells []C)
	negligible(value C) bool
}

const (
	// floatBits is how many powers of 2 a float64 safely goes from 1: its limit is 1022.
	floatBits = 1000
	// trimFloor is the least chance kept at the ends of a table whose chances could underflow.
	// Dropping the rest keeps it a few dozen standard deviations wide.
	trimFloor = 0x1p-200
	// trimmedChance bounds all that one table loses so, over 2^30 cells and 2^30 trimmings.
	trimmedChance = 0x1p-140
)

// vectorised is the arithmetic of float64, in which values up to floor are negligible.
type vectorised struct{ floor float64 }

func (vectorised) of(value wide.Float) float64           { return value.Float64() }
func (vectorised) mix(dst, x, y []float64, a, b float64) { vector.Mix(dst, x, y, a, b) }
func (vectorised) dot(x, y []float64) wide.Float         { return wide.Of(vector.Dot(x, y)) }
func (v vectorised) negligible(value float64) bool       { return value <= v.floor }

func (vectorised) accumulate(cells []float64) {
	for i := 1; i < len(cells); i++ {
		cells[i] += cells[i-1]
	}
}

// unbounded is the arithmetic that never underflows. It is the last resort.
type unbounded struct{}

// unboundedSlowdown is roughly how much longer it takes than the vector kernels.
const unboundedSlowdown = 60

func (unbounded) of(value wide.Float) wide.Float   { return value }
func (unbounded) negligible(value wide.Float) bool { return value.Fraction == 0 }

func (unbounded) mix(dst, x, y []wide.Float, a, b wide.Float) {
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = a.Mul(x[i]).Add(b.Mul(y[i]))
	}
}

func (unbounded) dot(x, y []wide.Float) (sum wide.Float) {
	for i := range x {
		sum = sum.Add(x[i].Mul(y[i]))
	}
	return sum
}

func (unbounded) accumulate(cells []wide.Float) {
	for i := 1; i < len(cells); i++ {
		cells[i] = cells[i].Add(cells[i-1])
	}
}

// algebra works on rows of one kind of cell.
type algebra[C any] struct {
	arithmetic[C]
	*meter
	zero, one C
}

func newAlgebra[C any](cells arithmetic[C], m *meter) *algebra[C] {
	return &algebra[C]{arithmetic: cells, meter: m, one: cells.of(wide.Of(1))}
}

// certain is the distribution of a score that is known.
func (a *algebra[C]) certain(score int) row[C] { return row[C]{score, []C{a.one}} }

// add adds factor*source to target where they overlap, and returns the length of the overlap.
func (a *algebra[C]) add(target, source row[C], factor C) int {
	target = target.crop(source.support())
	a.mix(target.cells, target.cells, source.crop(target.support()).cells, a.one, factor)
	return len(target.cells)
}

// sumOf returns x + factor*y within keep.
func (a *algebra[C]) sumOf(x, y row[C], factor C, keep closedRange) row[C] {
	sum := newRow[C](keep.meet(x.support().join(y.support())))
	added := a.add(sum, x, a.one) + a.add(sum, y, factor)
	a.spend(workPerNewCell*len(sum.cells) + added)
	return sum
}

// overlap returns the sum of the products of the two rows.
func (a *algebra[C]) overlap(x, y row[C]) wide.Float {
	x = x.crop(y.support())
	return a.dot(x.cells, y.crop(x.support()).cells)
}

// trim zeroes the negligible ends of a row, and returns the rest.
func (a *algebra[C]) trim(r row[C]) row[C] {
	for len(r.cells) > 0 && a.negligible(r.cells[0]) {
		r.cells[0] = a.zero
		r.first, r.cells = r.first+1, r.cells[1:]
	}
	for last := len(r.cells) - 1; last >= 0 && a.negligible(r.cells[last]); last-- {
		r.cells[last] = a.zero
		r.cells = r.cells[:last]
	}
	return r
}

// convolve returns, within keep, the distribution of x + stride*k for independent x and k.
func (a *algebra[C]) convolve(x, k row[C], stride int, keep closedRange) row[C] {
	if len(x.cells) == 0 || len(k.cells) == 0 {
		return row[C]{}
	}
	sum := newRow[C](keep.meet(closedRange{x.first + stride*k.first, x.support().high + stride*k.support().high}))
	for i, chance := range k.cells {
		if a.negligible(chance) {
			continue
		}
		a.spend(a.add(sum, x.shifted(stride*(k.first+i)), chance))
		if a.cancelled() {
			return row[C]{}
		}
	}
	return a.trim(sum)
}
