package liquidpower

import (
	"cmp"
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/study"
	"github.com/liquidpower/liquidpower/network"
)

// Advice ranks the new arcs that would raise one voter's power.
type Advice struct {
	// Before measures the game as it is.
	Before *Result
	// Arcs holds only those that seem to help, best first.
	Arcs []Suggestion
	// Screened says that not every missing arc was tried, so a better one may exist.
	Screened bool
	// Partial marks a search that its context cut short.
	Partial bool
}

// Suggestion is a new arc, and the change of the voter's power that it alone would bring.
type Suggestion struct {
	Arc    network.Arc
	Change Estimate
}

// defaultSuggestions is as many as the command lists.
const defaultSuggestions = 10

// Suggest finds up to top new arcs that would each raise the voter's power most; 0 means 10. A small game has every
// arc tried exactly. A larger one has them screened by the weight that they would bring, and the best confirmed on fresh
// samples. If ctx ends during that, Suggest returns those confirmed together with ctx's error.
func Suggest(ctx context.Context, g *game.Game, voter, top int, options Options) (*Advice, error) {
	top = cmp.Or(top, defaultSuggestions)
	if err := checkSuggest(g, voter, top, options); err != nil {
		return nil, exported(err)
	}
	found, err := study.Suggest(ctx, g, voter, top, options.internal())
	if found == nil {
		return nil, exported(err)
	}
	advice := &Advice{Before: resultOf(g, found.Before), Screened: found.Screened, Partial: found.Partial}
	for _, s := range found.Arcs {
		advice.Arcs = append(advice.Arcs, Suggestion{Arc: s.Arc, Change: Estimate(s.Change.Flushed())})
	}
	return advice, err
}

func checkSuggest(g *game.Game, voter, top int, options Options) error {
	if err := g.Validate(); err != nil {
		return err
	}
	switch {
	case voter < 0 || voter >= len(g.Weights):
		return problem.New("there is no voter %d", voter).Hint("number the voters from 0 to %d", len(g.Weights)-1)
	case top < 1 || top > study.MaxSuggestions:
		return problem.New("%d is no number of arcs to suggest", top).Hint("ask for 1 to %d", study.MaxSuggestions)
	case len(options.Indices) > 0:
		return problem.New("suggestions look at power alone").Hint("leave out %s", problem.Option("index")).For("index")
	}
	return nil
}
