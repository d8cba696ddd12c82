package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// average measures a run on each of the plan's networks, and leaves it with their means.
func (p Plan) average(ctx context.Context, run *result.Run, options measure.Options) (err error) {
	confidence := cmp.Or(options.Confidence, measure.DefaultConfidence)
	d := draws{Batches: stat.NewBatches(int64(p.Networks), confidence), firstSeed: p.FirstSeed, byRank: p.ByRank}
	g := *run.Game
	for step := range p.Networks {
		g.Network, err = p.network(len(g.Weights), run.Values, step)
		if err != nil {
			return err
		}
		// With seeds of their own, the networks' errors of sampling are independent, and show in their spread.
		own := options.Part(step, p.Networks)
		own.Seed += uint64(step)
		found, err := measure.Run(ctx, &g, own)
		if err != nil {
			return err
		}
		d.add(found)
	}
	// No one network belongs to the means.
	g.Network = nil
	if p.ByRank {
		g.IDs = make([]string, len(g.Weights))
		for rank := range g.IDs {
			g.IDs[rank] = "rank " + strconv.Itoa(rank+1)
		}
	}
	run.Game, run.Result, run.Means = &g, d.result(), d.means()
	run.Result.Seed, run.Result.Confidence = options.Seed, confidence
	return nil
}

// draws holds the result on each network.
type draws struct {
	stat.Batches
	firstSeed uint64
	byRank    bool
	results   []*result.Result
	// rankings has each network's voters, the strongest first.
	rankings [][]int
}

func (d *draws) add(r *result.Result) {
	ranking := make([]int, len(r.Voters))
	for voter := range ranking {
		ranking[voter] = voter
	}
	slices.SortStableFunc(ranking, func(a, b int) int { return cmp.Compare(r.Voters[b].Share, r.Voters[a].Share) })
	d.results, d.rankings = append(d.results, r), append(d.rankings, ranking)
}

// mean has the interval of a mean over random networks. That is lengthened by the mean of the networks' own
// margins, since the error of a numeric engine, or of a count of 0, need not show in their spread.
func (d *draws) mean(of func(network int, r *result.Result) model.Estimate) model.Estimate {
	var moments stat.Moments
	var margins wide.Float
	for at, r := range d.results {
		e := of(at, r)
		moments.Add(e.Value)
		margins = margins.Add(e.High.Add(e.Low.Times(-1)).Times(0.5))
	}
	value, low, high := d.Mean(&moments).Widen(margins.Times(1 / float64(len(d.results)))).Within(0)
	return model.Estimate{Value: value, Low: low, High: high}
}

// meanAt is the mean for a row of the result, which stands for a voter or for a rank.
func (d *draws) meanAt(row int, of func(r *result.Result, voter int) model.Estimate) model.Estimate {
	return d.mean(func(at int, r *result.Result) model.Estimate {
		if d.byRank {
			return of(r, d.rankings[at][row])
		}
		return of(r, row)
	})
}

func (d *draws) means() *result.Means {
	of := func(figure func(c result.Concentration) float64) model.Estimate {
		return d.mean(func(_ int, r *result.Result) model.Estimate { return model.Exactly(wide.Of(figure(r.Concentration))) })
	}
	m := &result.Means{
		Median: d.mean(func(at int, r *result.Result) model.Estimate { return r.Voters[d.rankings[at][len(r.Voters)/2]].Power }),
		Gini:   of(func(c result.Concentration) float64 { return c.PowerGini }),
		Top1:   of(func(c result.Concentration) float64 { return c.PowerTop1 }),
		Top10:  of(func(c result.Concentration) float64 { return c.PowerTop10 }),
	}
	for _, r := range d.results {
		m.Choices = append(m.Choices, result.Choice{Method: r.PowerMethod, Engine: r.Engine})
	}
	return m
}

// result counts as sampled however each network was measured, since the networks are a sample.
func (d *draws) result() *result.Result {
	first := d.results[0]
	all := &result.Result{
		Rule: first.Rule, Method: result.Sample, PowerMethod: result.Sample, Engine: networksEngine, Concentration: d.concentration(),
		Accept:   d.mean(func(_ int, r *result.Result) model.Estimate { return r.Accept }),
		Warnings: d.remarks(func(r *result.Result) []string { return r.Warnings }),
		Notes:    d.remarks(func(r *result.Result) []string { return r.Notes }),
	}
	for _, r := range d.results {
		all.Samples += r.Samples
	}
	if slices.ContainsFunc(d.results, func(r *result.Result) bool { return r.PowerMethod == result.Sample }) {
		all.Notes = append(all.Notes, "the noise of sampling makes each network look more uneven than it is, in its ranks, Gini coefficient and top shares; more samples lessen that, and more networks do not")
	}
	for row := range first.Voters {
		share := d.meanAt(row, func(r *result.Result, voter int) model.Estimate {
			v := r.Voters[voter]
			return model.Estimate{Value: wide.Of(v.Share), Low: wide.Of(v.ShareLow), High: wide.Of(v.ShareHigh)}
		}).Nearest()
		votes := d.meanAt(row, func(r *result.Result, voter int) model.Estimate { return model.Exactly(wide.Of(r.Voters[voter].Votes)) })
		all.Voters = append(all.Voters, result.Voter{
			Power: d.meanAt(row, func(r *result.Result, voter int) model.Estimate { return r.Voters[voter].Power }),
			Share: share.Value, ShareLow: share.Low, ShareHigh: share.High, Votes: votes.Nearest().Value,
		})
	}
	for at, column := range first.Indices {
		means := result.IndexColumn{Index: column.Index, Method: result.Sample, Engine: networksEngine}
		for row := range first.Voters {
			means.Values = append(means.Values, d.meanAt(row, func(r *result.Result, voter int) model.Estimate { return r.Indices[at].Values[voter] }))
		}
		all.Indices = append(all.Indices, means)
	}
	return all
}

// networksEngine is what results call the mean over networks.
const networksEngine = "networks"

// concentration is the mean of the networks' own. That of the mean powers would hide how uneven each network is.
func (d *draws) concentration() result.Concentration {
	c, count := d.results[0].Concentration, float64(len(d.results))
	c.Dummies, c.DummiesKnown, c.Fewest = 0, false, nil
	for at, mean := range figuresOfPower(&c) {
		*mean = 0
		for _, r := range d.results {
			*mean += *figuresOfPower(&r.Concentration)[at] / count
		}
	}
	return c
}

func figuresOfPower(c *result.Concentration) []*float64 {
	return []*float64{&c.PowerGini, &c.PowerTop1, &c.PowerTop10, &c.PowerHHI, &c.PowerEntropy}
}

// remarks returns those of the first network that has any, since others tend to repeat them with other numbers.
func (d *draws) remarks(of func(*result.Result) []string) (worded []string) {
	var having []int
	alike := true
	for at, r := range d.results {
		if len(of(r)) > 0 {
			having = append(having, at)
		}
		alike = alike && slices.Equal(of(r), of(d.results[0]))
	}
	if alike {
		return slices.Clone(of(d.results[0]))
	}
	for _, remark := range of(d.results[having[0]]) {
		worded = append(worded, fmt.Sprintf("%s (on the network of seed %d; %d of the %d networks have such remarks)",
			remark, d.firstSeed+uint64(having[0]), len(having), len(d.results)))
	}
	return worded
}

// checkAveraging refuses means that would be too large to hold, or would mean nothing.
func (p Plan) checkAveraging(g *game.Game) error {
	if powers := int64(p.Networks) * int64(len(g.Weights)); powers > maxSweptPowers {
		return problem.New("%d networks of %d voters are past the limit of %d powers in a sweep", p.Networks, len(g.Weights), maxSweptPowers).
			Hint("draw fewer networks").For("networks")
	}
	if p.ByRank && slices.ContainsFunc(g.Weights, func(w game.Weight) bool { return w.Cmp(g.Weights[0]) != 0 }) {
		return problem.New("--by-rank puts other voters at a rank in each network, and their weights differ").
			Hint("leave it out to average each voter, or give equal weights").For("by-rank")
	}
	return nil
}
