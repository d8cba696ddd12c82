package cli

import (
	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/cluster/shard"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

func powerCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "power",
		Short: "Compute every voter's power",
		Long: `Compute every voter's power: the chance that the proposal passes if they vote yes and fails
if they vote no, when everyone else votes or delegates at random.

Ctrl-C during sampling prints the estimate so far.`,
		Example: `  liquidpower power --weights 3,2,1,2,9x1 --network proxy:3 --delegate 0.5
  liquidpower power --network friends.graphml --relative 0.02 -o report.html
  liquidpower power --voters states.csv --quota 270 --index shapley --format csv
  liquidpower power --delegations dao.csv --rule 'yes > 50% of cast and yes >= 400000'`,
	}
	spec, how, out := addGameFlags(cmd), addMeasureFlags(cmd), addPowerOutput(a, cmd)
	long := addLongRunFlags(a, cmd, out)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		options, err := how.options()
		if err != nil {
			return err
		}
		if err := long.check(cmd, options); err != nil {
			return err
		}
		loaded, err := a.load(ctx, spec)
		if err != nil {
			return err
		}
		subject := shard.Subject{Game: loaded.Game, Words: loaded.Words, Command: commandLine("power", spec.Args(), how.args()), Reading: loaded.Notes}
		if long.isAsked() {
			return long.run(ctx, subject, options)
		}
		var finish func()
		options.Progress, finish = a.progress("Measuring")
		result, interruption := measure.Run(ctx, loaded.Game, options)
		finish()
		if result == nil {
			return interruption
		}
		return out.write(ctx, documentOf(subject, result), interruption)
	}
	return cmd
}

func documentOf(subject shard.Subject, result *measure.Result) document.Document {
	return document.Power(report.Power{Game: subject.Game, Words: subject.Words, Command: subject.Command, Result: result})
}
