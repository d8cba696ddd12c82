package cli

import (
	"fmt"
	"strings"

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
	vary   []string
	spec   *setup.Spec
	method *measureFlags
	out    *answerOutput
}

func sweepCommand(a *app) *cobra.Command {
	r := &sweepRun{app: a}
	cmd := &cobra.Command{
		Use:   "sweep --vary NAME=VALUES",
		Short: "Repeat power over a range of one parameter",
		Long: `Repeat power over the chance to delegate, the chance to abstain, the lean, the quota or the
number of proxies. Files are read once. Ctrl-C keeps the runs that have finished.`,
		Example: `  liquidpower sweep --weights 3,2,1,2,9x1 --network complete --vary delegate=0:0.9:0.1
  liquidpower sweep --voters council.csv --vary quota=9:17 -o quota.svg
  liquidpower sweep --weights 100x1 --delegate 0.5 --vary proxies=1,2,5,10:50:10`,
		RunE: r.run,
	}
	addGroup(cmd, "The question", func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&r.vary, "vary", nil, "what varies, as `NAME=VALUES`: delegate, abstain, lean, quota or proxies, over a range (0:0.9:0.1) or a list (1,2,5)")
	})
	completeWith(cmd, "vary", cobra.FixedCompletions([]string{"delegate=", "abstain=", "lean=", "quota=", "proxies="},
		cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp))
	r.spec, r.method = addGameFlags(cmd), addMeasureFlags(cmd)
	r.out = addAnswerOutput(a, cmd, addTopFlags(cmd), chart.SweepKinds)
	return cmd
}

func (r *sweepRun) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	if len(r.vary) != 1 {
		return problem.New("sweep varies exactly one parameter").Hint("give --vary once, as in --vary delegate=0:0.9:0.1").For("vary")
	}
	variation, err := study.ParseVariation(r.vary[0])
	if err != nil {
		return err
	}
	spec, note, err := sweptSpec(variation, *r.spec)
	if err != nil {
		return err
	}
	options, loaded, err := r.prepare(ctx, r.method.options, r.out.check, &spec)
	if err != nil {
		return err
	}
	if note != "" {
		r.note("%s", note)
	}
	update, finish := r.progress("sweeping")
	options.Progress = update
	runs, err := study.Sweep(ctx, loaded.Game, variation, options)
	finish()
	if len(runs) == 0 {
		return err
	}
	loaded.Words.Behaviour = loaded.BehaviourWords(variation.Parameter)
	command := commandLine("sweep", r.spec.Args(), []string{"--vary", r.vary[0]}, r.method.args())
	return r.out.write(ctx, document.Sweep(report.Sweep{Words: loaded.Words, Variation: variation, Runs: runs, Command: command}), err)
}

// sweptSpec returns the flags from which to load the game that a sweep then varies, and a note if the
// sweep overrides one of them.
func sweptSpec(v result.Variation, spec setup.Spec) (prepared setup.Spec, note string, err error) {
	var overridden string
	switch v.Parameter {
	case result.Delegate:
		overridden, spec.Delegate = spec.Delegate, ""
	case result.Abstain:
		overridden, spec.Abstain = spec.Abstain, ""
	case result.Lean:
		overridden, spec.Lean = spec.Lean, ""
	case result.Quota:
		if spec.Rule != "" {
			return spec, "", problem.New("--rule and --vary quota both say when a proposal passes").Hint("give one of them").For("vary")
		}
		overridden, spec.Quota = spec.Quota, ""
	case result.Proxies:
		return proxiesSpec(spec)
	}
	if overridden != "" {
		note = fmt.Sprintf("--vary takes the place of --%s %s", v.Parameter, overridden)
	}
	return spec, note, nil
}

func proxiesSpec(spec setup.Spec) (prepared setup.Spec, note string, err error) {
	switch {
	case spec.Delegations == "" && (spec.Network == "" || spec.Network == "proxy"):
		spec.Network = "proxy:1"
	case !strings.HasPrefix(spec.Network, "proxy:"):
		return spec, "", problem.New("--vary proxies builds its own network, in which the first voters are the proxies").
			Hint("give the voters by --weights or --voters, without --network and --delegations").For("vary")
	}
	return spec, "in each run the proxies are the first voters, in input order", nil
}
