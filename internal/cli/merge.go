package cli

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/cluster/shard"
)

func mergeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the shards of a run",
		Long: `Join the files that power --shard wrote, in any order, into the result that one run would give.
It needs no other input. A folder stands for the files in it whose names end in .shard.`,
		Example: `  liquidpower merge part-*.shard
  liquidpower merge parts/ -o report.html`,
		Args: func(_ *cobra.Command, names []string) error {
			if len(names) == 0 {
				return problem.New("there is nothing to merge").Hint("name the files that power --shard wrote, or their folder")
			}
			return nil
		},
	}
	out := addPowerOutput(a, cmd)
	var threadsText string
	addGroup(cmd, "Method", func(flags *pflag.FlagSet) {
		flags.StringVar(&threadsText, "threads", "", "use `N` threads for indices that were not sampled (default all cores)")
	})
	complete(cmd, "threads")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		threads, err := parseCount("threads", threadsText, 4096)
		err = cmp.Or(err, out.check())
		if err != nil {
			return err
		}
		paths, err := shardPaths(names)
		if err != nil {
			return err
		}
		for _, path := range paths {
			if !out.toStdout() && isSamePlace(path, out.path) {
				return problem.New("writing %s would overwrite an input file", out.path).Hint("choose another name for the output").For("output")
			}
		}
		update, finish := a.progress("Merging")
		subject, result, err := shard.Merge(cmd.Context(), paths, int(threads), update)
		finish()
		if err != nil {
			return err
		}
		a.reading = subject.Reading
		return out.write(cmd.Context(), documentOf(subject, result), nil)
	}
	return cmd
}

// shardPaths puts the shards in a folder in its place.
func shardPaths(names []string) (paths []string, _ error) {
	for _, name := range names {
		if info, err := os.Stat(name); err != nil || !info.IsDir() {
			paths = append(paths, name)
			continue
		}
		entries, err := os.ReadDir(name)
		if err != nil {
			return nil, problem.New("the folder cannot be read: %s", reason(err)).At(name, 0)
		}
		before := len(paths)
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) == shard.Extension {
				paths = append(paths, filepath.Join(name, entry.Name()))
			}
		}
		if len(paths) == before {
			return nil, problem.New("the folder holds no file whose name ends in %s", shard.Extension).At(name, 0).
				Hint("name the shards themselves; if none is finished, run all parts again")
		}
	}
	return paths, nil
}
