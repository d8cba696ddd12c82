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

If --network is given, delegations must follow its arcs. With --delegations, whoever has no ballot
follows their delegates, as --system says. Without other voters, the ballots give the weights.`,
		Example: `  liquidpower tally --voters members.csv --ballots ballots.csv --quota 2/3
  liquidpower tally --ballots ballots.csv --network trust.graphml --format json
  liquidpower tally --ballots votes.csv --where proposalId=93 --decimals 18
  liquidpower tally --ballots ballots.csv --delegations stakes.csv --system cosmos`,
	}
	ballots := addBallotFlags(cmd, "`FILE` with the columns voter and choice: yes, no, abstain or another voter")
	spec, top := addGameFlags(cmd), addTopFlags(cmd)
	hideFlags(cmd, setup.Forecasts...)
	out := addAnswerOutput(a, cmd, top, document.TallyKinds)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		if err := out.check(); err != nil {
			return err
		}
		e, err := interruptibly(ctx, func() (*setup.Election, error) { return setup.LoadElection(ctx, *spec, *ballots, a.open) })
		if err != nil {
			return err
		}
		a.noteReading(e.Notes)
		outcome, err := e.Game.Tally(e.Ballots)
		if err != nil {
			return err
		}
		d := document.Tally(report.Tally{Game: e.Game, Words: e.Words, Ballots: e.Ballots, Outcome: outcome, Warnings: e.Warnings})
		d.Command = commandLine("tally", ballots.Args(), spec.Args())
		return out.write(ctx, d, nil)
	}
	return cmd
}

// addBallotFlags adds --ballots, with that help, and the flags that say how to read it.
func addBallotFlags(cmd *cobra.Command, help string) *setup.BallotSpec {
	b := &setup.BallotSpec{}
	addGroup(cmd, "The ballots", func(flags *pflag.FlagSet) {
		flags.StringVar(&b.File, "ballots", "", help)
		flags.StringVar(&b.ChoiceColumn, "choice-column", "", "`NAME` of the column with the choices")
		flags.StringVar(&b.Choices, "choices", "", "the `KEY` to coded choices, such as yes=1,no=2,abstain=3")
		flags.StringVar(&b.ProposalColumn, "proposal-column", "", "`NAME` of the column with the proposals")
	})
	for _, flag := range []string{"choice-column", "choices", "proposal-column"} {
		complete(cmd, flag)
	}
	return b
}
