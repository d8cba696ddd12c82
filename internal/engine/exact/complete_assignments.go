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

// assignmentsFit reports whether a float64 can hold the chance of any one assignment of the rest.
// There are C(voters, rest) places for them and 3^rest ways to end, and a float64 ends near 2^-1022.
func assignmentsFit(voters, rest int) bool {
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

// assignments finds the tails over all ways to assign the other voters to yes, no and neither, given how
// many end at each.
type assignments struct {
	*completeJob
	voters, restCount int
	weight            int // of the voter in question
	rows              []tailRow
}

// tailRow is a row of partitionCounts, ready for looking up tails. Its chances lack the factor that
// counts the places for so many of the rest among those who end at yes, at no and at neither.
type tailRow struct {
	yes, no int
	// score is that of the first entry, and cast the weight cast. Both hold only the excess over what the
	// same voters would bring if each had the weight of the largest class.
	score, cast int
	// below[i] is the sum of chances[:i], and above[i] that of chances[i:].
	chances, below, above []float64
}

func (j *completeJob) newAssignments(rest partitionCounts, restCount, largestCount, weight int) *assignments {
	s := &assignments{completeJob: j, voters: restCount + largestCount, restCount: restCount, weight: weight}
	if j.err == nil {
		j.err = j.ctx.Err()
	}
	if j.err != nil {
		return s
	}
	places, extra := j.choose[restCount][s.voters], j.lightest-j.largest.weight
	s.rows = make([]tailRow, len(rest))
	for i, row := range rest {
		yes, no := row.yes(), row.no()
		s.rows[i] = tailRow{
			yes: yes, no: no, cast: extra*(yes+no) + j.step*row.cast(),
			score: extra*(j.scoring.yes*yes+j.scoring.no*no) + j.step*row.ways.low,
		}
		s.rows[i].accumulate(row.ways.chances, places*j.choose[yes][restCount]*j.choose[no][restCount-yes])
	}
	return s
}

func (r *tailRow) accumulate(ways []wide.Float, allWays float64) {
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
func (r *tailRow) entry(lacking, step int) int {
	if lacking <= 0 {
		return 0
	}
	if lacking > (len(r.chances)-1)*step {
		return len(r.chances)
	}
	return int(uint32(lacking+step-1) / uint32(step))
}

// between returns the sum of chances[from:to], as a difference of tails where that keeps its digits.
func (r *tailRow) between(from, to int) (sum float64) {
	outer, inner := r.below[to], r.below[from]
	if r.above[to] < inner {
		outer, inner = r.above[from], r.above[to]
	}
	const leastDifference = 0x1p-10 // of the larger tail, so that at most 10 bits are lost
	if inner < outer*(1-leastDifference) {
		return outer - inner
	}
	for _, chance := range r.chances[from:to] {
		sum += chance
	}
	return sum
}

// rowAtTurnout is a row among the elections in which a given number of the others cast a vote.
type rowAtTurnout struct {
	*tailRow
	// yesVoters holds the numbers of yes voters that have room for the row.
	yesVoters halfOpenRange
	// The score that entry 0 lacks if the voter in question votes yes and all others who cast vote no,
	// and the same if the voter votes no. Each yes voter makes up for one gain.
	lackingAtYes, lackingAtNo int
	places                    float64 // for the row's silent voters
}

// gain is what the score rises by when a voter of the largest class ends at yes rather than at no.
func (s *assignments) gain() int { return s.largest.weight * (s.scoring.yes - s.scoring.no) }

func (s *assignments) rowsAt(cast int) iter.Seq[rowAtTurnout] {
	return func(yield func(rowAtTurnout) bool) {
		test := s.scoring
		for i := range s.rows {
			row := &s.rows[i]
			places := s.choose[s.restCount-row.yes-row.no][s.voters-cast]
			if places == 0 || row.yes+row.no > cast {
				continue
			}
			if s.byCast {
				test.least = s.leastFor[s.largest.weight*cast+s.weight+row.cast]
			}
			lacking := test.least - row.score - s.largest.weight*test.no*cast
			if !yield(rowAtTurnout{row, halfOpenRange{row.yes, cast - row.no + 1}, lacking - test.yes*s.weight, lacking - test.no*s.weight, places}) {
				return
			}
		}
	}
}

// open returns the numbers of yes voters below which the proposal always fails, and above which it always passes.
func (s *assignments) open(cast int) halfOpenRange {
	gain := s.gain()
	if gain == 0 {
		return halfOpenRange{0, cast + 1}
	}
	needed := func(lacking int) int { return (max(0, lacking) + gain - 1) / gain }
	open := halfOpenRange{cast + 1, 0}
	for p := range s.rowsAt(cast) {
		if first := max(p.yesVoters.low, needed(p.lackingAtYes-(len(p.chances)-1)*s.step)); first < p.yesVoters.high {
			open.low = min(open.low, first)
		}
		if end := min(p.yesVoters.high, max(1, needed(p.lackingAtNo))); end > p.yesVoters.low {
			open.high = max(open.high, end)
		}
	}
	return halfOpenRange{open.low, max(open.low, open.high)}
}

// addTails adds up the tails for each open number of yes voters.
func (s *assignments) addTails(sums []tails[float64], cast int, open halfOpenRange) {
	gain, step := s.gain(), s.step
	for p := range s.rowsAt(cast) {
		row, atYes, atNo, yesVoters := p.tailRow, s.choose[p.yes], s.choose[p.no], p.yesVoters.within(open)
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
