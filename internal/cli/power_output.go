package cli

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/chart"
	"github.com/liquidpower/liquidpower/internal/page"
	"github.com/liquidpower/liquidpower/internal/problem"
	"github.com/liquidpower/liquidpower/internal/report"
)

// powerOutput is every output of a measurement, for the commands that end in one.
type powerOutput struct {
	*output[report.Power]
	plot string
	kind chart.Kind
}

func addPowerOutput(a *app, cmd *cobra.Command) *powerOutput {
	o, top := &powerOutput{}, addTopFlags(cmd)
	o.output = addOutput(a, cmd, slices.Concat([]format[report.Power]{
		{"table", func(p report.Power, w io.Writer) error { return p.WriteTable(w, *top) }},
		{"csv", report.Power.WriteCSV},
		{"json", report.Power.WriteJSON},
		{"xlsx", report.Power.WriteXLSX},
		{"graphml", report.Power.WriteGraphML},
		{"html", func(p report.Power, w io.Writer) error { return page.WriteReport(w, p) }},
	}, pictureFormats(func(p report.Power) chart.Chart { return chart.Power(p, o.kind) })))
	addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.plot, "plot", "", "the `KIND` of picture: "+orList(namesOf(chart.Kinds))+" (default "+string(chart.Ranked)+")")
	})
	complete(cmd, "plot", namesOf(chart.Kinds)...)
	return o
}

var pictures = []chart.Format{chart.SVG, chart.PNG, chart.PDF}

// pictureFormats offers a result's chart in every kind of picture file.
func pictureFormats[Result any](draw func(Result) chart.Chart) (formats []format[Result]) {
	for _, picture := range pictures {
		formats = append(formats, format[Result]{string(picture), func(result Result, w io.Writer) error {
			return draw(result).Write(w, picture)
		}})
	}
	return formats
}

func (o *powerOutput) check() (err error) {
	if err := o.output.check(); err != nil {
		return err
	}
	if o.kind, err = chart.ParseKind(cmp.Or(o.plot, string(chart.Ranked))); err != nil {
		return err
	}
	if o.plot != "" && !slices.Contains(pictures, chart.Format(o.chosen.name)) {
		return problem.New("--plot chooses a picture, but the output is %s", o.chosen.name).
			Hint("add -o with a name that ends in .svg, .png or .pdf").For("plot")
	}
	return nil
}

// write also passes on warnings that the user would otherwise not see.
func (o *powerOutput) write(ctx context.Context, p report.Power) error {
	if !o.showsWarnings() {
		o.app.warn(p.Result.Warnings...)
		if p.Result.Partial {
			o.app.warn("the result is partial, from the first " + report.Plural(p.Result.Samples, "sample"))
		}
	}
	return o.output.write(ctx, p)
}
