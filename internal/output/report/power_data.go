package report

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Records lists every voter in input order.
func (p Power) Records() Records {
	voters := p.Result.Voters
	fields := slices.Concat(
		voterFields(p.Game),
		EstimateFields("power", "", func(i int) model.Narrow { return voters[i].Power.Flushed() }),
		[]Field{{Name: "share", Number: func(i int) float64 { return FlushedShare(voters[i]) }}},
		LogFields("power", "", len(voters), func(i int) model.Estimate { return voters[i].Power }),
	)
	// Fields that only some results have come late, then the ends of the share and the degrees, so that the others keep their places in CSV.
	last := p.Standing().fields("carries")
	for _, column := range p.Result.Indices {
		name, values := string(column.Index), column.Values
		fields = append(fields, EstimateFields(name, name+"_", func(i int) model.Narrow { return values[i].Flushed() })...)
		last = append(last, LogFields(name, name+"_", len(values), func(i int) model.Estimate { return values[i] })...)
	}
	ends := []Field{
		{Name: "share_low", Number: func(i int) float64 { return flushed(voters[i].ShareLow) }},
		{Name: "share_high", Number: func(i int) float64 { return flushed(voters[i].ShareHigh) }},
	}
	degrees := degreeFields(p.Game)
	if degrees == nil && p.networkVaries {
		zero := func(int) float64 { return 0 }
		degrees = []Field{{Name: "in_degree", Number: zero}, {Name: "out_degree", Number: zero}}
	}
	return Records{len(voters), slices.Concat(fields, last, ends, degrees, nameFields(p.Game, p.Words))}
}

func voterFields(g *game.Game) []Field {
	return []Field{{Name: "id", Text: g.ID}, {Name: "weight", Weight: func(i int) game.Weight { return g.Weights[i] }}}
}

// degreeFields count the arcs into and out of each voter. A game without an arc has no such fields.
func degreeFields(g *game.Game) []Field {
	arcs := model.ShownGraph(g)
	if arcs.ArcCount() == 0 {
		return nil
	}
	in := arcs.InDegrees()
	return []Field{
		{Name: "in_degree", Number: func(i int) float64 { return float64(in[i]) }},
		{Name: "out_degree", Number: func(i int) float64 { return float64(arcs.OutDegree(i)) }},
	}
}

// FlushedShare is the voter's share, or 0 if a float64 lacks some of its digits.
func FlushedShare(v result.Voter) float64 { return flushed(v.Share) }

func flushed(share float64) float64 { return model.Exactly(wide.Of(share)).Flushed().Value }

// AddTo adds the whole result to an open object.
func (p Power) AddTo(j *JSON) {
	r := p.Result
	addProvenance(j, r, r.Partial)
	if r.Epsilon > 0 {
		j.Number("epsilon", r.Epsilon)
	}
	if len(r.Indices) > 0 {
		j.Object("methods", func() {
			addMethod(j, "power", r.PowerMethod, r.Engine)
			for _, column := range r.Indices {
				addMethod(j, string(column.Index), column.Method, column.Engine)
			}
		})
	}
	j.Estimate("accept", r.Accept.Flushed())
	addIfTiny(j, "log10_accept", r.Accept)
	j.Object("concentration", func() { addConcentration(j, r) })
	addRemarks(j, r.Warnings, r.Notes)
	j.Records("voters", p.Records())
}

func addIfTiny(j *JSON, key string, e model.Estimate) {
	if e.IsTiny() {
		j.Estimate(key, e.Log10())
	}
}

func addMethod(j *JSON, key string, method result.Method, engine string) {
	j.Line(key, func() {
		j.Text("method", string(method))
		j.Text("engine", engine)
	})
}

func addConcentration(j *JSON, r *result.Result) {
	c := r.Concentration
	// A run that saw no power at all says nothing of its spread.
	if c.PowerTop1 == 0 && !c.DummiesKnown {
		unknown := math.NaN()
		c.PowerGini, c.PowerTop1, c.PowerTop10, c.PowerHHI, c.PowerEntropy = unknown, unknown, unknown, unknown, unknown
	}
	j.Number("weight_gini", c.WeightGini)
	j.Number("power_gini", c.PowerGini)
	j.Number("weight_top1", c.WeightTop1)
	j.Number("power_top1", c.PowerTop1)
	j.Number("weight_top10", c.WeightTop10)
	j.Number("power_top10", c.PowerTop10)
	j.Number("weight_hhi", c.WeightHHI)
	j.Number("power_hhi", c.PowerHHI)
	j.Number("weight_entropy", c.WeightEntropy)
	j.Number("power_entropy", c.PowerEntropy)
	if r.PowerMethod == result.Sample {
		j.Flag("power_approximate", true)
	}
	if c.DummiesKnown {
		j.Integer("dummies", int64(c.Dummies))
	}
	if c.Fewest != nil {
		AddFewest(j, c.Fewest)
	}
}
