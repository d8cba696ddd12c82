package forest

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Coalitions draws for the delegative measure, in which every arc is a fixed delegation. A fair coin
// puts each voter in the coalition, where they follow their delegate or, having none, vote yes.
// Everyone else votes no, and so does anyone whose chain would end in a cycle.
func Coalitions(g *model.Game) Source {
	inside := memberChoices(g)
	return func() Drawer {
		return func(random *Random, f *Forest) {
			var coins uint64
			for voter := range g.Size {
				if voter%64 == 0 {
					coins = random.Uint64()
				}
				f.Parent[voter] = [2]int32{inside[voter], f.Sentinel(game.No)}[coins&1]
				coins >>= 1
			}
		}
	}
}

func memberChoices(g *model.Game) []int32 {
	f := New(g)
	for voter := range g.Size {
		f.Parent[voter] = f.Sentinel(game.Yes)
		if g.Graph.OutDegree(voter) > 0 {
			f.Parent[voter] = g.Graph.Neighbours(voter)[0]
		}
	}
	f.Peel()
	f.Settle()
	for voter := range g.Size {
		if game.Vote(f.Vote[voter]) == game.Abstain {
			f.Parent[voter] = f.Sentinel(game.No)
		}
	}
	return f.Parent
}

// NewDelegativeJudge judges forests drawn by Coalitions. Joining the coalition turns a voter's
// followers to yes only if the voter's own chain ends there.
func NewDelegativeJudge(g *model.Game) Judge {
	unrestricted := *g
	unrestricted.MustDelegate = false
	return &delegativeJudge{plain: NewJudge(&unrestricted), inside: memberChoices(g), critical: make([]int64, Padded(g.Size))}
}

type delegativeJudge struct {
	plain    Judge
	inside   []int32
	critical []int64
}

func (j *delegativeJudge) Count(f *Forest, counts []int64) bool {
	clear(j.critical)
	accepted := j.plain.Count(f, j.critical)
	for voter, critical := range j.critical {
		if critical != 0 && game.Vote(f.Vote[j.inside[voter]]) == game.Yes {
			counts[voter]++
		}
	}
	return accepted
}
