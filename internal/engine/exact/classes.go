package exact

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

const (
	// mostClasses and mostScore lie far beyond what an engine could afford. They keep Cost quick and sums in range.
	mostClasses = 50_000
	mostScore   = 1 << 30
)

// scoring is a test in small numbers: it holds when yes*Y + no*N >= least, for the weights Y and N
// that vote yes and no.
type scoring struct{ yes, no, least int }

func scoringOf(test *rule.Test, total int64) (scoring, bool) {
	if test.Rough.Slack > 0 || (math.Abs(test.Rough.Yes)+math.Abs(test.Rough.No))*float64(total) > mostScore {
		return scoring{}, false
	}
	return scoring{int(test.Yes.Int64()), int(test.No.Int64()), int(max(-2*mostScore, min(test.Least.Int64(), 2*mostScore)))}, true
}

// weightsFitTable reports whether the weights of a rule on one column can index a table.
func weightsFitTable(g *model.Game) bool {
	return g.Rule.Columns[0].UnitTotal <= mostScore && g.Rule.Columns[0].Shift == 0
}

// byYesAlone reports whether the rule ignores the difference between no and abstention.
func byYesAlone(bound *rule.Bound) bool {
	return !slices.ContainsFunc(bound.Tests, func(test rule.Test) bool { return test.No.Sign() != 0 })
}

// fullTurnout is the rule as it stands when everyone votes.
func fullTurnout(bound *rule.Bound) scoring {
	return scoring{yes: 1, least: leastYes(bound, int(bound.Columns[0].UnitTotal))}
}

func leastYes(bound *rule.Bound, cast int) int {
	return int(bound.Threshold(big.NewInt(int64(cast))).Int64())
}

// exponentsFit reports whether the game's least likely election stays in the range of the wide kernels.
func exponentsFit(g *model.Game) bool { return rarityInBits(g) < vector.WideExponent }

// rarityInBits bounds the size of the binary logarithm of any election's chance. No voter's choice
// is less likely than least/n, and a factor of 2 is to spare.
func rarityInBits(g *model.Game) float64 {
	least := 1 / float64(g.Size)
	for _, chances := range [][]float64{g.Yes, g.No, g.Abstain, g.Delegate} {
		for _, chance := range chances {
			if chance > 0 {
				least = min(least, chance)
			}
		}
	}
	for voter := 0; g.Graph.HasUnequalArcs() && voter < g.Size; voter++ {
		for position := range g.Graph.OutDegree(voter) {
			if chance := g.ArcChance(voter, position); chance > 0 {
				least = min(least, chance)
			}
		}
	}
	return float64(g.Size) * (math.Log2(2*float64(g.Size)) - math.Log2(least))
}

// kind is all that tells voters apart in a proxy or complete network.
type kind struct {
	weight int
	behaviour
	hasNeighbours bool
}

// behaviour holds a voter's chances.
type behaviour struct {
	delegate, abstain, yes, no float64
	assumed                    bool
}

func behaviourOf(g *model.Game, voter int) behaviour {
	return behaviour{g.Delegate[voter], g.Abstain[voter], g.Yes[voter], g.No[voter], g.IsAssumed(voter)}
}

// behaveAlike reports whether the voters of all the classes have the same chances.
func behaveAlike(classes []class) bool {
	return !slices.ContainsFunc(classes, func(c class) bool { return c.behaviour != classes[0].behaviour })
}

// class holds the voters of one kind.
type class struct {
	kind
	index, count int
	member       int
}

// electorate sorts the voters into classes, by descending weight.
type electorate struct {
	g       *model.Game
	classes []class
	// classOf has the index of each voter's class.
	classOf []int32
}

func classify(g *model.Game, weights []int64) (*electorate, bool) {
	e, seen := &electorate{g: g, classOf: make([]int32, g.Size)}, map[kind]int{}
	at := 0 // spares the map a visit for each of many equal voters
	for voter := range g.Size {
		kind := kind{int(weights[voter]), behaviourOf(g, voter), g.Graph.OutDegree(voter) > 0}
		if voter == 0 || kind != e.classes[at].kind {
			var known bool
			at, known = seen[kind]
			if !known {
				at = len(e.classes)
				if at == mostClasses {
					return nil, false
				}
				seen[kind], e.classes = at, append(e.classes, class{kind: kind, index: at, member: voter})
			}
		}
		e.classes[at].count++
		e.classOf[voter] = int32(at)
	}
	slices.SortStableFunc(e.classes, func(a, b class) int { return cmp.Compare(b.weight, a.weight) })
	sorted := make([]int32, len(e.classes))
	for at, c := range e.classes {
		sorted[c.index], e.classes[at].index = int32(at), at
	}
	for voter, unsorted := range e.classOf {
		e.classOf[voter] = sorted[unsorted]
	}
	return e, true
}

func weightOf(classes []class) (weight int) {
	for _, c := range classes {
		weight += c.count * c.weight
	}
	return weight
}

func headsOf(classes []class) (heads int) {
	for _, c := range classes {
		heads += c.count
	}
	return heads
}

// joiner adds count voters of a class to a state that it must not change. pending is the weight of
// those who will still be missing.
type joiner[State any] func(state State, c class, count, pending int) State

// all joins every voter of the classes; outside is the weight of those in none of them.
func (join joiner[State]) all(state State, classes []class, outside int) State {
	pending := outside + weightOf(classes)
	for _, c := range classes {
		pending -= c.count * c.weight
		state = join(state, c, c.count, pending)
	}
	return state
}

// leaveEachOut visits, for each class, the state joined by everyone but one of its voters. It halves the
// classes, and recurses into each half with the other half joined. So a voter joins only log2(classes)
// times, and never has to be divided out.
func (join joiner[State]) leaveEachOut(state State, classes []class, visit func(class, State)) {
	switch len(classes) {
	case 0:
	case 1:
		c := classes[0]
		visit(c, join(state, c, c.count-1, c.weight))
	default:
		front, back := classes[:len(classes)/2], classes[len(classes)/2:]
		join.leaveEachOut(join.all(state, back, weightOf(front)), front, visit)
		join.leaveEachOut(join.all(state, front, weightOf(back)), back, visit)
	}
}

// raised returns base^exponent, with 0^0 = 1.
func raised(base float64, exponent int) wide.Float {
	result := one
	for square := wide.Of(base); exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			result = result.Mul(square)
		}
		square = square.Mul(square)
	}
	return result
}
