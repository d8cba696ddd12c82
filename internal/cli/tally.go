package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

func tallyCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tally --ballots FILE",
		Short: "Resolve one election",
		Long: `Resolve one election: follow each delegation to a final vote, and show the outcome, the weight
that each voter carried, who was critical, and what was lost in cycles.

If --network is given, delegations must follow its arcs.`,
		Example: `  liquidpower tally --voters members.csv --ballots ballots.csv --quota 2/3
  liquidpower tally --ballots ballots.csv --network trust.graphml --format json`,
	}
	var ballots string
	addGroup(cmd, "The game", func(flags *pflag.FlagSet) {
		flags.StringVar(&ballots, "ballots", "", "`FILE` with the columns voter and choice: yes, no, abstain or another voter")
	})
	spec, top := addGameFlags(cmd), addTopFlags(cmd)
	hideFlags(cmd, "delegate", "abstain")
	out := addAnswerOutput(a, cmd, top, nil)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		if err := out.check(); err != nil {
			return err
		}
		var election report.Tally
		loaded, err := interruptibly(ctx, func() (loaded *setup.Loaded, err error) {
			loaded, election.Ballots, err = setup.LoadElection(ctx, *spec, ballots, a.open)
			return loaded, err
		})
		if err != nil {
			return err
		}
		a.notes(loaded.Notes)
		if spec.Delegate != "" || spec.Abstain != "" {
			a.note("--delegate and --abstain play no part in a tally, since the ballots say what each voter did")
		}
		election.Game = loaded.Game
		election.Outcome, err = loaded.Game.Tally(election.Ballots)
		if err != nil {
			return err
		}
		return out.write(ctx, document.Tally(election), nil)
	}
	return cmd
}
