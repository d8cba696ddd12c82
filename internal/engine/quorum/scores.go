package quorum

import (
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// The choices of a block, numbered as game.Vote is.
const (
	abstains = iota
	yes
	no
	choices
)

// A pair has one number for each of the two scores.
type pair [2]float64

func (p pair) dot(q pair) float64 { return p[0]*q[0] + p[1]*q[1] }

func (p pair) plus(q pair, times int) pair {
	return pair{p[0] + float64(times)*q[0], p[1] + float64(times)*q[1]}
}

// A score is a sum over the voters of their whole weight in one column, times a gain for their choice.
type score struct {
	column *rule.Column
	gain   [choices]float64
	// steps holds the thresholds of the tests on this score, ascending, between -Inf and +Inf.
	steps []float64
}

// A scoredRule is a rule whose tests all read one of two scores.
type scoredRule struct {
	scores [2]score
	// accepts has the outcome for each cell, which reaches from one step of each score up to the next.
	accepts [][]bool
	// failsInSilence says that the election in which nobody votes fails, although its cell accepts.
	failsInSilence bool
}

// largestBits keeps the squares of scores within the range of a float64.
const largestBits = 400

// scoredRuleOf returns nil unless the rule needs exactly two scores.
func scoredRuleOf(g *model.Game) *scoredRule {
	bound, r := g.Rule, new(scoredRule)
	tests, granted := bound.Tests, uint64(0)
	if onlyFailsSilence(bound) {
		tests, granted = tests[:len(tests)-1], 1<<(len(tests)-1)
		silent := passed(bound, make([]big.Int, len(bound.Columns)))
		r.failsInSilence = bound.Holds(silent|granted) && !bound.Holds(silent)
	}
	scores, isFull := r.scores[:0], g.Turnout() == rule.Full
	axes, thresholds := make([]int, len(tests)), make([]float64, len(tests))
	for i := range tests {
		column := bound.Columns[tests[i].Column]
		if column.Total.BitLen()+max(tests[i].Yes.BitLen(), tests[i].No.BitLen()) > largestBits {
			return nil
		}
		gain, threshold := linear(&tests[i], column, isFull)
		axis := slices.IndexFunc(scores, func(s score) bool { return s.column == column && s.gain == gain })
		if axis < 0 {
			if len(scores) == len(r.scores) {
				return nil
			}
			axis, scores = len(scores), append(scores, score{column, gain, []float64{math.Inf(-1), math.Inf(1)}})
		}
		axes[i], thresholds[i], scores[axis].steps = axis, threshold, append(scores[axis].steps, threshold)
	}
	if len(scores) < len(r.scores) {
		return nil
	}
	for i := range scores {
		slices.Sort(scores[i].steps)
		scores[i].steps = slices.Compact(scores[i].steps)
	}
	for _, first := range scores[0].steps[:len(scores[0].steps)-1] {
		var row []bool
		for _, second := range scores[1].steps[:len(scores[1].steps)-1] {
			met := granted
			for i := range tests {
				if (pair{first, second})[axes[i]] >= thresholds[i] {
					met |= 1 << i
				}
			}
			row = append(row, bound.Holds(met))
		}
		r.accepts = append(r.accepts, row)
	}
	return r
}

// linear writes a test as a score and its threshold. Where all weight is cast, the yes weight is score enough,
// and has no gaps between its values.
func linear(test *rule.Test, column *rule.Column, isFull bool) (gain [choices]float64, threshold float64) {
	least := test.Least
	gain[yes], gain[no] = test.Rough.Yes, test.Rough.No
	if isFull {
		// Yes Y + No (Total - Y) >= Least, and the ceiling of a/b is minus the floor of -a/b.
		least = new(big.Int).Mul(test.No, column.Total)
		least.Sub(least, test.Least)
		if slope := new(big.Int).Sub(test.Yes, test.No); slope.Sign() > 0 {
			least.Div(least, slope)
			gain = [choices]float64{yes: 1}
		} else {
			gain = [choices]float64{}
		}
		least.Neg(least)
	}
	threshold, _ = least.Float64()
	return gain, threshold
}

// passed marks the tests that hold when nobody votes yes, for the given no weight in each column.
func passed(bound *rule.Bound, against []big.Int) (met uint64) {
	for i := range bound.Tests {
		if test := &bound.Tests[i]; test.Holds(new(big.Int), &against[test.Column]) {
			met |= 1 << i
		}
	}
	return met
}

// onlyFailsSilence reports whether the last test asks for some yes weight, and decides no election in which
// anybody votes. No power then depends on it.
func onlyFailsSilence(bound *rule.Bound) bool {
	last := &bound.Tests[len(bound.Tests)-1]
	if last.Rough.Yes != 1 || last.No.Sign() != 0 || !last.Least.IsInt64() || last.Least.Int64() != 1 {
		return false
	}
	// The tests change only where the no weight passes Least/No, so the values around those stand for all.
	candidates := make([][]*big.Int, len(bound.Columns))
	for i, column := range bound.Columns {
		candidates[i] = []*big.Int{big.NewInt(1)}
		for voter := range column.Units {
			if column.IsZero(voter) {
				candidates[i] = append(candidates[i], new(big.Int))
				break
			}
		}
	}
	// Whoever weighs nothing in the last test's column could vote yes in another.
	const mostTests = 6 // bounds the combinations
	if len(bound.Columns) > 1 && len(candidates[last.Column]) > 1 || len(bound.Tests) > mostTests {
		return false
	}
	for _, test := range bound.Tests {
		for offset := int64(-1); offset <= 1 && test.No.Sign() != 0; offset++ {
			if near := new(big.Int).Quo(test.Least, test.No); near.Add(near, big.NewInt(offset)).Sign() > 0 {
				candidates[test.Column] = append(candidates[test.Column], near)
			}
		}
	}
	against := make([]big.Int, len(bound.Columns))
	var decides func(column int) bool
	decides = func(column int) bool {
		if column == len(against) {
			met := passed(bound, against)
			return bound.Holds(met) != bound.Holds(met|1<<(len(bound.Tests)-1))
		}
		return slices.ContainsFunc(candidates[column], func(weight *big.Int) bool {
			against[column].Set(weight)
			return decides(column + 1)
		})
	}
	return !decides(0)
}

// A region is the scores from low up to high. An edge has low = high on its first axis.
type region struct {
	// axes says which score is the first axis, and which the second.
	axes      [2]int
	low, high pair
}

// edges lists the stretches of the border of acceptance that a rise of one score crosses.
func (r *scoredRule) edges() (edges []region) {
	for axis := range r.scores {
		along, across := r.scores[axis].steps, r.scores[1-axis].steps
		accepts := func(i, j int) bool {
			if axis == 1 {
				i, j = j, i
			}
			return r.accepts[i][j]
		}
		for i := 1; i < len(along)-1 && r.scores[axis].gain[yes] != r.scores[axis].gain[no]; i++ {
			if low, high, found := stretch(across, func(j int) bool { return accepts(i, j) && !accepts(i-1, j) }); found {
				edges = append(edges, region{[2]int{axis, 1 - axis}, pair{along[i], low}, pair{along[i], high}})
			}
		}
	}
	return edges
}

// regions divides the scores that have the given outcome into rectangles.
func (r *scoredRule) regions(accepted bool) (regions []region) {
	along := r.scores[0].steps
	for i, row := range r.accepts {
		if low, high, found := stretch(r.scores[1].steps, func(j int) bool { return row[j] == accepted }); found {
			regions = append(regions, region{[2]int{0, 1}, pair{along[i], low}, pair{along[i+1], high}})
		}
	}
	return regions
}

// stretch returns the ends of the cells that are wanted. They are adjacent, since a rule is monotone in its tests.
func stretch(steps []float64, wanted func(cell int) bool) (low, high float64, found bool) {
	for cell := range len(steps) - 1 {
		if wanted(cell) {
			if !found {
				low = steps[cell]
			}
			high, found = steps[cell+1], true
		}
	}
	return low, high, found
}
