package classic

import (
	"cmp"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// The choices of a voter who does not delegate.
const (
	choseYes = iota
	choseNo
	choseAbstain
	choices
)

// odds gives the chance of each choice.
type odds [choices]float64

// class is the blocks that score alike. A block is a voter who does not delegate, with all followers.
type class struct {
	points
	count int
}

// offset is added to each of a block's outcomes, so that none lowers the score.
func (p points) offset() int { return max(-p.no, 0) }

// swing is a pair of amounts to add to the score of the other blocks. It counts when the first
// passes the proposal and the second does not.
type swing struct{ ifYes, ifNo int }

// role is shared by the voters who carry the same points in blocks of one class, and so have one power.
type role struct {
	class int
	// swings depend on the choice of the block's own voter, whom the rest of the block still follows.
	swings [choices]swing
}

// outside is the class of voters whose chain runs into a cycle. It adds nothing to the score.
const outside = 0

// The first two roles are no voter's: their swings count when the proposal passes, and when it fails.
const (
	acceptRole = iota
	rejectRole
	firstVoterRole
)

// scoring is a game of independent blocks, as a sum of scores from 0 up.
type scoring struct {
	scale
	abstain float64
	classes []class // by rising points
	roles   []role
	roleOf  []int32 // by voter
	blocks  int     // that can change the score
	reach   int     // the highest score
	// plain means a weighted game: blocks of one voter each, who votes yes or no, and a quota.
	plain bool
}

// newScoring reports whether the game's scores can index a table.
func newScoring(g *model.Game) (*scoring, bool) {
	if slices.ContainsFunc(g.Rule.Columns, func(c *rule.Column) bool { return c.UnitTotal > maxScore }) {
		return nil, false
	}
	if slices.Contains(g.Abstain, 1) { // A block that always abstains would have no yes outcome.
		return nil, false
	}
	f, ok := g.Chains(), false
	// Delegations are fixed, so those who delegate never abstain, and all others do so with one chance.
	s := &scoring{abstain: slices.Max(g.Abstain)}
	s.scale, ok = newScale(g, f)
	if !ok {
		return nil, false
	}
	s.plain = s.lowering != nil && !g.Delegates()
	carried := s.carriedPoints(g, f)
	s.addRoles(f, carried, s.addClasses(f, carried))
	return s, true
}

func (s *scoring) carriedPoints(g *model.Game, f *chain.Chains) func(voter int) points {
	own := func(voter int) (sum points) {
		for column, rate := range s.rates {
			units := int(g.Rule.Columns[column].Units[voter])
			sum = points{sum.yes + rate.yes*units, sum.no + rate.no*units}
		}
		return sum
	}
	if !g.Delegates() {
		return own
	}
	sums := chain.Carried(f, own, func(a, b points) points { return points{a.yes + b.yes, a.no + b.no} })
	return func(voter int) points { return sums[voter] }
}

func (s *scoring) addClasses(f *chain.Chains, carried func(voter int) points) (classOf map[points]int) {
	counts := map[points]int{}
	var streak class // spares the map a visit for each of many equal voters
	for voter, delegate := range f.Delegate {
		if delegate != chain.Nobody {
			continue
		}
		if block := carried(voter); block != streak.points {
			counts[streak.points] += streak.count
			streak = class{points: block}
		}
		streak.count++
	}
	counts[streak.points] += streak.count
	maps.DeleteFunc(counts, func(_ points, count int) bool { return count == 0 })
	rising := func(a, b points) int { return cmp.Or(cmp.Compare(a.yes, b.yes), cmp.Compare(b.no, a.no)) }
	s.classes, classOf = []class{outside: {count: 1}}, map[points]int{}
	for _, block := range slices.SortedFunc(maps.Keys(counts), rising) {
		count := counts[block]
		classOf[block], s.classes = len(s.classes), append(s.classes, class{block, count})
		s.least += count * block.offset()
		s.reach += count * (max(block.yes, block.no) + block.offset())
		if block != (points{}) {
			s.blocks += count
		}
	}
	return classOf
}

func (s *scoring) addRoles(f *chain.Chains, carried func(voter int) points, classOf map[points]int) {
	const beyond = 2 * maxScore // exceeds every score and quota
	always := func(w swing) role { return role{outside, [choices]swing{w, w, w}} }
	s.roles = []role{acceptRole: always(swing{0, -beyond}), rejectRole: always(swing{beyond, 0})}
	type place struct {
		own, block points
		votes      bool
	}
	known := map[place]int32{}
	var previous place
	s.roleOf = make([]int32, len(f.Delegate))
	for voter := range s.roleOf {
		at := place{own: carried(voter), votes: f.Votes(voter)}
		if at.votes {
			at.block = carried(int(f.Root[voter]))
		}
		if voter > 0 && at == previous {
			s.roleOf[voter] = s.roleOf[voter-1]
			continue
		}
		previous = at
		if known[at] == 0 {
			known[at] = int32(len(s.roles))
			if at.votes {
				s.roles = append(s.roles, s.roleInBlock(at.own, at.block, classOf[at.block]))
			} else {
				s.roles = append(s.roles, always(s.swingFromCycle(at.own)))
			}
		}
		s.roleOf[voter] = known[at]
	}
}

func (s *scoring) roleInBlock(own, block points, class int) role {
	r := role{class: class}
	for choice, rest := range [choices]int{choseYes: block.yes - own.yes, choseNo: block.no - own.no} {
		r.swings[choice] = swing{block.offset() + rest + own.yes, block.offset() + rest + own.no}
	}
	return r
}

func (s *scoring) swingFromCycle(own points) swing {
	if s.lowering == nil {
		return swing{own.yes, own.no}
	}
	lowering := s.lowering(own.yes)
	return swing{own.yes + lowering, lowering}
}

// voterRoles lists the roles that voters have.
func (s *scoring) voterRoles() (roles []int) {
	for r := firstVoterRole; r < len(s.roles); r++ {
		roles = append(roles, r)
	}
	return roles
}

// oddsAt gives the odds when a vote is yes with the given chance.
func (s *scoring) oddsAt(yes, no float64) odds {
	return odds{choseYes: (1 - s.abstain) * yes, choseNo: (1 - s.abstain) * no, choseAbstain: s.abstain}
}

// parts gives the blocks of each class.
func (s *scoring) parts(chances odds) []part {
	parts, outcomes := make([]part, len(s.classes)), make([]outcome, choices*len(s.classes))
	for i, c := range s.classes {
		merged := step(outcomes[choices*i : choices*i])
		for choice, shift := range [choices]int{choseYes: c.yes, choseNo: c.no} {
			shift += c.offset()
			at, found := slices.BinarySearchFunc(merged, shift, func(o outcome, shift int) int { return o.shift - shift })
			if found {
				merged[at].chance += chances[choice]
			} else if chances[choice] > 0 {
				merged = slices.Insert(merged, at, outcome{shift, chances[choice]})
			}
		}
		parts[i] = part{merged, c.count}
	}
	return parts
}

// window holds every score of the other blocks at which the swing counts.
func (s *scoring) window(w swing) closedRange {
	possible := closedRange{0, s.reach}
	switch {
	case w.ifYes == w.ifNo:
		return nothing
	case s.grid != nil:
		return possible
	}
	return possible.meet(closedRange{s.least - w.ifYes, s.least - w.ifNo - 1})
}
