package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

func inspectCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect",
		Short: "Show how the input was read, and which engine power would use",
		Example: `  liquidpower inspect --voters holders.xlsx --sheet 2024
  liquidpower inspect --network ratings.csv --where 'rating>0' --index shapley`,
	}
	spec, how := addGameFlags(cmd), addMeasureFlags(cmd)
	out := addOutput(a, cmd, textFormats(new(int)))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		options, err := how.options()
		err = cmp.Or(err, out.check())
		if err != nil {
			return err
		}
		loaded, err := a.load(cmd.Context(), spec)
		if err != nil {
			return err
		}
		choice, err := interruptibly(cmd.Context(), func() (measure.Choice, error) { return measure.Explain(loaded.Game, options) })
		if err != nil {
			return err
		}
		input := report.Input{Game: loaded.Game, Words: loaded.Words, Files: loaded.Files, Notes: loaded.Notes}
		d := document.Inspection(report.Inspect(input, choice))
		d.Command = commandLine("inspect", spec.Args(), how.args())
		return out.write(cmd.Context(), withOrigin(cmd.Root(), d))
	}
	return cmd
}
