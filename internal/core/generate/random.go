package generate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// stream keeps a network's draws apart from those of a sampler that was given the same seed.
const stream = 0x6e6574776f726b73

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

func isChance(p float64) bool { return p >= 0 && p <= 1 }

func checkChance(p float64) error {
	if !isChance(p) {
		return problem.New("%v is not a chance", p).Hint("give one from 0 to 1")
	}
	return nil
}

func checkArcs(voters int, arcs float64) error {
	if arcs > limit.Arcs {
		return problem.New("the network would have about %.0f arcs, past the limit of %d", arcs, limit.Arcs).
			Hint("use fewer voters or fewer arcs a voter")
	}
	return checkMemory(voters, arcs)
}

// checkDegree refuses a size at which a voter cannot choose that many others.
func checkDegree(voters, others int, parameter string) error {
	if err := CheckSize(voters); err != nil {
		return err
	}
	if others < 1 || others >= voters {
		return problem.New("%s=%d does not fit %d voters", parameter, others, voters).
			Hint("%s must be at least 1 and below the number of voters", parameter)
	}
	return nil
}

func link(arcs *graph.Builder, a, b int32) {
	arcs.Add(a, b)
	arcs.Add(b, a)
}

func finish(arcs *graph.Builder, voters int) (*graph.Graph, error) {
	g, _ := arcs.Build(voters)
	return g, nil
}

// Gnp links each pair of voters both ways with the given chance or, if directed, draws each arc on its own.
func Gnp(voters int, chance float64, directed bool, seed uint64) (*graph.Graph, error) {
	if err := CheckSize(voters); err != nil {
		return nil, err
	}
	if err := checkChance(chance); err != nil {
		return nil, err
	}
	switch chance {
	case 0:
		return graph.NewEmpty(voters), nil
	case 1:
		return graph.NewComplete(voters), nil
	}
	if err := checkArcs(voters, chance*float64(voters)*float64(voters-1)); err != nil {
		return nil, err
	}
	// The number of pairs passed over before the next link is geometric, so one draw finds each link.
	random, logMiss := newRandom(seed), math.Log1p(-chance)
	// The gap to the next link is geometric, drawn by inversion. The cap keeps it within an int64.
	gap := func() int64 { return int64(min(math.Log(1-random.Float64())/logMiss, 1<<62)) }
	var arcs graph.Builder
	next := gap()
	for from := range int32(voters) {
		candidates := int64(from)
		if directed {
			candidates = int64(voters - 1)
		}
		for ; next < candidates; next += 1 + gap() {
			switch to := int32(next); {
			case !directed:
				link(&arcs, from, to)
			case to < from:
				arcs.Add(from, to)
			default:
				arcs.Add(from, to+1)
			}
		}
		next -= candidates
	}
	return finish(&arcs, voters)
}

// Preferential starts from a star of links+1 voters. Each later voter links, both ways, to that many
// earlier ones, chosen in proportion to their degrees (Barabási and Albert).
func Preferential(voters, links int, seed uint64) (*graph.Graph, error) {
	if err := checkDegree(voters, links, "m"); err != nil {
		return nil, err
	}
	if err := checkArcs(voters, 2*float64(links)*float64(voters-links)); err != nil {
		return nil, err
	}
	random := newRandom(seed)
	var arcs graph.Builder
	// A voter is in ends once for each of their links, so a uniform draw from it goes by degree.
	ends := make([]int32, 0, 2*links*(voters-links))
	for leaf := range int32(links) {
		link(&arcs, 0, leaf+1)
		ends = append(ends, 0, leaf+1)
	}
	chosenBy := slices.Repeat([]int32{-1}, voters)
	for newcomer := int32(links + 1); int(newcomer) < voters; newcomer++ {
		for earlier := len(ends); len(ends) < earlier+2*links; {
			if chosen := ends[random.IntN(earlier)]; chosenBy[chosen] != newcomer {
				chosenBy[chosen] = newcomer
				link(&arcs, newcomer, chosen)
				ends = append(ends, newcomer, chosen)
			}
		}
	}
	return finish(&arcs, voters)
}
