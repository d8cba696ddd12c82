package exact

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// tails divides the others' elections by the fate of the proposal: it fails or passes whichever way
// the voter in question votes, or it hinges on that one vote.
type tails[Number float64 | wide.Float] struct{ fails, hinges, passes Number }

// seatingsFit reports whether a float64 can hold the chance of any one seating of the rest.
func seatingsFit(voters, rest int) bool {
	places := combin.LogGeneralizedBinomial(float64(voters), float64(min(rest, voters/2)))
	return places+float64(rest)*math.Log(3) < 1000*math.Ln2
}

// pascal holds the first columns of Pascal's triangle: pascal[k][n] is n choose k.
type pascal [][]float64

func newPascal(lastRow, lastColumn int) pascal {
	p := pascal{slices.Repeat([]float64{1}, lastRow+1)}
	for k := 1; k <= lastColumn; k++ {
		column := make([]float64, lastRow+1)
		for n := k; n <= lastRow; n++ {
			column[n] = p[k-1][n-1] + column[n-1]
		}
		p = append(p, column)
	}
	return p
}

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
	places, extra := j.choose[restCount][s.voters], j.lightest-j.bulk.weight
	s.rows = make([]seatRow, len(rest))
	for i, row := range rest {
		yes, no := row.yes(), row.no()
		s.rows[i] = seatRow{
			yes: yes, no: no, cast: extra*(yes+no) + j.step*row.cast(),
			score: extra*(j.scoring.yes*yes+j.scoring.no*no) + j.step*row.ways.low,
		}
		s.rows[i].accumulate(row.ways.chances, places*j.choose[yes][restCount]*j.choose[no][restCount-yes])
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

// entry returns the first entry that adds at least the lacking score to that of entry 0.
func (r *seatRow) entry(lacking, step int) int {
	if lacking <= 0 {
		return 0
	}
	if lacking > (len(r.chances)-1)*step {
		return len(r.chances)
	}
	return int(uint32(lacking+step-1) / uint32(step))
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

// placing is a row among the elections in which a given number of the others cast a vote.
type placing struct {
	*seatRow
	// yesVoters holds the numbers of yes voters that have room for the row.
	yesVoters span
	// The score that entry 0 lacks if the voter in question votes yes and all others who cast vote no,
	// and the same if the voter votes no. Each yes voter makes up for one gain.
	lackingAtYes, lackingAtNo int
	places                    float64 // for the row's silent voters
}

func (s *seating) gain() int { return s.bulk.weight * (s.scoring.yes - s.scoring.no) }

func (s *seating) placings(cast int) iter.Seq[placing] {
	return func(yield func(placing) bool) {
		test := s.scoring
		for i := range s.rows {
			row := &s.rows[i]
			places := s.choose[s.restCount-row.yes-row.no][s.voters-cast]
			if places == 0 || row.yes+row.no > cast {
				continue
			}
			if s.byCast {
				test.least = s.leastFor[s.bulk.weight*cast+s.weight+row.cast]
			}
			lacking := test.least - row.score - s.bulk.weight*test.no*cast
			if !yield(placing{row, span{row.yes, cast - row.no + 1}, lacking - test.yes*s.weight, lacking - test.no*s.weight, places}) {
				return
			}
		}
	}
}

// open returns the numbers of yes voters below which the proposal always fails, and above which it always passes.
func (s *seating) open(cast int) span {
	gain := s.gain()
	if gain == 0 {
		return span{0, cast + 1}
	}
	needed := func(lacking int) int { return (max(0, lacking) + gain - 1) / gain }
	open := span{cast + 1, 0}
	for p := range s.placings(cast) {
		if first := max(p.yesVoters.low, needed(p.lackingAtYes-(len(p.chances)-1)*s.step)); first < p.yesVoters.high {
			open.low = min(open.low, first)
		}
		if end := min(p.yesVoters.high, max(1, needed(p.lackingAtNo))); end > p.yesVoters.low {
			open.high = max(open.high, end)
		}
	}
	return span{open.low, max(open.low, open.high)}
}

// addTails adds up the tails for each open number of yes voters.
func (s *seating) addTails(sums []tails[float64], cast int, open span) {
	gain, step := s.gain(), s.step
	for p := range s.placings(cast) {
		row, atYes, atNo, yesVoters := p.seatRow, s.choose[p.yes], s.choose[p.no], p.yesVoters.within(open)
		for yes := yesVoters.low; yes < yesVoters.high; yes++ {
			withYes, withNo := row.entry(p.lackingAtYes-gain*yes, step), len(row.chances)
			if yes > 0 {
				withNo = row.entry(p.lackingAtNo-gain*yes, step)
			}
			sum, places := &sums[yes-open.low], p.places*atYes[yes]*atNo[cast-yes]
			sum.fails += float64(places * row.below[withYes])
			sum.passes += float64(places * row.above[withNo])
			if withYes < withNo {
				sum.hinges += float64(places * row.between(withYes, withNo))
			}
		}
	}
}
