package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/report"
)

// powerOutput is every output of a measurement, for the commands that end in one.
type powerOutput struct {
	*output[report.Power]
}

func addPowerOutput(a *app, cmd *cobra.Command) *powerOutput {
	top := addTopFlags(cmd)
	formats := []format[report.Power]{
		{"table", func(p report.Power, w io.Writer) error { return p.WriteTable(w, *top) }},
		{"csv", report.Power.WriteCSV},
		{"json", report.Power.WriteJSON},
		{"xlsx", report.Power.WriteXLSX},
	}
	return &powerOutput{addOutput(a, cmd, formats)}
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
