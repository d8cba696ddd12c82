package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/cluster/shard"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// longRun holds the flags of power that split a run, or save it as it goes.
type longRun struct {
	app          *app
	out          *answerOutput
	shard, every string
	part         shard.Part
	checkpoint   shard.Checkpoint
}

func addLongRunFlags(a *app, cmd *cobra.Command, out *answerOutput) *longRun {
	l := &longRun{app: a, out: out}
	addGroup(cmd, "Long runs", func(flags *pflag.FlagSet) {
		flags.StringVar(&l.shard, "shard", "", "do part `I/N` of the run, from 0/N, and write it to -o for merge")
		flags.StringVar(&l.checkpoint.Path, "checkpoint", "", "save the run to a `FILE` at intervals and when interrupted, and resume from it")
		addCheckpointInterval(flags, &l.every)
	})
	complete(cmd, "shard")
	complete(cmd, "checkpoint-every")
	return l
}

func addCheckpointInterval(flags *pflag.FlagSet, every *string) {
	flags.StringVar(every, "checkpoint-every", "", "`DURATION` between checkpoints (default 5m)")
}

func parseCheckpointInterval(text string) (time.Duration, error) {
	return parseDuration("checkpoint-every", cmp.Or(text, "5m"))
}

func (l *longRun) isAsked() bool { return l.shard != "" || l.checkpoint.Path != "" }

// check stands in for that of the output, which a shard does not use.
func (l *longRun) check(cmd *cobra.Command, options measure.Options) error {
	if l.shard == "" {
		return cmp.Or(l.out.check(), l.checkCheckpoint())
	}
	var err error
	l.part, err = shard.ParsePart(l.shard)
	if err != nil {
		return err
	}
	for _, flag := range []string{"format", "plot", "top", "all", "title", "source", "size"} {
		if cmd.Flags().Changed(flag) {
			l.app.note("--%s does not apply to a shard; give it to merge", flag)
		}
	}
	if l.out.toStdout() || atomicfile.IsStream(l.out.path) {
		return problem.New("a shard is written to a file").Hint("add -o part-%d%s", l.part.Index, shard.Extension).For("output")
	}
	return cmp.Or(shard.CheckOptions(options), l.app.reserve(l.out.path), l.checkCheckpoint())
}

func (l *longRun) checkCheckpoint() (err error) {
	switch path := l.checkpoint.Path; {
	case path == "" && l.every != "":
		return problem.New("--checkpoint-every needs a checkpoint").Hint("add --checkpoint FILE").For("checkpoint-every")
	case path == "":
		return nil
	case path == "-" || atomicfile.IsStream(path):
		return badValue("checkpoint", path).Hint("name a regular file")
	case !l.out.toStdout() && isSamePlace(path, l.out.path):
		return problem.New("--checkpoint and -o name the same file").Hint("give each a file of its own").For("checkpoint")
	}
	l.checkpoint.Every, err = parseCheckpointInterval(l.every)
	return cmp.Or(err, l.app.reserve(l.checkpoint.Path))
}

// isSamePlace compares files that need not exist yet.
func isSamePlace(a, b string) bool {
	same := func(a, b string) bool {
		first, _ := os.Stat(a)
		second, _ := os.Stat(b)
		return os.SameFile(first, second)
	}
	return same(a, b) || filepath.Base(a) == filepath.Base(b) && same(filepath.Dir(a), filepath.Dir(b))
}

func (l *longRun) run(ctx context.Context, subject shard.Subject, options measure.Options) error {
	user := l.app.progressLog("Measuring")
	defer user.endBar()
	options.Progress = user.progress
	run, err := shard.Prepare(ctx, subject, options, user)
	if err != nil {
		return err
	}
	if l.shard != "" {
		return run.DoPart(ctx, l.part, l.out.path, l.checkpoint)
	}
	return run.DoWhole(ctx, l.checkpoint, func(result *measure.Result) error {
		user.endBar()
		if !l.out.toStdout() {
			atomicfile.Sweep(l.out.path)
		}
		return l.out.write(ctx, documentOf(subject, result), nil)
	})
}

// progressLog shows a progress bar, which it ends for each message and then starts anew. Its calls must not overlap.
type progressLog struct {
	app    *app
	label  string
	update func(done float64)
	finish func()
	// start is where the bar began. It shows the work from there on, so that a resumed run knows its pace.
	start float64
}

func (a *app) progressLog(label string) *progressLog { return &progressLog{app: a, label: label} }

func (n *progressLog) progress(done float64) {
	if n.finish == nil {
		n.update, n.finish = n.app.progress(n.label)
		// Staying below 1 leaves some work to divide by.
		n.start = min(done, 0.999)
	}
	n.update((done - n.start) / (1 - n.start))
}

func (n *progressLog) endBar() {
	if n.finish != nil {
		n.finish()
		n.finish = nil
	}
}

func (n *progressLog) Note(text string) {
	n.endBar()
	n.app.say("note", text)
}

func (n *progressLog) Warn(text string) {
	n.endBar()
	n.app.warn(text)
}
