package fourier

import (
	"math/big"

	"github.com/liquidpower/liquidpower/internal/model"
)

// chains are the delegations of a game in which none is left to chance.
type chains struct {
	delegate []int32 // -1 for a direct voter
	// order lists the voters outside cycles, each before their delegate.
	order  []int32
	cycles [][]int32
	block  []int32
	roots  []int32
	// abstainers are the voters whose chain ends in a cycle.
	abstainers []int32
}

func hasFixedDelegations(g *model.Game) bool {
	for voter, chance := range g.Delegate {
		if chance != 0 && (chance != 1 || g.Graph.OutDegree(voter) != 1) {
			return false
		}
	}
	return true
}

func chainsOf(g *model.Game) *chains {
	c := &chains{delegate: make([]int32, g.Size), block: make([]int32, g.Size), order: make([]int32, 0, g.Size)}
	waiting := make([]int32, g.Size)
	for voter := range c.delegate {
		c.delegate[voter], c.block[voter] = -1, -1
		if g.Delegate[voter] > 0 {
			c.delegate[voter] = g.Graph.Neighbours(voter)[0]
			waiting[c.delegate[voter]]++
		}
	}
	c.peel(waiting)
	for i := len(c.order) - 1; i >= 0; i-- {
		voter := c.order[i]
		if c.block[voter] = voter; c.delegate[voter] >= 0 {
			c.block[voter] = c.block[c.delegate[voter]]
		}
	}
	for voter, root := range c.block {
		if root == int32(voter) {
			c.roots = append(c.roots, root)
		} else if root < 0 {
			c.abstainers = append(c.abstainers, int32(voter))
		}
	}
	return c
}

// peel takes each voter's number of direct followers, and sets order and cycles.
func (c *chains) peel(waiting []int32) {
	for voter, followers := range waiting {
		if followers == 0 {
			c.order = append(c.order, int32(voter))
		}
	}
	for i := 0; i < len(c.order); i++ {
		if next := c.delegate[c.order[i]]; next >= 0 {
			if waiting[next]--; waiting[next] == 0 {
				c.order = append(c.order, next)
			}
		}
	}
	for first := range waiting {
		var cycle []int32
		for voter := int32(first); waiting[voter] > 0; voter = c.delegate[voter] {
			cycle, waiting[voter] = append(cycle, voter), 0
		}
		if cycle != nil {
			c.cycles = append(c.cycles, cycle)
		}
	}
}

// carry turns each voter's weight into what they carry. Add must leave its operands as they are.
func carry[Weight any](c *chains, weights []Weight, add func(a, b Weight) Weight) []Weight {
	for _, voter := range c.order {
		if next := c.delegate[voter]; next >= 0 {
			weights[next] = add(weights[next], weights[voter])
		}
	}
	for _, cycle := range c.cycles {
		whole := weights[cycle[0]]
		for _, voter := range cycle[1:] {
			whole = add(whole, weights[voter])
		}
		for _, voter := range cycle {
			weights[voter] = whole
		}
	}
	return weights
}

func sum[Number int64 | float64](a, b Number) Number { return a + b }

func bigSum(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
