package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

type sweepRun struct {
	*app
	vary     []string
	networks string
	byRank   bool
	spec     *setup.Spec
	method   *measureFlags
	out      *answerOutput
}

func sweepCommand(a *app) *cobra.Command {
	r := &sweepRun{app: a}
	cmd := &cobra.Command{
		Use:   "sweep --vary NAME=VALUES",
		Short: "Repeat power over a range of one or two parameters",
		Long: `Repeat power over the chance to delegate, the chance to abstain, the lean, the quota, the
number of proxies, a number that --rule calls by a name, or a parameter of a generated network.
Files are read once. Ctrl-C keeps the runs that have finished.`,
		Example: `  liquidpower sweep --weights 3,2,1,2,9x1 --network complete --vary delegate=0:0.9:0.1
  liquidpower sweep --voters council.csv --vary quota=9:17 -o quota.svg
  liquidpower sweep --weights 100x1 --delegate 0.5 --vary proxies=1,2,5,10:50:10
  liquidpower sweep --voters dao.csv --rule 'yes > no and cast >= quorum of total' --vary abstain=0:0.9:0.1 --vary quorum=0.1,0.4
  liquidpower sweep --network gnp:n=100 --vary p=0.02:0.1:0.02 --networks 10 --by-rank`,
		RunE: r.run,
	}
	addGroup(cmd, "The question", func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&r.vary, "vary", nil, "what varies, as `NAME=VALUES`: delegate, abstain, lean, quota, proxies, "+
			"a name in --rule or a parameter of --network, over a range (0:0.9:0.1) or a list (1,2,5); once or twice")
		flags.StringVar(&r.networks, "networks", "", "average over `N` random networks, with the seed of --network and those after it")
		flags.BoolVar(&r.byRank, "by-rank", false, "average each network's strongest voter, its second and so on, rather than each voter")
	})
	completeWith(cmd, "vary", cobra.FixedCompletions([]string{"delegate=", "abstain=", "lean=", "quota=", "proxies="},
		cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp))
	complete(cmd, "networks")
	r.spec, r.method = addGameFlags(cmd), addMeasureFlags(cmd)
	r.out = addAnswerOutput(a, cmd, addTopFlags(cmd), chart.SweepKinds)
	return cmd
}

func (r *sweepRun) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	networks, err := parseCount("networks", r.networks, study.MaxNetworks)
	if err != nil {
		return err
	}
	plan, spec, notes, err := study.NewPlan(r.vary, result.Averaging{Networks: int(networks), ByRank: r.byRank}, *r.spec)
	if err != nil {
		return err
	}
	options, loaded, err := r.prepare(ctx, r.method.options, r.checkOutput, &spec)
	if err != nil {
		return err
	}
	r.notes(notes)
	update, finish := r.progress("sweeping")
	options.Progress = update
	runs, err := plan.Run(ctx, loaded.Game, options)
	finish()
	if len(runs) == 0 {
		return err
	}
	loaded.Words.Behaviour = loaded.BehaviourWords(result.Plan(plan))
	command := commandLine("sweep", r.spec.Args(), r.args(), r.method.args())
	return r.out.write(ctx, document.Sweep(report.Sweep{Words: loaded.Words, Plan: result.Plan(plan), Runs: runs, Command: command}), err)
}

func (r *sweepRun) checkOutput() error {
	if err := r.out.check(); err != nil {
		return err
	}
	if r.networks != "" && (r.out.kind == chart.Network || r.out.kind == chart.Degree) {
		return problem.New("--plot %s shows one network, and --networks averages over several", r.out.kind).Hint("leave out one of them").For("plot")
	}
	return nil
}

// args returns the flags that ask the same question, unquoted.
func (r *sweepRun) args() (args []string) {
	for _, text := range r.vary {
		args = append(args, "--vary", text)
	}
	if r.networks != "" {
		args = append(args, "--networks", r.networks)
	}
	if r.byRank {
		args = append(args, "--by-rank")
	}
	return args
}
