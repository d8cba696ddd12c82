package forest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Steering is a law of elections that differs from the game's only along the chains of some heavy voters.
// The First of them, but for the Spared heaviest, are sent away: their chain is led to an abstainer or into a cycle. Each of the others is sent
// Away, made to Follow or made to Vote with those chances, and else left alone. The zero value is the game's law.
type Steering struct {
	First, Spared      int
	Away, Follow, Vote float64
}

func (law Steering) sendsAway(rank int) bool { return law.Spared <= rank && rank < law.First }

// Steerer redraws the chains of the heavy voters, and says how much likelier a Steering makes the result.
//
// The chains are taken in turn, each up to where it meets an earlier one, so no voter chooses twice.
// The likelihood ratio of a forest is thus the product of those of the choices on the chains.
// A Steerer is not safe for concurrent use.
type Steerer struct {
	g      *model.Game
	heavy  []int32
	random *rand.Rand
	state  []visit
	// visited lists the voters on all chains so far, and gone those whose chain ended without a vote.
	visited, gone []int32
	// ratios holds the likelihood ratio of each heavy voter's chain under each way to steer it.
	ratios []struct{ away, follow, vote wide.Float }
}

type visit int8

const (
	unvisited visit = iota
	visitedFirst
	visitedLater
)

// mostExits bounds the voters of its own chain, and those of earlier ones, to whom a step may be steered.
const mostExits = 32

// NewSteerer takes the heavy voters, heaviest first.
func NewSteerer(g *model.Game, heavy []int32, random *rand.Rand) *Steerer {
	return &Steerer{
		g: g, heavy: heavy, random: random, state: make([]visit, g.Size),
		ratios: make([]struct{ away, follow, vote wide.Float }, len(heavy)),
	}
}

// IsFollowed reports whether a heavy voter's chain passed through the voter in the last forest.
func (s *Steerer) IsFollowed(voter int) bool { return s.state[voter] == visitedLater }

// Steer turns a forest that was drawn from the game's law into one of the steered law. It comes before Peel.
func (s *Steerer) Steer(f *Forest, law Steering) {
	for _, voter := range s.visited {
		s.state[voter] = unvisited
	}
	s.visited, s.gone = s.visited[:0], s.gone[:0]
	for rank, voter := range s.heavy {
		ratio, one := &s.ratios[rank], wide.Of(1)
		ratio.away, ratio.follow, ratio.vote = one, one, one
		if s.state[voter] != unvisited {
			continue
		}
		follows, votes := s.g.Delegate[voter], s.g.ChanceToVote(int(voter))
		pick := s.random.Float64()
		away := law.sendsAway(rank) || pick < law.Away
		switch {
		case away:
		case pick < law.Away+law.Follow && follows > 0:
			f.Parent[voter] = s.neighbour(voter)
		case pick >= 1-law.Vote && votes > 0:
			f.Parent[voter] = f.Sentinel(game.No)
			if s.random.Float64()*votes < s.g.Yes[voter] {
				f.Parent[voter] = f.Sentinel(game.Yes)
			}
		}
		chain := s.walk(f, voter, away)
		ratio.away = s.awayRatio(f, chain)
		ratio.follow = forcedRatio(follows, f.Parent[voter] < f.Sentinel(game.Abstain))
		ratio.vote = forcedRatio(votes, f.Parent[voter] > f.Sentinel(game.Abstain))
		if end := f.Parent[chain[len(chain)-1]]; end == f.Sentinel(game.Abstain) || slices.Contains(chain, end) || slices.Contains(latest(s.gone), end) {
			s.gone = append(s.gone, chain...)
		}
	}
}

// forcedRatio is the likelihood ratio of forcing a choice that has the given chance. An impossible one is not forced.
func forcedRatio(chance float64, happened bool) wide.Float {
	switch {
	case chance == 0:
		return wide.Of(1)
	case happened:
		return wide.Of(1).Div(wide.Of(chance))
	}
	return wide.Float{}
}

// Ratio is the chance of the last forest under a law over its chance under the game's.
func (s *Steerer) Ratio(law Steering) wide.Float {
	product, alone := wide.Of(1), wide.Of(1-law.Away-law.Follow-law.Vote)
	for rank, r := range s.ratios {
		switch {
		case law.sendsAway(rank):
			product = product.Mul(r.away)
		case rank >= law.First && law == Steering{First: law.First, Spared: law.Spared}:
			return product
		default:
			product = product.Mul(alone.Add(r.away.Times(law.Away)).Add(r.follow.Times(law.Follow)).Add(r.vote.Times(law.Vote)))
		}
	}
	return product
}

// walk returns the voters of a chain whom no earlier one visited, and redraws their choices if it is sent away.
func (s *Steerer) walk(f *Forest, voter int32, away bool) []int32 {
	first := len(s.visited)
	for mark := visitedFirst; int(voter) < s.g.Size && s.state[voter] == unvisited; mark = visitedLater {
		s.state[voter], s.visited = mark, append(s.visited, voter)
		if away {
			s.stepAway(f, s.visited[first:])
		}
		// A split follower's weight takes several ways, so their chain ends with them.
		if s.g.IsSplit(int(voter)) {
			break
		}
		voter = f.Parent[voter]
	}
	return s.visited[first:]
}

func latest(voters []int32) []int32 { return voters[max(0, len(voters)-mostExits):] }

// eachExit visits the choices by which the last voter of a chain ends it without a vote, with their chances.
func (s *Steerer) eachExit(f *Forest, chain []int32, visit func(choice int32, chance float64)) {
	voter := int(chain[len(chain)-1])
	visit(f.Sentinel(game.Abstain), s.g.Abstain[voter])
	if s.g.Delegate[voter] == 0 || s.g.IsSplit(voter) {
		return
	}
	for _, targets := range [...][]int32{latest(chain[:len(chain)-1]), latest(s.gone)} {
		for _, target := range targets {
			visit(target, arcChance(s.g, voter, int(target)))
		}
	}
}

// odds gives the game's chances that the last voter of a chain takes an exit and that they delegate,
// and the chance that a step away delegates rather than takes an exit.
func (s *Steerer) odds(f *Forest, chain []int32) (exits, delegates, goesOn float64) {
	// Where all abstain alike, a chain that ends without a vote goes on with the chance to delegate. Cycles favour
	// longer chains, hence the root. The limit keeps an exit within ten steps on average.
	const likeliest = 0.9
	s.eachExit(f, chain, func(_ int32, chance float64) { exits += chance })
	if voter := int(chain[len(chain)-1]); !s.g.IsSplit(voter) {
		delegates = s.g.Delegate[voter]
	}
	if exits == 0 {
		return 0, delegates, 1
	}
	return exits, delegates, min(math.Sqrt(delegates), likeliest)
}

func (s *Steerer) stepAway(f *Forest, chain []int32) {
	voter := chain[len(chain)-1]
	exits, delegates, goesOn := s.odds(f, chain)
	switch {
	case exits == 0 && delegates == 0:
	case s.random.Float64() < goesOn:
		f.Parent[voter] = s.neighbour(voter)
	default:
		left := s.random.Float64() * exits
		s.eachExit(f, chain, func(choice int32, chance float64) {
			if left >= 0 && chance > 0 {
				f.Parent[voter], left = choice, left-chance
			}
		})
	}
}

// awayRatio starts at the chain's end, where a vote makes it 0 at once.
func (s *Steerer) awayRatio(f *Forest, chain []int32) wide.Float {
	product := wide.Of(1)
	for ; len(chain) > 0 && product.Fraction != 0; chain = chain[:len(chain)-1] {
		exits, delegates, goesOn := s.odds(f, chain)
		if exits == 0 && delegates == 0 {
			continue
		}
		choice, ratio := f.Parent[chain[len(chain)-1]], 0.0
		if choice < f.Sentinel(game.Abstain) && delegates > 0 {
			ratio = goesOn / delegates
		}
		s.eachExit(f, chain, func(exit int32, chance float64) {
			if exit == choice && chance > 0 {
				ratio += (1 - goesOn) / exits
			}
		})
		product = product.Times(ratio)
	}
	return product
}

// neighbour draws the parent of a voter who delegates.
func (s *Steerer) neighbour(voter int32) int32 {
	parents := parentsOf(s.g, int(voter))
	if !s.g.Graph.HasUnequalArcs() || s.g.IsSplit(int(voter)) {
		return parents[s.random.IntN(len(parents))]
	}
	left := s.random.Float64()
	for position, parent := range parents {
		left -= s.g.Graph.Part(1, int(voter), position)
		if left < 0 {
			return parent
		}
	}
	return parents[len(parents)-1]
}
