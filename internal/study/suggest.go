package study

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

const (
	// MaxSuggestions bounds the arcs that may be asked for.
	MaxSuggestions = 1000
	// smallGame is the most voters for whom trying every arc exactly takes a few seconds.
	smallGame = 14
	// maxTriedArcs bounds the arcs that are all tried when the exact method is demanded.
	maxTriedArcs = 1000
)

// Suggest finds up to top new arcs that each raise the voter's power most. In a small game it tries
// every arc exactly. In others it screens them by expected flow, and samples the best.
// If ctx ends while it confirms them, it returns those confirmed together with ctx.Err().
func Suggest(ctx context.Context, g *game.Game, voter, top int, options measure.Options) (*result.Advice, error) {
	if g.MustDelegate {
		return nil, errFixedArcs()
	}
	if len(g.Apart) > 0 {
		return nil, problem.New("suggest adds delegations, which do not go with %s", problem.Option("apart")).Hint("leave it out").For("apart")
	}
	if g.System != game.Liquid {
		return nil, problem.New("suggest searches a network of possible delegations, and under the system %s there is none", g.System).
			Hint("try single delegations with whatif --%s", moveFlag).For("system")
	}
	arcs := model.GraphOf(g)
	others := int64(arcs.Size() - 1)
	s := search{g: g, top: top, advice: &result.Advice{Voter: voter, Possible: others*others - arcs.ArcCount() + int64(arcs.OutDegree(voter))}}
	auto := options.Method == "" || options.Method == measure.Auto
	var err error
	if auto && arcs.Size() <= smallGame || options.Method == measure.Exact && s.advice.Possible <= maxTriedArcs {
		options.Method = measure.Exact
		err = s.tryEveryArc(ctx, options)
	} else {
		if auto {
			options.Method = measure.Sample
		}
		err = s.screenAndConfirm(ctx, options)
	}
	s.advice.Partial = err != nil
	if s.advice.Partial && (ctx.Err() == nil || len(s.advice.Arcs) == 0) {
		return nil, err
	}
	helpful := slices.DeleteFunc(s.advice.Arcs, func(s result.Suggestion) bool { return s.Change.Value.Fraction <= 0 })
	s.advice.Arcs = bestFirst(helpful, top)
	return s.advice, err
}

type search struct {
	g      *game.Game
	top    int
	advice *result.Advice
}

// bestFirst keeps the given order among changes that differ only by rounding.
func bestFirst(suggestions []result.Suggestion, count int) []result.Suggestion {
	// Nine digits lie above the rounding of a difference of exact powers, and below those that are shown.
	rounded := func(s result.Suggestion) wide.Float {
		return wide.New(math.Round(s.Change.Value.Fraction*1e9)/1e9, s.Change.Value.Exponent)
	}
	slices.SortStableFunc(suggestions, func(a, b result.Suggestion) int { return cmp.Compare(rounded(b).Add(rounded(a).Times(-1)).Fraction, 0) })
	return suggestions[:min(len(suggestions), count)]
}

func adding(arc network.Arc) Edits { return Edits{AddArcs: []network.Arc{arc}} }

func (s *search) tryEveryArc(ctx context.Context, options measure.Options) (err error) {
	single := options
	single.Progress = nil
	s.advice.Before, err = measure.Run(ctx, s.g, single)
	if err != nil {
		return err
	}
	single.Threads = 1
	tried := s.missingArcs()
	var counting sync.Mutex
	err = parallel.For(ctx, cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), len(tried), func(_, i int) (err error) {
		tried[i].Change, err = s.exactChange(ctx, tried[i].Arc, single)
		counting.Lock()
		defer counting.Unlock()
		s.advice.Measured++
		if options.Progress != nil {
			options.Progress(float64(s.advice.Measured) / float64(len(tried)))
		}
		return err
	})
	if err != nil {
		return err
	}
	s.advice.Arcs = tried
	return nil
}

// missingArcs leaves out the voter's own arcs: power supposes that the voter votes directly.
func (s *search) missingArcs() (missing []result.Suggestion) {
	arcs := model.GraphOf(s.g)
	for from := range arcs.Size() {
		if from == s.advice.Voter || arcs.OutDegree(from) == arcs.Size()-1 {
			continue
		}
		for to := range arcs.Size() {
			if from != to && !arcs.HasArc(from, to) {
				missing = append(missing, result.Suggestion{Arc: network.Arc{From: from, To: to}})
			}
		}
	}
	return missing
}

func (s *search) exactChange(ctx context.Context, arc network.Arc, options measure.Options) (model.Estimate, error) {
	after, _, err := adding(arc).apply(s.g)
	if err != nil {
		return model.Estimate{}, err
	}
	measured, err := measure.Run(ctx, after, options)
	if err != nil {
		return model.Estimate{}, err
	}
	// The two games may go to different engines, whose results agree to about twelve digits.
	const rounding = 1e-12
	return measure.Difference(s.advice.Before.Voters[s.advice.Voter].Power, measured.Voters[s.advice.Voter].Power, rounding), nil
}
