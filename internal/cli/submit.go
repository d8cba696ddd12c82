package cli

import (
	"cmp"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/cluster/shard"
	"github.com/liquidpower/liquidpower/internal/cluster/slurm"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func submitCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit",
		Short: "Run power on a Slurm cluster",
		Long: `Run power on a Slurm cluster, as a job array of shards and a job that merges them into -o.
The nodes must see this program, the input and the work folder under the same paths.

Run the same command again to see how far the run is. It submits only what is neither finished
nor in the queue, and a part that was stopped goes on from its checkpoint.`,
		Example: `  liquidpower submit --network friends.csv --epsilon 0.0005 --shards 100 -o power.csv \
      --partition batch --job-time 2h --cpus 8 --memory 16G --sbatch=--account=lab
  liquidpower submit --network friends.csv --samples 1e6 --shards 8 -o report.html --print`,
	}
	cluster := addClusterFlags(cmd)
	spec, how, out := addGameFlags(cmd), addMeasureFlags(cmd), addPowerOutput(a, cmd)
	outputArgs := recordFlags(cmd, "format", "output", "top", "all", "plot")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if how.time != "" {
			return problem.New("shards need a run of a fixed size, which --time would cut short").Hint("the time limit of a job is --job-time").For("time")
		}
		options, err := how.options()
		err = cmp.Or(err, shard.CheckOptions(options), checkReachable(spec, out), out.check())
		if err != nil {
			return err
		}
		batch, err := cluster.batch(out.path)
		if err != nil {
			return err
		}
		batch.Power, batch.Merge, batch.Threads = slices.Concat(spec.Args(), how.args()), *outputArgs, options.Threads
		return a.submit(cmd, batch, spec, options, cluster.print)
	}
	return cmd
}

// submit reads the game, so that bad input is refused here and not by every job.
func (a *app) submit(cmd *cobra.Command, batch slurm.Batch, spec *setup.Spec, options measure.Options, printOnly bool) error {
	ctx := cmd.Context()
	loaded, err := a.load(ctx, spec)
	if err != nil {
		return err
	}
	user := a.progressLog("Checking")
	run, err := shard.Prepare(ctx, shard.Subject{Game: loaded.Game}, options, user)
	if err != nil {
		return err
	}
	if err := run.AdoptFolder(ctx, batch.Folder, batch.Parts); err != nil {
		return err
	}
	if err := run.CheckSplit(batch.Parts); err != nil {
		return err
	}
	if !printOnly {
		return batch.Submit(ctx, run, a.stdout)
	}
	script, err := batch.Script(run)
	if err == nil {
		_, err = io.WriteString(a.stdout, script)
	}
	return err
}

// checkReachable refuses the streams that only this process has.
func checkReachable(spec *setup.Spec, out *answerOutput) error {
	if out.toStdout() || atomicfile.IsStream(out.path) {
		return problem.New("the result of a job needs a file").Hint("add -o FILE, such as -o power.csv").For("output")
	}
	for _, name := range spec.FileNames() {
		if name == "-" || name == "/dev/stdin" || atomicfile.IsStream(name) {
			return problem.New("jobs cannot read standard input or a pipe, which %s is", name).Hint("save the input to a file that the nodes can see")
		}
	}
	return nil
}

// clusterFlags holds the flags of submit that power lacks, as typed.
type clusterFlags struct {
	shards, atOnce, folder, every, cpus string
	resources                           slurm.Resources
	print                               bool
}

func addClusterFlags(cmd *cobra.Command) *clusterFlags {
	c := &clusterFlags{}
	addGroup(cmd, "The cluster", func(flags *pflag.FlagSet) {
		flags.StringVar(&c.shards, "shards", "", "split the run into `N` parts, a job each")
		flags.StringVar(&c.atOnce, "at-once", "", "let at most `N` parts run at the same time")
		flags.StringVar(&c.folder, "work-dir", "", "`FOLDER` for shards, checkpoints and logs (default the name of -o with .parts added)")
		flags.StringVar(&c.resources.Partition, "partition", "", "`NAME` of the partition")
		flags.StringVar(&c.resources.Time, "job-time", "", "time `LIMIT` of each job: 90m or 2h, or as sbatch takes it, such as 1-12:00:00")
		flags.StringVar(&c.resources.Memory, "memory", "", "`SIZE` of each job's memory, such as 16G")
		flags.StringVar(&c.cpus, "cpus", "", "`N` cores for each job")
		flags.StringArrayVar(&c.resources.Further, "sbatch", nil, "a further `OPTION` for sbatch, as in --sbatch=--account=lab; repeatable")
		addCheckpointInterval(flags, &c.every)
		flags.BoolVar(&c.print, "print", false, "print a shell script that holds both jobs and would submit them, and do nothing else")
	})
	for _, flag := range strings.Fields("shards at-once partition job-time memory cpus sbatch checkpoint-every") {
		complete(cmd, flag)
	}
	return c
}

func (c *clusterFlags) batch(output string) (b slurm.Batch, _ error) {
	if c.shards == "" {
		return b, problem.New("the number of parts is not given").Hint("add --shards N").For("shards")
	}
	var errs [7]error
	var parts, atOnce, cpus int64
	parts, errs[0] = parseCount("shards", c.shards, shard.MostParts)
	cpus, errs[1] = parseCount("cpus", c.cpus, limit.Threads)
	b.CheckpointEvery, errs[2] = parseCheckpointInterval(c.every)
	b.Options, errs[3] = c.resources.Options(int(cpus))
	b.Program, errs[4] = os.Executable()
	b.Here, errs[5] = os.Getwd()
	atOnce, errs[6] = parseCount("at-once", c.atOnce, shard.MostParts)
	b.Parts, b.AtOnce, b.Output, b.Folder = int(parts), int(atOnce), output, cmp.Or(c.folder, output+".parts")
	return b, cmp.Or(errs[:]...)
}

// recordFlags collects some flags as they are parsed, to pass them on to another command.
func recordFlags(cmd *cobra.Command, names ...string) *[]string {
	args := new([]string)
	for _, name := range names {
		flag := cmd.Flags().Lookup(name)
		flag.Value = recordedValue{flag.Value, name, args}
	}
	return args
}

type recordedValue struct {
	pflag.Value
	name string
	args *[]string
}

func (v recordedValue) Set(text string) error {
	*v.args = append(*v.args, "--"+v.name+"="+text)
	return v.Value.Set(text)
}
