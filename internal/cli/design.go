package cli

import (
	"cmp"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study/design"
)

type designRun struct {
	*app
	target, sum string
	options     design.Options
	spec        *setup.Spec
	method      *measureFlags
	out         *answerOutput
}

func designCommand(a *app) *cobra.Command {
	r := &designRun{app: a}
	cmd := &cobra.Command{
		Use:   "design",
		Short: "Search for weights that give a wanted distribution of power",
		Long: `Search for weights, and if asked a quota, that give each voter a wanted share of power. The result
is the best that was found, and says who misses their target. Its CSV is a table for power --voters.

Ctrl-C prints the best so far.`,
		Example: `  liquidpower design --voters populations.csv --target sqrt
  liquidpower design --voters populations.csv --target sqrt --sum 345 --free-quota
  liquidpower design --network club.csv --delegate 0.2 --target equal -o weights.csv`,
		RunE: r.run,
	}
	addGroup(cmd, "The design", func(flags *pflag.FlagSet) {
		flags.StringVar(&r.target, "target", "", "`NAME` of the wanted shares: linear in the given weights, sqrt of them, or equal (default linear)")
		flags.BoolVar(&r.options.FreeQuota, "free-quota", false, "search for the quota too")
		flags.StringVar(&r.sum, "sum", "", "find whole weights that sum to `N`, such as seats (default percentages)")
	})
	complete(cmd, "target", namesOf(result.Targets)...)
	complete(cmd, "sum")
	r.spec, r.method = addGameFlags(cmd), addMeasureFlags(cmd)
	cmd.Flags().Lookup("index").Usage = "aim at the index `NAME` rather than the power; only " + string(index.Shapley)
	hideFlags(cmd, "time", "total", "rest", "assume", "system", "undelegated", "share-column", "bloc-column")
	r.out = addAnswerOutput(a, cmd, addTopFlags(cmd), chart.DesignKinds)
	return cmd
}

func (r *designRun) readOptions() (measure.Options, error) {
	var errs [3]error
	o := &r.options
	o.Target, errs[0] = oneOf("target", cmp.Or(r.target, string(result.Linear)), result.Targets...)
	o.Sum, errs[1] = parseCount("sum", r.sum, design.MaxSum)
	o.Measure, errs[2] = r.method.options()
	return o.Measure, cmp.Or(cmp.Or(errs[:]...), o.Validate())
}

func (r *designRun) args() []string {
	args := []string{"--target", string(r.options.Target)}
	if r.sum != "" {
		args = append(args, "--sum", r.sum)
	}
	if r.options.FreeQuota {
		args = append(args, "--free-quota")
	}
	return args
}

func (r *designRun) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	_, loaded, err := r.prepare(ctx, r.readOptions, r.out.check, r.spec)
	if err != nil {
		return err
	}
	update, finish := r.progress("searching")
	r.options.Measure.Progress = update
	found, err := design.Run(ctx, loaded.Game, r.options)
	finish()
	if found == nil {
		return err
	}
	if found.FreeQuota && r.out.chosen.name == "csv" {
		r.note("these weights go with --rule '%s'", found.Measured.Rule)
	}
	command := commandLine("design", r.spec.Args(), r.args(), r.method.args())
	return r.out.write(ctx, document.Design(report.Design{Given: loaded.Game, Words: loaded.Words, Found: found, Command: command}), err)
}
