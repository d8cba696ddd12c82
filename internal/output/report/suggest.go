package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Suggest is all that any output of a search for arcs draws on.
type Suggest struct {
	Game    *game.Game
	Words   result.Words
	Advice  *result.Advice
	Command string
}

func (q Suggest) power() result.Voter { return q.Advice.Before.Voters[q.Advice.Voter] }

func (q Suggest) change(row int) model.Estimate { return q.Advice.Arcs[row].Change }

func (q Suggest) from(row int) string { return q.Game.ID(q.Advice.Arcs[row].Arc.From) }

func (q Suggest) to(row int) string { return q.Game.ID(q.Advice.Arcs[row].Arc.To) }

// Facts describes the game, the method, the search and the voter.
func (q Suggest) Facts() []Fact {
	a := q.Advice
	search := "tried every missing arc that could matter (" + english.Count(a.Possible) + ")"
	if a.Screened {
		search = fmt.Sprintf("screened %s by the weight that they would bring, and measured %s", english.Plural(a.Possible, "missing arc"), english.Count(a.Measured))
		if a.Before.Method == result.Sample {
			search += "; the changes shown come from fresh samples"
		}
	}
	if a.Partial {
		search = "PARTIAL, interrupted before the best arcs were all confirmed; " + search
	}
	return append(GameFacts(q.Game, q.Words),
		Fact{"Method", Accuracy(a.Before)},
		Fact{"Search", search},
		Fact{"For", q.Game.ID(a.Voter) + ", whose power is " + Known(q.power().Power).String()},
	)
}

// LayOut shows the arcs for a person, best first.
func (q Suggest) LayOut(s Layout, _ int) {
	rows := len(q.Advice.Arcs)
	switch {
	case q.Advice.Possible == 0:
		s.Paragraph("There is no arc left to add: everyone else may already delegate to anyone.")
	case rows == 0 && q.Advice.Screened:
		s.Paragraph("No new arc was found to raise this voter's power.")
	case rows == 0:
		s.Paragraph("No new arc raises this voter's power.")
	default:
		s.Table(rows, append([]Column{
			{"#", Right, func(row int) string { return strconv.Itoa(row + 1) }},
			{"from", Left, q.from},
			{"to", Left, q.to},
		}, changeColumns(rows, q.change)...)...)
		s.Paragraph("Each change is that of one arc alone. Try several at once with whatif.")
	}
}

// Records has the rows of CSV and JSON.
func (q Suggest) Records() Records {
	fields := slices.Concat([]Field{{Name: "from", Text: q.from}, {Name: "to", Text: q.to}}, changeFields(q.change), tinyChangeFields(len(q.Advice.Arcs), q.change))
	return Records{len(q.Advice.Arcs), fields}
}

// AddTo adds the whole advice to an open object.
func (q Suggest) AddTo(j *JSON) {
	addProvenance(j, q.Advice.Before, q.Advice.Partial)
	j.Text("for", q.Game.ID(q.Advice.Voter))
	j.Number("power", q.power().Power.Flushed().Value)
	addIfTiny(j, "log10_power", q.power().Power)
	j.Integer("possible", q.Advice.Possible)
	j.Integer("measured", int64(q.Advice.Measured))
	addRemarks(j, q.Advice.Before.Warnings, q.Advice.Before.Notes)
	j.Records("arcs", q.Records())
}
