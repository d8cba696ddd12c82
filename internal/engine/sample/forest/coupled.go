package forest

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Coupled draws the game after so that, from the same Random, each voter makes the choice that Independent
// gives them in the game before as often as the two games allow. origin[i] is who voter i was before.
func Coupled(before, after *model.Game, origin []int) Source {
	c := coupling{before: before, after: after, origin: origin, now: slices.Repeat([]int32{gone}, Padded(before.Size)+sentinels)}
	for voter, was := range origin {
		c.now[was] = int32(voter)
	}
	for vote := range sentinels {
		c.now[Padded(before.Size)+vote] = int32(Padded(after.Size) + vote)
	}
	for voter := range after.Size {
		if !c.sameOptions(voter) {
			c.changed = append(c.changed, voter)
		}
	}
	if after.Graph.HasUnequalArcs() {
		c.unequal = optionsOf(after)
	}
	options := optionsOf(before)
	return func() Drawer {
		earlier := make([]int32, Padded(before.Size))
		return func(random *Random, f *Forest) {
			vector.Draw(&random.lanes, options, upTo(0.5), earlier)
			for voter, was := range origin {
				f.Parent[voter] = c.now[earlier[was]]
			}
			for _, voter := range c.changed {
				f.Parent[voter] = c.adjust(random, voter, f.Parent[voter])
			}
		}
	}
}

// gone stands for a delegation to a voter who is no longer in the game.
const gone = -1

type coupling struct {
	before, after *model.Game
	origin        []int
	now           []int32 // a choice before, as a choice after
	changed       []int
	unequal       *vector.Options // of the game after, if its arcs differ in strength
}

// sameOptions may say no wrongly, which costs only time; it does so rather than walk unstored arcs.
func (c *coupling) sameOptions(voter int) bool {
	was := c.origin[voter]
	if chancesOf(c.before, was) != chancesOf(c.after, voter) {
		return false
	}
	if c.before.IsSplit(was) || c.after.IsSplit(voter) {
		return slices.EqualFunc(parentsOf(c.before, was), parentsOf(c.after, voter), c.isSameChoice)
	}
	if c.after.Graph.Shape() != graph.Stored && c.after.Graph.OutDegree(voter) > 0 {
		return false
	}
	return slices.EqualFunc(c.before.Graph.Neighbours(was), c.after.Graph.Neighbours(voter), c.isSameChoice) &&
		slices.Equal(c.before.Graph.Strengths(was), c.after.Graph.Strengths(voter))
}

func (c *coupling) isSameChoice(then, now int32) bool { return c.now[then] == now }

func chancesOf(g *model.Game, voter int) [4]float64 {
	return [...]float64{g.Delegate[voter], g.Abstain[voter], g.Yes[voter], g.No[voter]}
}

// parentsOf lists the voters whom a voter may have for a parent.
func parentsOf(g *model.Game, voter int) []int32 {
	if g.IsSplit(voter) {
		return g.Graph.Neighbours(voter)[:1]
	}
	return g.Graph.Neighbours(voter)
}

// adjust is a maximal coupling: keep the choice with the ratio of its chances, or else draw from what
// the new chances have in excess of the old.
func (c *coupling) adjust(random *Random, voter int, choice int32) int32 {
	if choice != gone {
		if then, now := c.chances(voter, choice); random.Float64()*then < now {
			return choice
		}
	}
	for {
		choice = c.redraw(random, voter)
		if then, now := c.chances(voter, choice); random.Float64()*now >= then {
			return choice
		}
	}
}

func (c *coupling) redraw(random *Random, voter int) int32 {
	g, vote := c.after, game.Yes+game.Vote(random.IntN(2))
	switch action := random.Float64(); {
	case action < g.Delegate[voter] && c.unequal != nil:
		return c.unequal.Neighbour(voter, random.Uint32())
	case action < g.Delegate[voter]:
		parents := parentsOf(g, voter)
		return parents[random.IntN(len(parents))]
	case action < g.Delegate[voter]+g.Abstain[voter]:
		vote = game.Abstain
	case g.Yes[voter] == g.No[voter]:
		// The fair coin stands.
	case action < 1-g.No[voter]:
		vote = game.Yes
	default:
		vote = game.No
	}
	return int32(Padded(g.Size)) + int32(vote)
}

func (c *coupling) chances(voter int, choice int32) (then, now float64) {
	was := c.origin[voter]
	switch vote := int(choice) - Padded(c.after.Size); {
	case vote == int(game.Abstain):
		return c.before.Abstain[was], c.after.Abstain[voter]
	case vote == int(game.Yes):
		return c.before.Yes[was], c.after.Yes[voter]
	case vote == int(game.No):
		return c.before.No[was], c.after.No[voter]
	}
	return arcChance(c.before, was, c.origin[choice]), arcChance(c.after, voter, int(choice))
}

// arcChance is the chance that a voter has another for a parent.
func arcChance(g *model.Game, from, to int) float64 {
	// A complete graph's neighbours do not ascend, but then all arcs are equal.
	position, _ := slices.BinarySearch(g.Graph.Neighbours(from), int32(to))
	switch {
	case !g.Graph.HasArc(from, to), g.IsSplit(from) && position > 0:
		return 0
	case g.IsSplit(from):
		return g.Delegate[from]
	}
	return g.ArcChance(from, position)
}
