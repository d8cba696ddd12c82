package exact

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/internal/vector"
	"github.com/liquidpower/liquidpower/internal/wide"
)

// tails divides the others' elections by the fate of the proposal: it fails or passes whichever way
// the voter in question votes, or it hinges on that one vote.
type tails[Number float64 | wide.Float] struct{ fails, hinges, passes Number }

// seatingsFit reports whether a float64 can hold the chance of any one seating of the rest.
func seatingsFit(voters, rest int) bool {
	places := combin.LogGeneralizedBinomial(float64(voters), float64(min(rest, voters/2)))
	return places+float64(rest)*math.Log(3) < 1000*math.Ln2
}

// pascal holds the first columns of Pascal's triangle.
type pascal struct {
	columns int
	entries []float64
}

func newPascal(lastRow, lastColumn int) pascal {
	p := pascal{columns: lastColumn + 1, entries: make([]float64, (lastRow+1)*(lastColumn+1))}
	p.entries[0] = 1
	for n := 1; n <= lastRow; n++ {
		above, row := p.row(n-1), p.row(n)
		row[0] = 1
		for k := 1; k <= lastColumn; k++ {
			row[k] = above[k-1] + above[k]
		}
	}
	return p
}

func (p pascal) row(n int) []float64 { return p.entries[n*p.columns:][:p.columns] }

// seating finds the tails of the other voters, given how many of them end at yes and at no.
type seating struct {
	*completeJob
	voters, restCount int
	weight            int // of the voter in question
	rows              []seatRow
}

// seatRow is a row of a census, ready for looking up tails. Its chances lack the factor that counts
// the places for so many of the rest among those who end at yes, at no and at neither.
type seatRow struct {
	yes, no int
	// score is that of the first entry, and cast the weight cast. Both reckon the bulk as if it took all places.
	score, cast int
	// below[i] is the sum of chances[:i], and above[i] that of chances[i:].
	chances, below, above []float64
}

func (j *completeJob) newSeating(rest census, restCount, bulkCount, weight int) *seating {
	s := &seating{completeJob: j, voters: restCount + bulkCount, restCount: restCount, weight: weight}
	if j.err == nil {
		j.err = j.ctx.Err()
	}
	if j.err != nil {
		return s
	}
	places, extra := j.choose.row(s.voters)[restCount], j.lightest-j.bulk.weight
	s.rows = make([]seatRow, len(rest))
	for i, row := range rest {
		yes, no := row.yes(), row.no()
		s.rows[i] = seatRow{
			yes: yes, no: no, cast: extra*(yes+no) + j.step*row.cast(),
			score: extra*(j.scoring.yes*yes+j.scoring.no*no) + j.step*row.ways.low,
		}
		s.rows[i].accumulate(row.ways.chances, places*j.choose.row(restCount)[yes]*j.choose.row(restCount - yes)[no])
	}
	return s
}

func (r *seatRow) accumulate(ways []wide.Float, allWays float64) {
	width := len(ways)
	room := make([]float64, 3*width+2)
	r.chances, r.below, r.above = room[:width], room[width:2*width+1], room[2*width+1:]
	for i, count := range ways {
		r.chances[i] = count.Float64() / allWays
		r.below[i+1] = r.below[i] + r.chances[i]
	}
	for i, chance := range slices.Backward(r.chances) {
		r.above[i] = r.above[i+1] + chance
	}
}

// entry returns the first entry that adds at least the lacking score.
func (r *seatRow) entry(lacking, step int) int {
	if lacking -= r.score; lacking <= 0 {
		return 0
	}
	if lacking > (len(r.chances)-1)*step {
		return len(r.chances)
	}
	return (lacking + step - 1) / step
}

// between returns the sum of chances[from:to], as a difference of tails where that keeps its digits.
func (r *seatRow) between(from, to int) (sum float64) {
	outer, inner := r.below[to], r.below[from]
	if r.above[to] < inner {
		outer, inner = r.above[from], r.above[to]
	}
	if inner < outer*(1-0x1p-10) {
		return outer - inner
	}
	for _, chance := range r.chances[from:to] {
		sum += chance
	}
	return sum
}

func (s *seating) tails(yes, no int) (t tails[float64]) {
	test, silent := s.scoring, s.voters-yes-no
	atYes, atNo, atNeither := s.choose.row(yes), s.choose.row(no), s.choose.row(silent)
	score, cast := s.bulk.weight*(test.yes*yes+test.no*no), s.bulk.weight*(yes+no)+s.weight
	for i := range s.rows {
		row := &s.rows[i]
		if row.yes > yes {
			break
		}
		places := atYes[row.yes] * atNo[row.no] * atNeither[s.restCount-row.yes-row.no]
		if places == 0 {
			continue
		}
		if s.byCast {
			test.least = s.leastFor[cast+row.cast]
		}
		withYes, withNo := row.entry(test.least-score-test.yes*s.weight, s.step), len(row.chances)
		if yes > 0 {
			withNo = row.entry(test.least-score-test.no*s.weight, s.step)
		}
		t.fails += float64(places * row.below[withYes])
		t.passes += float64(places * row.above[withNo])
		if withYes < withNo {
			t.hinges += float64(places * row.between(withYes, withNo))
		}
	}
	return t
}

// slice holds the tails of the elections in which a given number of the others cast a vote.
type slice struct {
	cast int
	// With fewer yes voters than open holds the proposal always fails, and with more it always passes.
	open                  span
	fails, hinges, passes []wide.Float
	products              []wide.Float
}

func (l *slice) fill(s *seating, cast int) {
	l.cast = cast
	l.open.low = sort.Search(cast+1, func(yes int) bool { t := s.tails(yes, cast-yes); return t.hinges+t.passes > 0 })
	l.fails, l.hinges, l.passes = l.fails[:0], l.hinges[:0], l.passes[:0]
	for l.open.high = l.open.low; l.open.high <= cast; l.open.high++ {
		t := s.tails(l.open.high, cast-l.open.high)
		if t.fails+t.hinges == 0 {
			break
		}
		l.fails, l.hinges, l.passes = append(l.fails, wide.Of(t.fails)), append(l.hinges, wide.Of(t.hinges)), append(l.passes, wide.Of(t.passes))
	}
}

// weigh adds up the tails, each times the entries for its numbers of yes and no voters.
func (l *slice) weigh(atYes, atNo []wide.Float) tails[wide.Float] {
	t := l.weighOpen(atYes, atNo)
	t.fails = t.fails.Add(vector.WideFold(atYes[:l.open.low], atNo[l.cast+1-l.open.low:]))
	t.passes = t.passes.Add(vector.WideFold(atYes[l.open.high:l.cast+1], atNo))
	return t
}

func (l *slice) weighOpen(atYes, atNo []wide.Float) tails[wide.Float] {
	l.products = l.products[:0]
	for yes := l.open.high - 1; yes >= l.open.low; yes-- {
		l.products = append(l.products, atYes[yes].Mul(atNo[l.cast-yes]))
	}
	fold := func(tail []wide.Float) wide.Float { return vector.WideFold(tail, l.products) }
	return tails[wide.Float]{fold(l.fails), fold(l.hinges), fold(l.passes)}
}
