package classic

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// outcome is one thing that a block of voters may do: with some chance, raise the score by shift.
type outcome struct {
	shift  int
	chance float64
}

// step lists a block's outcomes by rising shift.
type step []outcome

// tossOf is the step of a weight that joins with some chance.
func tossOf(weight int, chance float64) step { return step{{0, 1 - chance}, {weight, chance}} }

func (s step) reach() int { return s[len(s)-1].shift }

// stride is the greatest common divisor of the shifts.
func (s step) stride() (divisor int) {
	for _, o := range s {
		for rest := o.shift; rest > 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return divisor
}

// part is a number of independent blocks that are alike.
type part struct {
	step
	count int
}

// addsAtOnce reports whether the blocks are best added all at once, through the distribution of their sum.
func (p part) addsAtOnce() bool {
	// Fewer blocks fit one batch of passes. With more strides, the distribution of their sum is mostly
	// gaps.
	const fewBlocks, fewStrides = 64, 128
	return p.count > fewBlocks && p.reach() <= fewStrides*p.stride()
}

func reachOf(parts []part) (reach int) {
	for _, p := range parts {
		reach += p.count * p.reach()
	}
	return reach
}

// table is the distribution of a score, or a costTable that only counts the work. Adding blocks
// gives a new table, which is right only within keep.
type table interface {
	oneByOne(parts []part, keep closedRange) table
	allAtOnce(blocks part, keep closedRange) table
	// sum adds up the chances of the scores, each times e^(-tilt*(score-anchor)).
	sum(scores closedRange, anchor int) wide.Float
}

// with adds blocks to a table, and drops each score as soon as it can no longer end within keep.
func with(t table, parts []part, keep closedRange) table {
	parts = slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.count*p.reach() == 0 })
	for ahead := reachOf(parts); len(parts) > 0; {
		few := slices.IndexFunc(parts, part.addsAtOnce)
		if few < 0 {
			few = len(parts)
		}
		now := parts[:max(few, 1)]
		ahead -= reachOf(now)
		if needed := (closedRange{keep.low - ahead, keep.high}); few == 0 {
			t = t.allAtOnce(now[0], needed)
		} else {
			t = t.oneByOne(now, needed)
		}
		parts = parts[len(now):]
	}
	return t
}

// dense is a table with a cell for every score.
type dense[C any] struct {
	*algebra[C]
	row[C]
	tilt float64
	// discounts holds a run of e^(-tilt*score) whose largest entry is 1.
	discounts []C
}

// newDense returns the table of an empty electorate, for blocks whose chances carry the given tilt.
func newDense[C any](a *algebra[C], tilt float64) dense[C] {
	const runLength = 256 // long enough for the kernel, and cheap to fill
	discounts := slices.Repeat([]C{a.one}, runLength)
	for i := 1; tilt != 0 && i < len(discounts); i++ {
		discounts[i] = a.of(wide.Exp(-math.Abs(tilt) * float64(i)))
	}
	if tilt < 0 {
		slices.Reverse(discounts)
	}
	return dense[C]{a, a.certain(0), tilt, discounts}
}

func (d dense[C]) sum(scores closedRange, anchor int) (total wide.Float) {
	scores = scores.meet(d.support())
	for low := scores.low; low <= scores.high; low += len(d.discounts) {
		piece := d.crop(closedRange{low, min(low+len(d.discounts)-1, scores.high)})
		discounts, undiscounted := d.discounts, low
		if d.tilt < 0 {
			discounts, undiscounted = discounts[len(discounts)-len(piece.cells):], piece.support().high
		}
		sum := d.dot(piece.cells, discounts)
		if d.tilt != 0 {
			sum = sum.Mul(wide.Exp(-d.tilt * float64(undiscounted-anchor)))
		}
		total = total.Add(sum)
	}
	return total
}

func (d dense[C]) allAtOnce(blocks part, keep closedRange) table {
	stride := blocks.stride()
	var sum row[C]
	if len(blocks.step) == 2 && blocks.step[0].shift == 0 {
		sum = d.binomial(blocks.count, blocks.step[0].chance, blocks.step[1].chance)
	} else {
		single := newRow[C](closedRange{0, blocks.reach() / stride})
		for _, o := range blocks.step {
			single.cells[o.shift/stride] = d.of(wide.Of(o.chance))
		}
		sum = d.power(single, blocks.count)
	}
	// The chances must add up to 1, which undoes the rounding that they have in common.
	total := dense[C]{d.algebra, sum, 0, slices.Repeat([]C{d.one}, len(d.discounts))}.sum(everything, 0)
	d.mix(sum.cells, sum.cells, sum.cells, d.of(wide.Of(1).Div(total)), d.zero)
	d.row = d.convolve(d.row, sum, stride, keep)
	return d
}

// binomial returns the distribution of the number of moves in count tries, times some factor.
func (a *algebra[C]) binomial(count int, stay, move float64) row[C] {
	mode := min(int(float64(count+1)*move), count)
	// Each side falls away from the mode by the ratio of neighbouring terms.
	side := func(from int, toward, away float64) (cells []C) {
		for term := wide.Of(1); from < count; from++ {
			term = term.Times(float64(count-from) * toward / (float64(from+1) * away))
			if a.negligible(a.of(term)) {
				break
			}
			cells = append(cells, a.of(term))
		}
		return cells
	}
	below := side(count-mode, stay, move)
	slices.Reverse(below)
	return row[C]{mode - len(below), slices.Concat(below, []C{a.one}, side(mode, move, stay))}
}

// power returns the distribution of the sum of count independent copies of a score.
func (a *algebra[C]) power(single row[C], count int) row[C] {
	if count == 1 {
		return single
	}
	half := a.power(single, count/2)
	sum := a.convolve(half, half, 1, everything)
	if count%2 == 1 {
		return a.convolve(sum, single, 1, everything)
	}
	return sum
}
