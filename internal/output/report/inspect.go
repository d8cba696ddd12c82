package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Input is a game, and how its files were read.
type Input struct {
	Game  *game.Game
	Words result.Words
	Files []result.File
	Notes []string
}

// Inspection says how an input was understood, and what would measure it.
type Inspection struct {
	input  Input
	choice result.Choice

	arcs               int64
	total              game.Weight
	lightest, heaviest int
	weightless         int
	out, in            degrees
}

type degrees struct {
	least, median, most int
	busiest             int // a voter with the highest degree
	zero                int // the number of voters without an arc
}

// Inspect summarises a loaded game.
func Inspect(input Input, choice result.Choice) Inspection {
	g, arcs := input.Game, model.ShownGraph(input.Game)
	_, outDegrees, _ := arcs.Windows()
	in := Inspection{
		input: input, choice: choice,
		arcs: arcs.ArcCount(), total: TotalWeight(g), out: summarise(outDegrees), in: summarise(arcs.InDegrees()),
	}
	for voter, weight := range g.Weights {
		if weight.Cmp(g.Weights[in.lightest]) < 0 {
			in.lightest = voter
		}
		if weight.Cmp(g.Weights[in.heaviest]) > 0 {
			in.heaviest = voter
		}
		if weight.Cmp(game.Weight{}) == 0 {
			in.weightless++
		}
	}
	return in
}

func summarise(degree []int32) degrees {
	sorted := slices.Clone(degree)
	slices.Sort(sorted)
	most := sorted[len(sorted)-1]
	zero, _ := slices.BinarySearch(sorted, 1)
	return degrees{int(sorted[0]), int(sorted[(len(sorted)-1)/2]), int(most), slices.Index(degree, most), zero}
}

func (in Inspection) meanDegree() float64 {
	return float64(in.arcs) / float64(len(in.input.Game.Weights))
}

// LayOut shows the inspection for a person.
func (in Inspection) LayOut(s Layout, _ int) {
	g := in.input.Game
	for _, file := range in.input.Files {
		s.Facts(fileFacts(file)...)
	}
	weights := fmt.Sprintf("from %s to %s (%s)", ShortWeight(g.Weights[in.lightest]), ShortWeight(g.Weights[in.heaviest]), g.ID(in.heaviest))
	if g.Weights[in.lightest].Cmp(g.Weights[in.heaviest]) == 0 {
		weights = "all " + ShortWeight(g.Weights[0])
	}
	if in.weightless > 0 {
		weights += "; " + english.Plural(in.weightless, "voter") + " of weight 0"
	}
	facts := slices.Insert(GameFacts(g, in.input.Words), 1, Fact{"Weights", weights})
	if in.arcs > 0 {
		facts = slices.Insert(facts, 3,
			Fact{"Arcs", fmt.Sprintf("%s, or %s a voter", english.Count(in.arcs), known(exactly(in.meanDegree()), 0, percentDigits).Value)},
			Fact{"Out-degree", in.out.words(g)},
			Fact{"In-degree", in.in.words(g)})
	}
	facts = append(facts, StakesOf(g, in.input.Words).CarriageFacts()...)
	s.Facts(append(facts, Fact{"Engine", fmt.Sprintf("%s (method %s)", in.choice.Engine, in.choice.Method)})...)
}

func fileFacts(file result.File) []Fact {
	facts := []Fact{
		{"File", file.Name + " (--" + file.Flag + ")"},
		{"Format", file.Format},
		{"Encoding", file.Encoding},
		{"Columns", columnWords(file)},
		{"Rows", english.Count(file.Rows)},
	}
	for _, dropped := range file.Dropped {
		facts = append(facts, Fact{"Dropped", dropped})
	}
	return facts
}

func columnWords(file result.File) string {
	roles := make([]string, len(file.Columns))
	for i, column := range file.Columns {
		roles[i] = column.Role + ": " + column.Name
	}
	return strings.Join(roles, ", ")
}

func (d degrees) words(g *game.Game) string {
	if d.least == d.most {
		return "all " + english.Count(d.most)
	}
	text := fmt.Sprintf("from %s to %s (%s), median %s", english.Count(d.least), english.Count(d.most), g.ID(d.busiest), english.Count(d.median))
	if d.zero > 0 {
		text += "; " + english.Plural(d.zero, "voter") + " with none"
	}
	return text
}

// AddTo adds the inspection to an open object.
func (in Inspection) AddTo(j *JSON) {
	summary := in.summary()
	for i := range summary {
		j.field(&summary[i], 0)
	}
	j.List("files", func() {
		for _, file := range in.input.Files {
			j.Object("", func() { addFile(j, file) })
		}
	})
	j.Texts("notes", in.input.Notes)
}

// Records holds the fields of the JSON that are not lists, as one row.
func (in Inspection) Records() Records { return Records{1, in.summary()} }

func (in Inspection) summary() []Field {
	g := in.input.Game
	text := func(name, value string) Field { return Field{Name: name, Text: func(int) string { return value }} }
	number := func(name string, value float64) Field {
		return Field{Name: name, Number: func(int) float64 { return value }}
	}
	fields := []Field{
		number("voter_count", float64(len(g.Weights))),
		number("arc_count", float64(in.arcs)),
		text("total_weight", in.total.String()),
		text("min_weight", g.Weights[in.lightest].String()),
		text("max_weight", g.Weights[in.heaviest].String()),
		number("zero_weight_count", float64(in.weightless)),
		number("mean_degree", in.meanDegree()),
	}
	for i, d := range []degrees{in.out, in.in} {
		degree := []string{"out", "in"}[i] + "_degree"
		fields = append(fields, number("min_"+degree, float64(d.least)), number("median_"+degree, float64(d.median)),
			number("max_"+degree, float64(d.most)), number("zero_"+degree+"_count", float64(d.zero)))
	}
	return append(fields, text("rule", g.Rule.String()), text("method", string(in.choice.Method)), text("engine", in.choice.Engine))
}

func addFile(j *JSON, file result.File) {
	j.Text("flag", file.Flag)
	j.Text("name", file.Name)
	j.Text("format", file.Format)
	j.Text("encoding", file.Encoding)
	j.List("columns", func() {
		for _, column := range file.Columns {
			j.Line("", func() {
				j.Text("role", column.Role)
				j.Text("name", column.Name)
			})
		}
	})
	j.Integer("rows", int64(file.Rows))
	j.Texts("dropped", file.Dropped)
}
