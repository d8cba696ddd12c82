package classic

import (
	"cmp"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// kind is all that tells blocks apart. A block is a voter who does not delegate, with all followers.
type kind struct {
	points
	behaviour int // a place in scoring.behaviours
}

// class is the blocks of one kind.
type class struct {
	kind
	count int
}

// offset is added to each of a block's outcomes, so that none lowers the score.
func (p points) offset() int { return max(-p.no, 0) }

// span is the most that any choice of a block adds to the score, whether or not it has a chance.
func (p points) span() int { return max(p.yes, p.no) + p.offset() }

// swing is a pair of amounts to add to the score of the other blocks. It counts when the first
// passes the proposal and the second does not.
type swing struct{ ifYes, ifNo int }

// role is shared by the voters who carry the same points in blocks of one class, and so have one power.
type role struct {
	class int
	// swings depend on the choice of the block's own voter, whom the rest of the block still follows.
	swings [choices]swing
}

// outside is the class of voters whose chain runs into a cycle. It adds nothing to the score, so any
// behaviour suits it.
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
	behaviours []behaviour
	leans      bool    // whether some block's yes and no differ in chance
	classes    []class // by rising points
	roles      []role
	roleOf     []int32 // by voter
	blocks     int     // that can change the score
	reach      int     // the highest score
	// plain means a weighted game: blocks of one voter each, who votes yes or no, and a quota.
	plain bool
}

// newScoring reports whether the game's scores can index a table.
func newScoring(g *model.Game) (*scoring, bool) {
	if slices.ContainsFunc(g.Rule.Columns, func(c *rule.Column) bool { return c.UnitTotal > maxScore }) {
		return nil, false
	}
	s, f, ok := &scoring{}, g.Chains(), false
	s.scale, ok = newScale(g, f)
	if !ok {
		return nil, false
	}
	s.plain = s.lowering != nil && !g.Delegates()
	carried := s.carriedPoints(g, f)
	behaviours, placeOf := distinctBehaviours(g)
	s.behaviours, s.leans = behaviours, slices.ContainsFunc(behaviours, behaviour.leans)
	s.addRoles(g, f, carried, placeOf, s.addClasses(f, carried, placeOf))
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

func (s *scoring) addClasses(f *chain.Chains, carried func(voter int) points, behaviourOf []int32) (classOf map[kind]int) {
	counts := map[kind]int{}
	var streak class // spares the map a visit for each of many equal voters
	for voter, delegate := range f.Delegate {
		if delegate != chain.Nobody {
			continue
		}
		if block := (kind{carried(voter), int(behaviourOf[voter])}); block != streak.kind {
			counts[streak.kind] += streak.count
			streak = class{kind: block}
		}
		streak.count++
	}
	counts[streak.kind] += streak.count
	maps.DeleteFunc(counts, func(_ kind, count int) bool { return count == 0 })
	rising := func(a, b kind) int {
		return cmp.Or(cmp.Compare(a.yes, b.yes), cmp.Compare(b.no, a.no), cmp.Compare(a.behaviour, b.behaviour))
	}
	s.classes, classOf = []class{outside: {count: 1}}, map[kind]int{}
	for _, block := range slices.SortedFunc(maps.Keys(counts), rising) {
		count := counts[block]
		classOf[block], s.classes = len(s.classes), append(s.classes, class{block, count})
		s.least += count * block.offset()
		s.reach += count * block.span()
		if block.points != (points{}) {
			s.blocks += count
		}
	}
	return classOf
}

func (s *scoring) addRoles(g *model.Game, f *chain.Chains, carried func(voter int) points, behaviourOf []int32, classOf map[kind]int) {
	const beyond = 2 * maxScore // exceeds every score and quota
	always := func(w swing) role { return role{outside, [choices]swing{w, w, w}} }
	s.roles = []role{acceptRole: always(swing{0, -beyond}), rejectRole: always(swing{beyond, 0})}
	type place struct {
		own   points
		block kind
		votes bool
	}
	known := map[place]int32{}
	var previous place
	s.roleOf = make([]int32, len(f.Delegate))
	for voter := range s.roleOf {
		at := place{own: carried(voter), votes: f.Votes(voter)}
		if at.votes {
			at.block = kind{carried(int(f.Root[voter])), int(behaviourOf[f.Root[voter]])}
		}
		if g.IsAssumed(voter) {
			at.own = points{} // With no choice left, the voter swings nothing.
		}
		if voter > 0 && at == previous {
			s.roleOf[voter] = s.roleOf[voter-1]
			continue
		}
		previous = at
		if known[at] == 0 {
			known[at] = int32(len(s.roles))
			if at.votes {
				s.roles = append(s.roles, s.roleInBlock(at.own, at.block.points, classOf[at.block]))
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

// oddsOf gives the odds of a class under a coin.
func (s *scoring) oddsOf(class int, toss coin) odds {
	return s.behaviours[s.classes[class].behaviour].under(toss)
}

// parts gives the blocks of each class.
func (s *scoring) parts(toss coin) []part {
	parts, outcomes := make([]part, len(s.classes)), make([]outcome, choices*len(s.classes))
	for i, c := range s.classes {
		merged, chances := step(outcomes[choices*i:choices*i]), s.oddsOf(i, toss)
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
