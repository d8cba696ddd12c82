package sample

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// coalitional samples the indices that share out a credit for each winning coalition. Its section
// holds each voter's credit, and last everyone's.
type coalitional struct {
	g      *model.Game
	task   model.Task
	seed   uint64
	source forest.Source
}

func newCoalitional(g *model.Game, d Design, task model.Task) *coalitional {
	return &coalitional{g: g, task: task, seed: d.Seed, source: lazily(g, forest.Independent)}
}

func (c *coalitional) newSection() section {
	return section{moments: make([]stat.Moments, c.g.Size+1)}
}

func (c *coalitional) answer(s section, at progress) *model.Answer {
	answer := &model.Answer{Values: make([]model.Estimate, c.g.Size)}
	everyone := estimateOf(at.batches.Mean(&s.moments[c.g.Size]))
	for voter := range answer.Values {
		credit := at.batches.Mean(&s.moments[voter])
		if s.moments[voter].Effective() < fewBlocks {
			credit = credit.Widen(at.unseen())
		}
		answer.Values[voter] = model.Ratio(estimateOf(credit), everyone)
	}
	if s.moments[c.g.Size].Effective() < fewBlocks {
		answer.Warnings = []string{"hardly any sample drew a coalition that this index counts, so its values say little; draw more samples"}
	}
	return answer
}

func (c *coalitional) newWorker([]worker) worker {
	return &creditWorker{
		coalitional: c, elections: newElections(c.g, c.source, c.seed, c.task), judge: forest.NewJudge(c.g),
		critical: make([]int64, forest.Padded(c.g.Size)), credits: make([]float64, c.g.Size+1),
	}
}

type creditWorker struct {
	*coalitional
	elections elections
	judge     forest.Judge
	critical  []int64
	credits   []float64
}

func (w *creditWorker) run(ctx context.Context, block, samples int64) error {
	clear(w.credits)
	return w.elections.each(ctx, block, samples, func() {
		clear(w.critical)
		switch wins := w.judge.Count(w.elections.Forest, w.critical); {
		case wins && w.task == model.PublicHelpXi:
			w.creditAll(1 / float64(samples))
		case wins && slices.Contains(w.critical, 1):
			w.credit(1 / float64(samples))
		}
	})
}

// creditAll gives each of s members 1/s^2.
func (w *creditWorker) creditAll(unit float64) {
	w.elections.Settle()
	votes, members := w.elections.Vote[:w.g.Size], 0.0
	for _, vote := range votes {
		if game.Vote(vote) == game.Yes {
			members++
		}
	}
	for voter, vote := range votes {
		if game.Vote(vote) == game.Yes {
			w.credits[voter] += unit / (members * members)
		}
	}
	w.credits[w.g.Size] += unit / max(members, 1)
}

func (w *creditWorker) credit(unit float64) {
	members, critical := 0.0, 0.0
	for voter := range w.g.Size {
		if game.Vote(w.elections.Vote[voter]) == game.Yes {
			members++
			critical += float64(w.critical[voter])
		}
	}
	switch minimal := critical == members; {
	case w.task == model.Johnston, w.task == model.DeeganPackel && minimal:
		unit /= critical
	case w.task == model.PublicGood && minimal:
		// Each member gets the whole unit.
	default:
		return
	}
	for voter := range w.g.Size {
		w.credits[voter] += unit * float64(w.critical[voter])
	}
	w.credits[w.g.Size] += unit * critical
}

func (w *creditWorker) addTo(s section) {
	for i, credit := range w.credits {
		s.moments[i].Add(wide.Of(credit))
	}
}
