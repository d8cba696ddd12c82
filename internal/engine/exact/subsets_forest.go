package exact

import (
	"iter"
	"math/bits"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// mostInSet bounds the games that the subsets engine takes: its tables have an entry for every set,
// and take 4 GiB at this size.
const mostInSet = 26

// set has one bit for each voter.
type set uint32

func only(voter int) set { return 1 << voter }

func (s set) has(voter int) bool { return s&only(voter) != 0 }

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; s != 0 && yield(bits.TrailingZeros32(uint32(s))); s &= s - 1 {
		}
	}
}

func (s set) subsets() iter.Seq[set] {
	return func(yield func(set) bool) {
		for part := set(0); yield(part) && part != s; part = (part - s) & s {
		}
	}
}

// choices holds what each voter of a small game may do.
type choices struct {
	g          *model.Game
	everyone   set
	neighbours [mostInSet]set
	// arc holds the chance of each voter to delegate to each other. A row has room for any bit of a set.
	arc [mostInSet][32]float64
}

func newChoices(g *model.Game) *choices {
	c := &choices{g: g, everyone: only(g.Size) - 1}
	for from, chance := range g.Delegate {
		for position, to := range g.Graph.Neighbours(from) {
			if chance > 0 {
				c.neighbours[from] |= only(int(to))
				c.arc[from][to] = g.ArcChance(from, position)
			}
		}
	}
	return c
}

// into is the chance that the voter delegates to a member of s.
func (c *choices) into(voter int, s set) (chance float64) {
	s &= c.neighbours[voter]
	if !c.g.Graph.HasUnequalArcs() {
		return c.arc[voter][bits.TrailingZeros32(uint32(s))&31] * float64(bits.OnesCount32(uint32(s)))
	}
	for ; s != 0; s &= s - 1 {
		chance += c.arc[voter][bits.TrailingZeros32(uint32(s))]
	}
	return chance
}

// directVotes holds each voter's chance to cast one given vote directly.
type directVotes [mostInSet]float64

// noVotes leaves every voter to follow another.
var noVotes directVotes

func directVotesUnder(g *model.Game, c coin) (yes, no *directVotes) {
	yes, no = new(directVotes), new(directVotes)
	for voter := range g.Size {
		yes[voter], no[voter] = c.votes(g, voter)
	}
	return yes, no
}

// silent is the chance that each member abstains or delegates to a member, so that none of them votes.
func (c *choices) silent(s set) float64 {
	chance := 1.0
	for voter := range s.members() {
		chance *= c.g.Abstain[voter] + c.into(voter, s)
	}
	return chance
}

// maybeSilent returns the voters who have a chance to end without a vote.
func (c *choices) maybeSilent() set {
	s := c.everyone
	for range c.g.Size {
		for voter := range s.members() {
			if c.g.Abstain[voter] == 0 && c.neighbours[voter]&s == 0 {
				s &^= only(voter)
			}
		}
	}
	return s
}

// followers returns the members of s who have a path to the voter inside s, the voter included.
func (c *choices) followers(voter int, s set) set {
	for found, before := only(voter), set(0); ; {
		before = found
		for other := range (s &^ found).members() {
			if c.neighbours[other]&found != 0 {
				found |= only(other)
			}
		}
		if found == before {
			return found
		}
	}
}

// transitions holds the chances among some voters: to[i][0] for i to vote, and to[i][1+j] to reach j.
type transitions struct {
	size  int
	voter [mostInSet]int
	to    [mostInSet][mostInSet + 1]float64
}

// eliminate takes out the last voters until size are left, and returns the product of the pivots.
//
// By the matrix-forest theorem the chance that all of a set end at its own direct votes is a
// determinant. Each pivot is found as the sum of what leaves the voter (Grassmann, Taksar and Heyman,
// 1985), so nothing is subtracted, and an impossible forest gets exactly 0.
func (f *transitions) eliminate(size int) float64 {
	product := 1.0
	for f.size > size {
		f.size--
		last := f.size
		onward, pivot := f.to[last][:last+1], 0.0
		for _, chance := range onward {
			pivot += chance
		}
		if pivot == 0 {
			return 0
		}
		product *= pivot
		for j := range onward {
			onward[j] /= pivot
		}
		for i := range last {
			through, row := f.to[i][last+1], f.to[i][:len(onward)]
			if through == 0 {
				continue
			}
			for j, chance := range onward {
				row[j] += float64(through * chance)
			}
		}
	}
	return product
}

// rotateFrom copies source, moving its voters from first on to the front.
func (f *transitions) rotateFrom(source *transitions, first int) {
	f.size = source.size
	moved := f.size - first
	for i := range f.size {
		from := i + first
		if i >= moved {
			from = i - moved
		}
		f.voter[i], f.to[i][0] = source.voter[from], source.to[from][0]
		copy(f.to[i][1:], source.to[from][1+first:1+f.size])
		copy(f.to[i][1+moved:], source.to[from][1:1+first])
	}
}

// forestSolver finds the chances of forests. It is not safe for concurrent use.
type forestSolver struct {
	*choices
	// There is one for the whole set, and one for each of the five halvings of mostInSet voters.
	levels [6]transitions
}

// load lists the members of front first.
func (f *forestSolver) load(front, back set, votes *directVotes) *transitions {
	m := &f.levels[0]
	m.size = 0
	for _, s := range [...]set{front, back} {
		for voter := range s.members() {
			m.voter[m.size] = voter
			m.size++
		}
	}
	voters := m.voter[:m.size]
	for i, voter := range voters {
		m.to[i][0] = votes[voter]
		row, arcs := m.to[i][1:][:len(voters)], &f.arc[voter]
		for j, other := range voters {
			row[j] = arcs[other&31] // The mask spares a range check.
		}
	}
	return m
}

// forestChance is the chance that all of s end at one given vote, cast inside s.
func (f *forestSolver) forestChance(s set, votes *directVotes) float64 {
	return f.load(0, s, votes).eliminate(0)
}

// rootedAt is the same chance, given that the member votes that way. With noVotes all follow that member.
func (f *forestSolver) rootedAt(voter int, s set, votes *directVotes) float64 {
	return f.load(only(voter), s&^only(voter), votes).eliminate(1)
}

// rootedAtEach sets chances[voter] to rootedAt(voter, s, votes) for each member, and the rest to 0.
func (f *forestSolver) rootedAtEach(chances *[mostInSet]float64, s set, votes *directVotes) {
	clear(chances[:])
	if s != 0 {
		f.load(0, s, votes)
		f.halve(chances, 0, 1)
	}
}

// halve eliminates one half of the voters to find the minors of the other, and then the reverse, so that
// all members cost little more than one.
func (f *forestSolver) halve(chances *[mostInSet]float64, depth int, product float64) {
	m := &f.levels[depth]
	for m.size > 1 && product > 0 {
		half, other := m.size/2, &f.levels[depth+1]
		other.rotateFrom(m, m.size-half)
		f.halve(chances, depth+1, product*other.eliminate(half))
		product *= m.eliminate(m.size - half)
	}
	if product > 0 {
		chances[m.voter[0]] = product
	}
}
