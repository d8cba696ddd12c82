package rule

import (
	"math/big"
	"strings"
)

// Side is where weight stands in one election. The first three are numbered as game.Vote is.
type Side uint8

const (
	Abstain Side = iota
	Yes
	No
	// Away is the side of weight that takes no ballot.
	Away
)

// Count decides one election exactly, ballots that say abstain included. It starts with all weight Away.
type Count struct {
	bound *Bound
	// margins holds Yes*Y + No*N + Abstain*A - Least for each test.
	margins    []big.Int
	yesBallots int
	gain, term big.Int
}

// NewCount returns the count of an election in which nobody has voted.
func (b *Bound) NewCount() *Count {
	c := &Count{bound: b, margins: make([]big.Int, len(b.Tests))}
	for i := range b.Tests {
		c.margins[i].Neg(b.Tests[i].Least)
	}
	return c
}

// Set makes c a copy of another count under the same rule.
func (c *Count) Set(other *Count) {
	c.yesBallots = other.yesBallots
	for i := range c.margins {
		c.margins[i].Set(&other.margins[i])
	}
}

// Recast changes one voter's own ballot. The weight that follows it is for Move.
func (c *Count) Recast(from, to Side) {
	if from == Yes {
		c.yesBallots--
	}
	if to == Yes {
		c.yesBallots++
	}
}

// Move takes a whole weight of one column from one side to another.
func (c *Count) Move(column int, weight *big.Int, from, to Side) {
	for i := range c.margins {
		if t := &c.bound.Tests[i]; t.Column == column && from != to {
			c.gain.Sub(t.coefficient(to), t.coefficient(from))
			c.margins[i].Add(&c.margins[i], c.term.Mul(&c.gain, weight))
		}
	}
}

var zero = new(big.Int)

func (t *Test) coefficient(side Side) *big.Int {
	return [...]*big.Int{Abstain: t.Abstain, Yes: t.Yes, No: t.No, Away: zero}[side]
}

// Passes counts the yes ballots itself: abstentions alone can meet a test that a priori needs a yes voter.
func (c *Count) Passes() bool {
	var passed uint64
	for i := range c.margins {
		if c.margins[i].Sign() >= 0 {
			passed |= 1 << i
		}
	}
	return c.yesBallots > 0 && c.bound.written.holds(passed)
}

// RefersToTotal reports whether some test is on a share of the total weight, and some on that of another column.
func (r Rule) RefersToTotal() (weight, others bool) {
	r.top().walk(func(c *comparison) {
		isMain := c.column == "" || strings.EqualFold(c.column, MainColumn)
		weight, others = weight || c.base == "total" && isMain, others || c.base == "total" && !isMain
	})
	return weight, others
}
