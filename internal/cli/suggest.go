package cli

import (
	"cmp"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

type suggestRun struct {
	*app
	voter, top string
	// shown is --top as a number, or 0 if it was not given.
	shown  int
	spec   *setup.Spec
	method *measureFlags
	out    *answerOutput
}

func suggestCommand(a *app) *cobra.Command {
	r := &suggestRun{app: a}
	cmd := &cobra.Command{
		Use:   "suggest --for A",
		Short: "Rank the new arcs that would raise one voter's power most",
		Long: `Rank the new arcs that would each raise one voter's power most. A small game has every arc tried
exactly. A larger one has them screened by the weight that they would bring, and the best
confirmed on fresh samples.`,
		Example: `  liquidpower suggest --voters voters.csv --network arcs.csv --for h
  liquidpower suggest --network club.csv --for 250 --top 5`,
		RunE: r.run,
	}
	addGroup(cmd, "The question", func(flags *pflag.FlagSet) {
		flags.StringVar(&r.voter, "for", "", "the voter `A` whose power is to rise")
		flags.StringVar(&r.top, "top", "", "find the best `N` arcs (default 10)")
	})
	complete(cmd, "for")
	complete(cmd, "top")
	r.spec, r.method = addGameFlags(cmd), addMeasureFlags(cmd)
	hideFlags(cmd, "index")
	r.out = addAnswerOutput(a, cmd, &r.shown, document.SuggestKinds)
	return cmd
}

func (r *suggestRun) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	if r.voter == "" {
		return problem.New("suggest needs a voter").Hint("name one with --for").For("for")
	}
	top, err := parseCount("top", r.top, study.MaxSuggestions)
	if err != nil {
		return err
	}
	r.shown, top = int(top), cmp.Or(top, 10)
	options, loaded, err := r.prepare(ctx, r.method.powerOptions, r.out.check, r.spec)
	if err != nil {
		return err
	}
	voter, err := loaded.Find(r.voter)
	if err != nil {
		return problem.From(err).For("for")
	}
	update, finish := r.progress("searching")
	options.Progress = update
	advice, err := study.Suggest(ctx, loaded.Game, voter, int(top), options)
	finish()
	if advice == nil {
		return err
	}
	command := commandLine("suggest", r.spec.Args(), []string{"--for", r.voter, "--top", cmp.Or(r.top, "10")}, r.method.args())
	return r.out.write(ctx, document.Suggest(report.Suggest{Game: loaded.Game, Words: loaded.Words, Advice: advice, Command: command}), err)
}
