// Package chain resolves delegations that are known, in linear time and without recursion.
package chain

import "slices"

// Nobody is the delegate of a direct voter, and the root of a chain that runs into a cycle.
const Nobody = -1

// Chains orders delegations so that plain loops can follow them.
type Chains struct {
	Delegate []int32
	// Upward lists the voters who are on no cycle, each before their delegate.
	Upward []int32
	// Cycles are in the order of delegation, each from its first voter.
	Cycles [][]int32
	// Root is the direct voter at the end of each chain.
	Root []int32
}

// Follow peels off voters whom nobody left follows. Those who remain lie on cycles.
func Follow(voters int, delegate func(voter int) int32) *Chains {
	c := &Chains{Delegate: make([]int32, voters), Upward: make([]int32, 0, voters), Root: slices.Repeat([]int32{Nobody}, voters)}
	followers := make([]int32, voters)
	for voter := range voters {
		c.Delegate[voter] = delegate(voter)
		if c.Delegate[voter] != Nobody {
			followers[c.Delegate[voter]]++
		}
	}
	const placed = -1
	for first := range int32(voters) {
		for voter := first; voter != Nobody && followers[voter] == 0; {
			c.Upward, followers[voter] = append(c.Upward, voter), placed
			voter = c.Delegate[voter]
			if voter != Nobody {
				followers[voter]--
			}
		}
	}
	for first := range int32(voters) {
		var cycle []int32
		for voter := first; followers[voter] > 0; voter = c.Delegate[voter] {
			cycle, followers[voter] = append(cycle, voter), placed
		}
		if cycle != nil {
			c.Cycles = append(c.Cycles, cycle)
		}
	}
	for _, voter := range slices.Backward(c.Upward) {
		c.Root[voter] = voter
		if c.Delegate[voter] != Nobody {
			c.Root[voter] = c.Root[c.Delegate[voter]]
		}
	}
	return c
}

// Votes reports whether the voter's chain ends in a direct voter.
func (c *Chains) Votes(voter int) bool { return c.Root[voter] != Nobody }

// Carried returns, for each voter, the sum of own over all who would follow their direct vote.
// add must leave its operands as they are.
func Carried[Amount any](c *Chains, own func(voter int) Amount, add func(a, b Amount) Amount) []Amount {
	sums := make([]Amount, len(c.Delegate))
	for voter := range sums {
		sums[voter] = own(voter)
	}
	for _, voter := range c.Upward {
		if delegate := c.Delegate[voter]; delegate != Nobody {
			sums[delegate] = add(sums[delegate], sums[voter])
		}
	}
	// Whoever leaves a cycle to vote is followed by all the rest of it.
	for _, cycle := range c.Cycles {
		total := sums[cycle[0]]
		for _, voter := range cycle[1:] {
			total = add(total, sums[voter])
		}
		for _, voter := range cycle {
			sums[voter] = total
		}
	}
	return sums
}

// Sums is Carried for machine numbers.
func Sums[Number int64 | float64](c *Chains, own []Number) []Number {
	return Carried(c, func(voter int) Number { return own[voter] }, func(a, b Number) Number { return a + b })
}
