package cli

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// answerOutput writes the Document of any command in the format that the user chose.
type answerOutput struct {
	*output[document.Document]
	cmd   *cobra.Command
	kinds []chart.Kind
	plot  string
	kind  chart.Kind
}

// addPowerOutput is for the commands that end in one measurement.
func addPowerOutput(a *app, cmd *cobra.Command) *answerOutput {
	return addAnswerOutput(a, cmd, addTopFlags(cmd), chart.Kinds,
		answerFormat{"graphml", func(d document.Document, w io.Writer) error { return d.GraphML(w) }})
}

type answerFormat = format[document.Document]

// textFormats are those that every Document has.
func textFormats(top *int) []answerFormat {
	return []answerFormat{
		{"table", func(d document.Document, w io.Writer) error { return d.WriteTable(w, *top) }},
		{"csv", document.Document.WriteCSV},
		{"json", document.Document.WriteJSON},
	}
}

// addAnswerOutput offers pictures only if kinds lists any. The first of them is the default.
func addAnswerOutput(a *app, cmd *cobra.Command, top *int, kinds []chart.Kind, more ...answerFormat) *answerOutput {
	o := &answerOutput{cmd: cmd, kinds: kinds}
	formats := append(textFormats(top), answerFormat{"xlsx", document.Document.WriteXLSX})
	formats = append(formats, more...)
	formats = append(formats, answerFormat{"html", func(d document.Document, w io.Writer) error { return d.WriteHTML(w, *top) }})
	if len(kinds) > 0 {
		for _, picture := range pictures {
			formats = append(formats, answerFormat{string(picture), func(d document.Document, w io.Writer) error { return d.Plot(o.kind).Write(w, picture) }})
		}
		addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
			flags.StringVar(&o.plot, "plot", "", "the `KIND` of picture: "+orList(namesOf(kinds))+" (default "+string(kinds[0])+")")
		})
		complete(cmd, "plot", namesOf(kinds)...)
	}
	o.output = addOutput(a, cmd, formats)
	return o
}

var pictures = []chart.Format{chart.SVG, chart.PNG, chart.PDF}

func (o *answerOutput) check() (err error) {
	if err := o.output.check(); err != nil || len(o.kinds) == 0 {
		return err
	}
	o.kind, err = oneOf("plot", cmp.Or(o.plot, string(o.kinds[0])), o.kinds...)
	if err != nil {
		return err
	}
	if o.plot != "" && !slices.Contains(pictures, chart.Format(o.chosen.name)) {
		return problem.New("--plot chooses a picture, but the output is %s", o.chosen.name).
			Hint("add -o with a name that ends in .svg, .png or .pdf").For("plot")
	}
	return nil
}

// write also passes on the notes, and warnings that the user would otherwise not see. It returns
// stopped, the error that cut the answer short, unless writing fails.
func (o *answerOutput) write(ctx context.Context, d document.Document, stopped error) error {
	o.app.notes(d.Notes)
	if !o.showsWarnings() {
		o.app.warn(d.Warnings...)
		if d.Partial != "" {
			o.app.warn("the result is partial: it holds " + d.Partial)
		}
	}
	if o.app.bundle != "" {
		stopped = cmp.Or(o.bundlePlots(o.app.bundle, d), stopped)
	}
	return cmp.Or(o.output.write(ctx, withOrigin(o.cmd.Root(), d)), stopped)
}
