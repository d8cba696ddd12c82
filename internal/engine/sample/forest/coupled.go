package forest

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Coupled draws the game after so that, from the same Random, each voter makes the choice that Fair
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
}

// sameOptions may say no wrongly, which costs only time; it does so rather than walk unstored arcs.
func (c *coupling) sameOptions(voter int) bool {
	was := c.origin[voter]
	if c.before.Delegate[was] != c.after.Delegate[voter] || c.before.Abstain[was] != c.after.Abstain[voter] {
		return false
	}
	if c.after.Graph.Shape() != graph.Stored && c.after.Graph.OutDegree(voter) > 0 {
		return false
	}
	return slices.EqualFunc(c.before.Graph.Neighbours(was), c.after.Graph.Neighbours(voter),
		func(then, now int32) bool { return c.now[then] == now })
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
	case action < g.Delegate[voter]:
		return g.Graph.Neighbours(voter)[random.IntN(g.Graph.OutDegree(voter))]
	case action < g.Delegate[voter]+g.Abstain[voter]:
		vote = game.Abstain
	}
	return int32(Padded(g.Size)) + int32(vote)
}

func (c *coupling) chances(voter int, choice int32) (then, now float64) {
	was := c.origin[voter]
	switch vote := int(choice) - Padded(c.after.Size); {
	case vote == int(game.Abstain):
		return c.before.Abstain[was], c.after.Abstain[voter]
	case vote > 0:
		return c.before.Yes[was], c.after.Yes[voter]
	}
	return arcChance(c.before, was, c.origin[choice]), arcChance(c.after, voter, int(choice))
}

func arcChance(g *model.Game, from, to int) float64 {
	if !g.Graph.HasArc(from, to) {
		return 0
	}
	return g.Delegate[from] / float64(g.Graph.OutDegree(from))
}
