package cli

import (
	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/history"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

func historyCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "history --ballots FILE",
		Short: "Tally many proposals, and show who was decisive how often",
		Long: `Tally each proposal of a file under one rule, with the weight on each row, and show who was
decisive how often. The CSV is a table of voters with their observed turnout, for power --voters.`,
		Example: `  liquidpower history --ballots votes.csv --decimals 18 --rule 'yes > no and yes >= 400000'
  liquidpower history --ballots votes.csv -o decisive.png
  liquidpower history --ballots votes.csv -o observed.csv && liquidpower power --voters observed.csv`,
	}
	ballots, spec := addBallotFlags(cmd, "`FILE` with the columns proposal, voter, choice and weight"), addGameFlags(cmd)
	hideFlags(cmd, setup.NotForHistory()...)
	out := addAnswerOutput(a, cmd, addTopFlags(cmd), document.HistoryKinds)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		if err := out.check(); err != nil {
			return err
		}
		var notes []string
		log, err := interruptibly(ctx, func() (log *history.Log, err error) {
			log, notes, err = setup.LoadHistory(ctx, *spec, *ballots, a.open)
			return log, err
		})
		if err != nil {
			return err
		}
		a.noteReading(notes)
		result, err := log.Tally(ctx, problem.AsFlag)
		if err != nil {
			return err
		}
		return out.write(ctx, document.History(result, commandLine("history", ballots.Args(), spec.Args())), nil)
	}
	return cmd
}
