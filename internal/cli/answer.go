package cli

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// answer is the result of power, sweep, whatif or suggest.
type answer interface {
	WriteTable(w io.Writer, top int) error
	WriteCSV(w io.Writer) error
	WriteJSON(w io.Writer) error
	WriteXLSX(w io.Writer) error
	Warnings() []string
	Partial() bool
}

// answerOutput is every output of an answer.
type answerOutput[Answer answer] struct {
	*output[Answer]
	kinds []chart.Kind
	plot  string
	kind  chart.Kind
	// reached says what a partial answer holds.
	reached func(Answer) string
}

// powerOutput is for the commands that end in one measurement.
type powerOutput = answerOutput[report.Power]

func addPowerOutput(a *app, cmd *cobra.Command) *powerOutput {
	o := addAnswerOutput(a, cmd, addTopFlags(cmd), chart.Kinds, chart.Power,
		format[report.Power]{"graphml", report.Power.WriteGraphML},
		format[report.Power]{"html", func(p report.Power, w io.Writer) error { return page.WriteReport(w, p) }})
	o.reached = func(p report.Power) string { return "the first " + english.Plural(p.Result.Samples, "sample") }
	return o
}

var pictures = []chart.Format{chart.SVG, chart.PNG, chart.PDF}

// addAnswerOutput offers pictures only if kinds lists any. The first of them is the default.
func addAnswerOutput[Answer answer](a *app, cmd *cobra.Command, top *int, kinds []chart.Kind, draw func(Answer, chart.Kind) chart.Chart, more ...format[Answer]) *answerOutput[Answer] {
	o := &answerOutput[Answer]{kinds: kinds, reached: func(Answer) string { return "what was finished" }}
	formats := []format[Answer]{
		{"table", func(q Answer, w io.Writer) error { return q.WriteTable(w, *top) }},
		{"csv", Answer.WriteCSV},
		{"json", Answer.WriteJSON},
		{"xlsx", Answer.WriteXLSX},
	}
	formats = append(formats, more...)
	if len(kinds) > 0 {
		for _, picture := range pictures {
			formats = append(formats, format[Answer]{string(picture), func(q Answer, w io.Writer) error { return draw(q, o.kind).Write(w, picture) }})
		}
		addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
			flags.StringVar(&o.plot, "plot", "", "the `KIND` of picture: "+orList(namesOf(kinds))+" (default "+string(kinds[0])+")")
		})
		complete(cmd, "plot", namesOf(kinds)...)
	}
	o.output = addOutput(a, cmd, formats)
	return o
}

func (o *answerOutput[Answer]) check() (err error) {
	if err := o.output.check(); err != nil || len(o.kinds) == 0 {
		return err
	}
	if o.kind, err = oneOf("plot", cmp.Or(o.plot, string(o.kinds[0])), o.kinds...); err != nil {
		return err
	}
	if o.plot != "" && !slices.Contains(pictures, chart.Format(o.chosen.name)) {
		return problem.New("--plot chooses a picture, but the output is %s", o.chosen.name).
			Hint("add -o with a name that ends in .svg, .png or .pdf").For("plot")
	}
	return nil
}

// write also passes on warnings that the user would otherwise not see. It returns stopped, the error
// that cut the answer short, unless writing fails.
func (o *answerOutput[Answer]) write(ctx context.Context, q Answer, stopped error) error {
	if !o.showsWarnings() {
		o.app.warn(q.Warnings()...)
		if q.Partial() {
			o.app.warn("the result is partial: it holds " + o.reached(q))
		}
	}
	return cmp.Or(o.output.write(ctx, q), stopped)
}
