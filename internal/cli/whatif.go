package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

type whatIfRun struct {
	*app
	edits  study.EditText
	spec   *setup.Spec
	method *measureFlags
	out    *answerOutput
}

func whatIfCommand(a *app) *cobra.Command {
	r := &whatIfRun{app: a}
	cmd := &cobra.Command{
		Use:   "whatif",
		Short: "Show how edits to the game would change everyone's power",
		Long: `Show how some edits, made together, would change everyone's power. When it samples, both games
share their random numbers, so that a small change gets a tight interval.`,
		Example: `  liquidpower whatif --voters voters.csv --network arcs.csv --add-arc h,a --remove-arc h,c
  liquidpower whatif --voters council.csv --quota 12 --set-weight Luxembourg=2
  liquidpower whatif --voters seats.csv --merge CDU,CSU --index shapley
  liquidpower whatif --delegations dao.csv --system governor --move fund,carol
  liquidpower whatif --network club.csv --remove-voter 1 -o change.svg`,
		RunE: r.run,
	}
	addGroup(cmd, "The edits (each repeatable)", func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&r.edits.AddArc, "add-arc", nil, "add the arc `A,B`, which lets A delegate to B")
		flags.StringArrayVar(&r.edits.RemoveArc, "remove-arc", nil, "remove the arc `A,B`")
		flags.StringArrayVar(&r.edits.Move, "move", nil, "move all the weight of A to the delegate B, written `A,B`")
		flags.StringArrayVar(&r.edits.SetWeight, "set-weight", nil, "give voter A the weight W, written `A=W`")
		flags.StringArrayVar(&r.edits.RemoveVoter, "remove-voter", nil, "take voter `A` out of the game, with their weight and arcs")
		flags.StringArrayVar(&r.edits.Merge, "merge", nil, "make the voters `A,B,...` one, called A, with all their weights and arcs")
	})
	for _, flag := range []string{"add-arc", "remove-arc", "move", "set-weight", "remove-voter", "merge"} {
		complete(cmd, flag)
	}
	r.spec, r.method = addGameFlags(cmd), addMeasureFlags(cmd)
	r.out = addAnswerOutput(a, cmd, addTopFlags(cmd), chart.WhatIfKinds)
	return cmd
}

func (r *whatIfRun) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	options, loaded, err := r.prepare(ctx, r.method.options, r.out.check, r.spec)
	if err != nil {
		return err
	}
	edits, err := r.edits.Resolve(loaded.Find)
	if err != nil {
		return err
	}
	update, finish := r.progress("comparing")
	options.Progress = update
	effect, err := study.WhatIf(ctx, loaded.Game, edits, options)
	finish()
	if effect == nil {
		return err
	}
	command := commandLine("whatif", r.spec.Args(), r.edits.Args(), r.method.args())
	return r.out.write(ctx, document.WhatIf(report.WhatIf{Game: loaded.Game, Words: loaded.Words, Effect: effect, Command: command}), err)
}
