package paper

import (
	"context"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/network"
)

// Example 1 has the voters a to m. These strings have a word, or a letter, for each of them.
const (
	exampleIDs        = "a b c d e f g h i j k l m"
	exampleNeighbours = "be cf ai ae bl cl cl ci hm ad de km gl"
	exampleChoices    = "no no yes a b c c no yes d d m l"
	// The published outcome: the final votes, and the weights for and cast.
	exampleVotes            = "no no yes no no yes yes no yes no no abstain abstain"
	exampleYes, exampleCast = 4, 15
)

// example is Example 1's election, and the power of its voters under global uniformity.
type example struct {
	report.Power
	outcome *game.Outcome
}

// sides splits a voter's power by their final vote.
type sides struct{ Power, Positive, Negative float64 }

func (r *Reproduction) redoExample(ctx context.Context, options measure.Options) (err error) {
	e := &r.example
	e.Game, err = exampleGame(ctx)
	if err != nil {
		return err
	}
	e.outcome, err = e.Game.Tally(exampleBallots())
	if err != nil {
		return err
	}
	e.Result, err = measure.Run(ctx, e.Game, options)
	if err != nil {
		return err
	}
	r.theorem, err = lightestOfThree(ctx, options)
	return err
}

func exampleGame(ctx context.Context) (*game.Game, error) {
	g, err := load(ctx, setup.Spec{Weights: exampleWeights})
	if err != nil {
		return nil, err
	}
	var arcs []network.Arc
	for from, neighbours := range strings.Fields(exampleNeighbours) {
		for _, to := range neighbours {
			arcs = append(arcs, network.Arc{From: from, To: int(to - 'a')})
		}
	}
	g.IDs = strings.Fields(exampleIDs)
	g.Network, err = network.New(len(g.Weights), arcs)
	return g, err
}

func exampleBallots() (ballots []game.Ballot) {
	for choice := range strings.FieldsSeq(exampleChoices) {
		ballot := game.DelegateTo(int(choice[0] - 'a'))
		if vote, direct := map[string]game.Vote{"yes": game.Yes, "no": game.No}[choice]; direct {
			ballot = game.Direct(vote)
		}
		ballots = append(ballots, ballot)
	}
	return ballots
}

func lightestOfThree(ctx context.Context, options measure.Options) (sides, error) {
	g, err := load(ctx, setup.Spec{Weights: "1,2,4", Network: "complete"})
	if err != nil {
		return sides{}, err
	}
	options.Indices = []index.Name{index.Positive, index.Negative}
	result, err := measure.Run(ctx, g, options)
	if err != nil {
		return sides{}, err
	}
	return sides{result.Voters[0].Power.Flushed().Value, result.Indices[0].Values[0].Value.Float64(), result.Indices[1].Values[0].Value.Float64()}, nil
}

func (e example) exhibit() Exhibit {
	voters, choices, published := e.outcome.Voters, strings.Fields(exampleChoices), strings.Fields(exampleVotes)
	exhibit := Exhibit{Name: "example1", Method: measure.Exact, Chart: chart.Power(e.Power, chart.Network)}
	exhibit.Chart.Title = "Example 1: the network, with power under global uniformity"
	exhibit.Records = report.Records{Rows: len(voters), Fields: []report.Field{
		{Name: "voter", Text: e.Game.ID},
		{Name: "weight", Weight: func(i int) game.Weight { return e.Game.Weights[i] }},
		{Name: "choice", Text: func(i int) string { return choices[i] }},
		{Name: "vote", Text: func(i int) string { return voters[i].Vote.String() }},
		{Name: "published_vote", Text: func(i int) string { return published[i] }},
		{Name: "carries", Weight: func(i int) game.Weight { return voters[i].Carries }},
		{Name: "critical", Flag: func(i int) bool { return voters[i].Critical }},
		{Name: "power", Number: func(i int) float64 { return e.Result.Voters[i].Power.Flushed().Value }},
	}}
	matches := []bool{
		e.outcome.Yes.Float64() == exampleYes, e.outcome.Yes.Add(e.outcome.No).Float64() == exampleCast,
		!e.outcome.Accepted, voters[0].Critical, // the paper has it rejected, and voter a critical
	}
	for i, voter := range voters {
		matches = append(matches, voter.Vote.String() == published[i])
	}
	for _, match := range matches {
		exhibit.Compared++
		if match {
			exhibit.Agreeing++
		}
	}
	return exhibit
}
