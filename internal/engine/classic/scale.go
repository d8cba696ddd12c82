package classic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// points is what a yes and what a no add to the score. An abstention adds nothing.
type points struct{ yes, no int }

// scale turns the votes into one whole score that settles the outcome.
type scale struct {
	rates []points // for a unit of each column
	// Either the proposal passes from a score of least on, or the score numbers the cells of a grid.
	least int
	grid  *grid
	// lowering gives how far least falls when some more weight is cast. It is set where the score
	// leaves out the no votes.
	lowering func(weight int) int
}

// newScale picks the smallest scale that suits the rule, and reports whether any can index a table.
func newScale(g *model.Game, f *chain.Chains) (scale, bool) {
	abstains := g.Abstains()
	if !abstains && g.Rule.OnOneColumn() {
		if s, ok := yesWeightScale(g.Rule, f); ok {
			return s, true
		}
	}
	if abstains && len(g.Rule.Tests) == 1 {
		if s, ok := singleTestScale(&g.Rule.Tests[0], g.Rule.Columns[0]); ok {
			return s, true
		}
	}
	return gridScale(g.Rule, abstains || len(f.Cycles) > 0)
}

func yesWeightScale(bound *rule.Bound, f *chain.Chains) (scale, bool) {
	quotaAt := func(cast int) int { return int(bound.Threshold(big.NewInt(int64(cast))).Int64()) }
	weights, cast := bound.Columns[0].Units, 0
	for voter, weight := range weights {
		if f.Votes(voter) {
			cast += int(weight)
		}
	}
	least := quotaAt(cast)
	// A quota of 0 would need a head count, to see that somebody votes yes.
	needsHeads := least == 0
	if len(bound.Columns) > 1 && len(f.Cycles) > 0 {
		for voter, carried := range chain.Sums(f, weights) {
			needsHeads = needsHeads || !f.Votes(voter) && quotaAt(cast+int(carried)) == 0
		}
	}
	lowering := func(weight int) int { return least - quotaAt(cast+weight) }
	return scale{rates: []points{{1, 0}}, least: least, lowering: lowering}, !needsHeads
}

func singleTestScale(test *rule.Test, column *rule.Column) (scale, bool) {
	rough := test.Rough
	if (rough.Yes-min(rough.No, 0))*float64(column.UnitTotal) > maxScore || rough.Slack > 0 {
		return scale{}, false
	}
	return scale{rates: []points{{int(rough.Yes), int(rough.No)}}, least: int(rough.Least)}, true
}

// grid numbers every combination of the yes weights, and of the no weights that matter.
type grid struct {
	bound *rule.Bound
	rates []points // the no rate is 0 where the no weight is the rest, or does not matter
	size  int
}

func gridScale(bound *rule.Bound, turnoutVaries bool) (scale, bool) {
	order := make([]int, len(bound.Columns))
	for i := range order {
		order[i] = i
	}
	// With the largest column as the leading digit, light voters move the score least.
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(bound.Columns[a].UnitTotal, bound.Columns[b].UnitTotal) })
	g := &grid{bound: bound, rates: make([]points, len(order)), size: 1}
	addDigit := func(column int) (rate int) {
		rate = g.size
		g.size = int(min(int64(g.size)*(bound.Columns[column].UnitTotal+1), maxScore+1))
		return rate
	}
	for _, column := range order {
		countsNo := func(test rule.Test) bool { return test.Column == column && test.No.Sign() != 0 }
		if turnoutVaries && slices.ContainsFunc(bound.Tests, countsNo) {
			g.rates[column].no = addDigit(column)
		}
		g.rates[column].yes = addDigit(column)
	}
	return scale{rates: g.rates, grid: g}, g.size <= maxScore
}

// verdicts decides every cell.
func (g *grid) verdicts(m *meter) []bool {
	passes := make([]bool, g.size)
	yes, no := make([]int64, len(g.rates)), make([]int64, len(g.rates))
	for score := range passes {
		for i, rate := range g.rates {
			total := g.bound.Columns[i].UnitTotal
			yes[i] = int64(score/rate.yes) % (total + 1)
			no[i] = total - yes[i]
			if rate.no > 0 {
				no[i] = int64(score/rate.no) % (total + 1)
			}
		}
		var sure bool
		passes[score], sure = g.bound.Decide(yes, no)
		if !sure {
			passes[score] = g.bound.Accepts(bigs(yes), bigs(no))
		}
		if score%chunkCells == 0 {
			m.spend(chunkCells * workPerVerdict)
			if m.cancelled() {
				break
			}
		}
	}
	return passes
}

// workPerVerdict is the work of splitting a score into its digits and applying the rule.
const workPerVerdict = 150

func bigs(values []int64) []*big.Int {
	converted := make([]*big.Int, len(values))
	for i, value := range values {
		converted[i] = big.NewInt(value)
	}
	return converted
}
