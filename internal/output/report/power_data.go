package report

import (
	"io"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Records lists every voter in input order.
func (p Power) Records() Records {
	voters := p.Result.Voters
	fields := append(voterFields(p.Game),
		Field{Name: "power", Number: func(i int) float64 { return voters[i].Power }},
		Field{Name: "low", Number: func(i int) float64 { return voters[i].Low }},
		Field{Name: "high", Number: func(i int) float64 { return voters[i].High }},
		Field{Name: "share", Number: func(i int) float64 { return voters[i].Share }},
	)
	if slices.ContainsFunc(voters, isTiny) {
		fields = append(fields,
			tinyField("log10_power", voters, func(v result.Voter) float64 { return v.Log10Power }),
			tinyField("log10_low", voters, func(v result.Voter) float64 { return v.Log10Low }),
			tinyField("log10_high", voters, func(v result.Voter) float64 { return v.Log10High }),
		)
	}
	for _, column := range p.Result.Indices {
		name, values := string(column.Index), column.Values
		fields = append(fields,
			Field{Name: name, Number: func(i int) float64 { return values[i].Value }},
			Field{Name: name + "_low", Number: func(i int) float64 { return values[i].Low }},
			Field{Name: name + "_high", Number: func(i int) float64 { return values[i].High }},
		)
	}
	return Records{len(voters), fields}
}

func voterFields(g *game.Game) []Field {
	return []Field{{Name: "id", Text: g.ID}, {Name: "weight", Weight: func(i int) game.Weight { return g.Weights[i] }}}
}

func isTiny(v result.Voter) bool { return v.Log10Power != 0 }

func tinyField(name string, voters []result.Voter, log func(result.Voter) float64) Field {
	return Field{Name: name, Number: func(i int) float64 {
		if !isTiny(voters[i]) {
			return math.NaN()
		}
		return log(voters[i])
	}}
}

// standaloneRecords are for formats that have no other place to say that a result is partial.
func (p Power) standaloneRecords() Records {
	records := p.Records()
	records.Fields = markPartial(records.Fields, p.Partial())
	return records
}

// WriteCSV writes a row for each voter.
func (p Power) WriteCSV(w io.Writer) error { return p.standaloneRecords().WriteCSV(w) }

// WriteXLSX writes a workbook with a row for each voter, and a sheet on how the result was found.
func (p Power) WriteXLSX(w io.Writer) error {
	facts := slices.Concat(p.Facts(), p.concentrationFacts())
	return p.standaloneRecords().WriteXLSX(w, "power", aboutFacts(facts, p.Warnings(), p.Command))
}

// WriteJSON writes the whole result.
func (p Power) WriteJSON(w io.Writer) error { return WriteJSON(w, p.AddTo) }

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
	j.Number("accept", r.Accept.Value)
	j.Number("accept_low", r.Accept.Low)
	j.Number("accept_high", r.Accept.High)
	addTinyAccept(j, "log10_accept", r)
	j.Object("concentration", func() { addConcentration(j, r.Concentration) })
	j.Texts("warnings", r.Warnings)
	j.Records("voters", p.Records())
}

func addTinyAccept(j *JSON, key string, r *result.Result) {
	if r.Log10Accept != 0 {
		j.Number(key, r.Log10Accept)
		j.Number(key+"_low", r.Log10AcceptLow)
		j.Number(key+"_high", r.Log10AcceptHigh)
	}
}

func addMethod(j *JSON, key string, method result.Method, engine string) {
	j.Line(key, func() {
		j.Text("method", string(method))
		j.Text("engine", engine)
	})
}

func addConcentration(j *JSON, c result.Concentration) {
	j.Number("weight_gini", c.WeightGini)
	j.Number("power_gini", c.PowerGini)
	j.Number("weight_top1", c.WeightTop1)
	j.Number("power_top1", c.PowerTop1)
	j.Number("weight_top10", c.WeightTop10)
	j.Number("power_top10", c.PowerTop10)
	if c.DummiesKnown {
		j.Integer("dummies", int64(c.Dummies))
	}
}
