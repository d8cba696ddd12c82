package quorum

import (
	"cmp"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// A class is the blocks that have the same weights and the same chances.
type class struct {
	weight pair
	chance [choices]float64
	count  int
	// root is the direct voter of one of the blocks.
	root int
	// The class's members are those numbered from first up to end.
	first, end int
}

// An electorate is a game's independent blocks. Voters in or behind a cycle have a block of no weight that abstains.
type electorate struct {
	*scoredRule
	classes []class
	// members has what a voter carries, once for all the voters of a class who carry the same.
	members  []pair
	memberOf []int32
	// heaviestFirst orders the classes by their weight in each score.
	heaviestFirst [2][]int32
	// mostWork bounds the products for the voters of one part.
	mostWork float64
	// mayDecline is false for a crowd in one of many cases, whose errors may count for little.
	mayDecline bool
}

func chancesOf(g *model.Game, voter int) [choices]float64 {
	return [choices]float64{abstains: g.Abstain[voter], yes: g.Yes[voter], no: g.No[voter]}
}

func electorateOf(g *model.Game, r *scoredRule, mostWork float64) *electorate {
	chains := g.Chains()
	carried := chain.Carried(chains, func(voter int) (own pair) {
		for axis, s := range r.scores {
			own[axis] = math.Ldexp(s.column.Float(voter), int(s.column.Shift))
		}
		return own
	}, func(a, b pair) pair { return a.plus(b, 1) })
	// The key has the block's weights and chances, and then what the voter carries.
	const blockKey = 2 + choices
	type entry struct {
		key   [blockKey + 2]float64
		voter int32
	}
	entries := make([]entry, g.Size)
	for voter := range entries {
		weight, chance := pair{}, [choices]float64{abstains: 1}
		if root := chains.Root[voter]; root != chain.Nobody {
			weight, chance = carried[root], chancesOf(g, int(root))
		}
		entries[voter] = entry{[...]float64{weight[0], weight[1], chance[0], chance[1], chance[2], carried[voter][0], carried[voter][1]}, int32(voter)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if order := slices.Compare(b.key[:], a.key[:]); order != 0 {
			return order
		}
		return cmp.Compare(a.voter, b.voter)
	})
	e := &electorate{scoredRule: r, mostWork: mostWork, mayDecline: true, memberOf: make([]int32, g.Size)}
	for i := range entries {
		key, voter := &entries[i].key, entries[i].voter
		if i == 0 || !slices.Equal(key[:blockKey], entries[i-1].key[:blockKey]) {
			e.classes = append(e.classes, class{weight: pair(key[:2]), chance: [choices]float64(key[2:blockKey]), first: len(e.members)})
		}
		if i == 0 || *key != entries[i-1].key {
			e.members = append(e.members, carried[voter])
		}
		c := &e.classes[len(e.classes)-1]
		c.end, e.memberOf[voter] = len(e.members), int32(len(e.members)-1)
		if chains.Root[voter] == voter {
			c.count, c.root = c.count+1, int(voter)
		}
	}
	// The voters of cycles have a class without a direct voter.
	for i := range e.classes {
		e.classes[i].count = max(e.classes[i].count, 1)
	}
	e.sortClasses()
	return e
}

func (e *electorate) sortClasses() {
	for axis := range e.heaviestFirst {
		order := make([]int32, len(e.classes))
		for i := range order {
			order[i] = int32(i)
		}
		slices.SortFunc(order, func(a, b int32) int {
			return cmp.Or(cmp.Compare(e.classes[b].weight[axis], e.classes[a].weight[axis]), cmp.Compare(a, b))
		})
		e.heaviestFirst[axis] = order
	}
}

// classOf returns the number of a member's class.
func (e *electorate) classOf(member int) int {
	at, _ := slices.BinarySearchFunc(e.classes, member, func(c class, member int) int { return cmp.Compare(c.end-1, member) })
	return at
}
