package tilt

import (
	"context"
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// Space is what all chains on one game share.
type Space struct {
	g      *model.Game
	source forest.Source
	laws   []law
	lawOf  []int32
	// logCast is the logarithm of each law's chance of yes or no.
	logCast         []float64
	abstains, fixed bool
}

// NewSpace takes a game within Scope, and the source of its untilted elections.
func NewSpace(g *model.Game, source forest.Source) *Space {
	s := &Space{g: g, source: source, abstains: g.Abstains(), fixed: g.HasFixedDelegations()}
	s.laws, s.lawOf = lawsOf(g)
	for _, law := range s.laws {
		s.logCast = append(s.logCast, logSum(law[game.Yes], law[game.No]))
	}
	return s
}

// Chain holds one election, which is peeled between calls. It is not safe for concurrent use.
type Chain struct {
	*Space
	*forest.Forest
	// fresh has only a Parent, for choices that are yet to be taken.
	fresh  forest.Forest
	draw   forest.Drawer
	random *forest.Random
	// quick serves the draws that the vector kernels cannot, and varied turns it into other laws.
	quick  rand.PCG
	varied *rand.Rand

	carried [][]int64 // by column
	hanging []int64
	kept    []bool

	roots, classOf []int32 // side by side
	classes        []class
	// The odds of the classes are those of the tilt weighed, at the level weighedAt.
	weighed   *Tilt
	weighedAt float64
}

// NewChain returns a chain that is yet to be restarted.
func (s *Space) NewChain() *Chain {
	f := forest.New(s.g)
	c := &Chain{
		Space: s, Forest: f, draw: s.source(), random: forest.NewRandom(), carried: [][]int64{f.Carried},
		kept: make([]bool, len(f.Carried)), roots: make([]int32, s.g.Size), classOf: make([]int32, s.g.Size),
	}
	c.fresh.Parent, c.varied = make([]int32, len(f.Parent)), rand.New(&c.quick)
	for range columnsOf(s.g) - 1 {
		c.carried = append(c.carried, forest.NewSums(s.g.Size))
	}
	if len(c.carried) > 1 {
		c.hanging = forest.NewSums(s.g.Size)
	}
	// Every chain of delegations that is kept ends at a sentinel, if not before.
	for sentinel := len(f.Parent); sentinel < len(c.kept); sentinel++ {
		c.kept[sentinel] = true
	}
	return c
}

// Restart moves to the random numbers of a block.
func (c *Chain) Restart(seed uint64, block int64) {
	// The tasks number the streams of untilted elections, and stay far below this.
	const purpose = 1 << 32
	c.random.Restart(seed, purpose, block)
	c.quick.Seed(c.random.Uint64(), c.random.Uint64())
}

// CarriedIn returns what each voter carries in one of the columns of a tilt's Slopes.
func (c *Chain) CarriedIn(column int) []int64 { return c.carried[column] }

// DrawUntilted starts afresh, with an election by the game's own chances.
func (c *Chain) DrawUntilted() {
	c.draw(c.random, c.Forest)
	c.peel()
	c.group()
}

func (c *Chain) peel() {
	c.Peel()
	for column := 1; column < len(c.carried); column++ {
		c.Carry(c.g.Rule.Columns[column].Units, c.carried[column], c.hanging)
	}
}

// Anneal starts afresh and reaches the full tilt in the given number of steps, at least one. It returns the
// logarithm of the weight that the elections from here on have, whose mean is Z.
func (c *Chain) Anneal(ctx context.Context, t *Tilt, steps int64) (logWeight float64, err error) {
	c.DrawUntilted()
	level := 0.0
	for step := int64(1); step <= steps; step++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		logWeight -= c.weigh(t, level)
		level = 1
		if step < steps {
			level = t.level(float64(step) / float64(steps))
		}
		logWeight += c.weigh(t, level)
		c.step(t, level)
	}
	return logWeight + t.offset, nil
}

// Step moves to the next election at the full tilt.
func (c *Chain) Step(t *Tilt) { c.step(t, 1) }

func (c *Chain) step(t *Tilt, level float64) {
	c.drawVotes(t, level)
	if c.fixed {
		c.peel()
		return
	}
	c.Settle()
	c.moveHeavy(t.Heavy)
	c.draw(c.random, &c.fresh)
	clear(c.kept[:len(c.Parent)])
	for column, slopes := range t.slopes {
		c.pin(c.g.Rule.Columns[column].Units, slopes, level)
	}
	copy(c.Parent, c.fresh.Parent)
	c.peel()
	c.group()
}

// pin puts the choices on the chains of pinned voters into fresh. A voter is pinned where an event of a
// Poisson process falls on their stretch of length x, which takes one random number for each pin and none for the others.
func (c *Chain) pin(units []int64, slopes [3]float64, level float64) {
	least := min(slopes[0], slopes[1], slopes[2])
	var rates [4]float64
	for vote, slope := range slopes {
		rates[vote] = level * (slope - least)
	}
	parent, fresh, kept, votes := c.Parent, c.fresh.Parent, c.kept, c.Vote[:len(units)]
	wait := c.varied.ExpFloat64()
	for voter, weight := range units {
		wait -= float64(rates[votes[voter]&3] * float64(weight))
		if wait >= 0 {
			continue
		}
		wait = c.varied.ExpFloat64()
		for at := int32(voter); !kept[at]; at = parent[at] {
			kept[at], fresh[at] = true, parent[at]
		}
	}
}

// moveHeavy offers each of the voters a new choice. It expects a settled forest, and changes no final vote.
func (c *Chain) moveHeavy(voters []int32) {
	if len(voters) == 0 {
		return
	}
	c.draw(c.random, &c.fresh)
	for _, voter := range voters {
		vote, old, offered := c.Vote[voter], c.Parent[voter], c.fresh.Parent[voter]
		// An abstainer who closes a cycle still abstains.
		if c.Vote[offered] == vote && (game.Vote(vote) == game.Abstain || c.endsWithout(offered, voter) && c.endsWithout(old, voter)) {
			c.Parent[voter] = offered
		}
	}
}

// endsWithout reports whether the chain from a voter or a sentinel soon ends, and does not pass the other voter.
func (c *Chain) endsWithout(from, other int32) bool {
	// The limit keeps a step linear in the voters. It holds for the move and for its reverse, so the law stays exact.
	const longest = 64
	for range longest {
		if from == other || int(from) >= len(c.Parent) {
			return from != other
		}
		from = c.Parent[from]
	}
	return false
}
