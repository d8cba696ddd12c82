package sample

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// restriction turns the chances of a forest into those under restricted proxy voting, where a delegator is critical
// only while one proxy votes yes and another no. The roots are the proxies who vote, so just two elections
// break that condition: all yes and all no. Each is judged once, and taken out with its chance.
type restriction struct {
	// judge knows no restriction.
	judge    forest.Judge
	critical []int64
}

func newRestriction(g *model.Game) *restriction {
	free := *g
	free.MustDelegate = false
	return &restriction{judge: forest.NewJudge(&free), critical: make([]int64, forest.Padded(g.Size))}
}

// restrict follows a successful Integrate, and leaves other votes in the forest than were drawn.
func (w *integrator) restrict(blocks fourier.Forest) {
	if len(blocks.Roots) == 0 {
		w.takeOut(blocks, game.Abstain, 0)
		return
	}
	for _, vote := range [...]game.Vote{game.Yes, game.No} {
		logChance := 0.0
		for _, root := range blocks.Roots {
			logChance += math.Log(w.chanceOf(int(root), vote))
		}
		if !math.IsInf(logChance, -1) {
			w.takeOut(blocks, vote, logChance)
		}
	}
}

// chanceOf is that of a vote, for a voter who votes.
func (w *integrator) chanceOf(root int, vote game.Vote) float64 {
	yes, no := w.g.Yes[root], w.g.No[root]
	if w.leans != nil && !w.g.IsAssumed(root) {
		yes, no = w.leans.yes, 1-w.leans.yes
	}
	if vote == game.Yes {
		return yes / (yes + no)
	}
	return no / (yes + no)
}

// takeOut removes the election in which all roots cast one vote from the chances of the delegators.
func (w *integrator) takeOut(blocks fourier.Forest, vote game.Vote, logChance float64) {
	r, chance := w.restriction, math.Exp(logChance-float64(w.chances.Exponent)*math.Ln2)
	w.setVotes(blocks.Roots, func() game.Vote { return vote })
	clear(r.critical)
	r.judge.Count(w.elections.Forest, r.critical)
	subtract := func(from *float64) {
		// What is left below the error of the sum is that error, and would give power to a dummy.
		*from -= chance
		if *from <= integrationError*chance {
			*from = 0
		}
	}
	for voter, critical := range r.critical[:w.g.Size] {
		if critical == 0 || w.g.Graph.OutDegree(voter) == 0 {
			continue
		}
		subtract(&w.chances.Power[voter])
		// The columns of the sides are numbered as the votes are.
		if w.design.Sides && blocks.Block[voter] >= 0 {
			subtract(&w.sample[vote][voter])
		}
	}
}
