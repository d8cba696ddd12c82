package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// SmallWorld links each voter on a ring, both ways, to their nearest neighbours, then with the chance
// rewire moves each link's far end to a uniformly drawn stranger (Watts and Strogatz).
func SmallWorld(voters, neighbours int, rewire float64, seed uint64) (*graph.Graph, error) {
	if err := checkDegree(voters, neighbours, "k"); err != nil {
		return nil, err
	}
	if neighbours%2 != 0 {
		return nil, problem.New("k=%d is odd, but a ring has as many neighbours on either side", neighbours).Hint("use an even k")
	}
	if err := checkChance(rewire); err != nil {
		return nil, err
	}
	if err := checkArcs(voters, float64(voters)*float64(neighbours)); err != nil {
		return nil, err
	}
	r, random := newRing(int32(voters), int32(neighbours/2)), newRandom(seed)
	var arcs graph.Builder
	for voter := range r.voters {
		r.rewire(voter, rewire, random)
		for _, to := range r.owned(voter) {
			link(&arcs, voter, to)
		}
	}
	return finish(&arcs, voters)
}

// In a ring each voter owns the links to the next reach voters, and may move their far ends.
type ring struct {
	voters, reach int32
	far           []int32 // by link; link l belongs to voter l/reach
	// The links that were moved onto a voter form a list, from lastMoved[voter] through earlierMoved.
	lastMoved, earlierMoved []int32
	knownTo                 []int32 // the latest rewiring voter who is linked to this one
	strangers               []int32
}

const nobody = -1

func newRing(voters, reach int32) *ring {
	r := &ring{
		voters: voters, reach: reach,
		far:          make([]int32, voters*reach),
		earlierMoved: make([]int32, voters*reach),
		lastMoved:    slices.Repeat([]int32{nobody}, int(voters)),
		knownTo:      slices.Repeat([]int32{nobody}, int(voters)),
	}
	for voter := range voters {
		for step := range reach {
			r.far[voter*reach+step] = (voter + step + 1) % voters
		}
	}
	return r
}

func (r *ring) owned(voter int32) []int32 { return r.far[voter*r.reach:][:r.reach] }

// markKnown marks the voter and all who are linked to them, and counts those.
func (r *ring) markKnown(voter int32) (known int32) {
	mark := func(other int32) {
		r.knownTo[other] = voter
		known++
	}
	mark(voter)
	for step, to := range r.owned(voter) {
		mark(to)
		if before := (voter - int32(step) - 1 + r.voters) % r.voters; r.owned(before)[step] == voter {
			mark(before)
		}
	}
	for l := r.lastMoved[voter]; l != nobody; l = r.earlierMoved[l] {
		mark(l / r.reach)
	}
	return known
}

func (r *ring) rewire(voter int32, chance float64, random *rand.Rand) {
	known := r.markKnown(voter)
	if known == r.voters {
		return
	}
	// Drawing until a stranger turns up is slow where strangers are few, so there they are listed.
	r.strangers = r.strangers[:0]
	if known > r.voters/2 {
		for other, knownTo := range r.knownTo {
			if knownTo != voter {
				r.strangers = append(r.strangers, int32(other))
			}
		}
	}
	for l := voter * r.reach; l < (voter+1)*r.reach; l++ {
		if random.Float64() >= chance {
			continue
		}
		left, joined := r.far[l], voter
		if len(r.strangers) > 0 {
			at := random.IntN(len(r.strangers))
			joined, r.strangers[at] = r.strangers[at], left
		}
		for r.knownTo[joined] == voter {
			joined = random.Int32N(r.voters)
		}
		r.far[l], r.knownTo[joined], r.knownTo[left] = joined, voter, nobody
		r.earlierMoved[l], r.lastMoved[joined] = r.lastMoved[joined], l
	}
}
