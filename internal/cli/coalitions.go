package cli

import (
	"math"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/engine/coalition"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

func coalitionsCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "coalitions",
		Short: "List who can pass or block a proposal, and how few are enough",
		Long: `Find the fewest voters who can pass a proposal, block one or meet a quorum, and who has a veto.
Count the winning coalitions, and list those that need every member: the smallest first, then
the lightest. With --delegations, each voter who follows nobody joins with all that they carry.`,
		Example: `  liquidpower coalitions --voters seats.csv --apart Left,Right -o governments.png
  liquidpower coalitions --voters states.csv --quota 270 --without California --top 10
  liquidpower coalitions --delegations dao.csv --rule 'yes > no and cast >= 10% of total'`,
	}
	spec := addGameFlags(cmd)
	hideFlags(cmd, "abstain", "lean", "assume", "bloc-column")
	var options coalition.Options
	filters := []struct {
		flag, help string
		ids        []string
		voters     *[]int
	}{
		{flag: "with", help: "list only coalitions that hold voter `A`; repeatable", voters: &options.With},
		{flag: "without", help: "list only coalitions that do not hold voter `A`; repeatable", voters: &options.Without},
	}
	addGroup(cmd, "The list", func(flags *pflag.FlagSet) {
		for i, filter := range filters {
			flags.StringArrayVar(&filters[i].ids, filter.flag, nil, filter.help)
		}
	})
	complete(cmd, "with")
	complete(cmd, "without")
	top := addTopFlags(cmd)
	cmd.Flags().Lookup("top").Usage = "list the first `N` coalitions, in any format (default " + strconv.Itoa(coalition.DefaultTop) + ")"
	cmd.Flags().Lookup("all").Usage = "list as many as are within reach"
	out := addAnswerOutput(a, cmd, top, document.CoalitionKinds)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		if err := out.check(); err != nil {
			return err
		}
		loaded, err := a.load(ctx, spec)
		if err != nil {
			return err
		}
		args := spec.Args()
		for _, filter := range filters {
			for _, id := range filter.ids {
				voter, err := loaded.Find(id)
				if err != nil {
					return problem.From(err).For(filter.flag)
				}
				*filter.voters, args = append(*filter.voters, voter), append(args, "--"+filter.flag, id)
			}
		}
		options.Top = *top
		if *top == math.MaxInt {
			args = append(args, "--all")
		} else if *top > 0 {
			args = append(args, "--top", strconv.Itoa(*top))
		}
		found, err := coalition.Find(ctx, loaded.Game, options)
		if err != nil {
			return err
		}
		return out.write(ctx, document.Coalitions(loaded.Game, loaded.Words, found, commandLine("coalitions", args)), nil)
	}
	return cmd
}
