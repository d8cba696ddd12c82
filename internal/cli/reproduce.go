package cli

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/paper"
)

type reproduceRun struct {
	*app
	folder  string
	method  measureFlags
	summary output[*paper.Reproduction]
}

func reproduceCommand(a *app) *cobra.Command {
	r := &reproduceRun{app: a}
	r.summary = output[*paper.Reproduction]{app: a, formats: []format[*paper.Reproduction]{
		{"table", (*paper.Reproduction).WriteTable},
		{"csv", (*paper.Reproduction).WriteCSV},
		{"json", (*paper.Reproduction).WriteJSON},
	}}
	cmd := &cobra.Command{
		Use:   "reproduce -o DIR",
		Short: "Redo every table and figure of the paper",
		Long: `Redo every table and figure of Colley, Delemazure and Gilbert (IJCAI 2023), and check their
conjecture. Each goes into DIR as CSV and SVG; index.html sets them beside the published values.`,
		Example: "  liquidpower reproduce -o paper",
		RunE:    r.run,
	}
	addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVarP(&r.folder, "output", "o", "", "write into the folder `DIR`, which is created if need be")
		flags.StringVar(&r.summary.name, "format", "", "`NAME` for the summary on standard output: table, csv or json (default table)")
	})
	addGroup(cmd, "Method and accuracy", func(flags *pflag.FlagSet) {
		flags.StringVar(&r.method.seed, "seed", "", "seed `N` of the random networks and their samples (default 1)")
		flags.StringVar(&r.method.threads, "threads", "", "use `N` threads; results do not depend on it (default all cores)")
	})
	completeWith(cmd, "output", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
	complete(cmd, "format", r.summary.names()...)
	complete(cmd, "seed")
	complete(cmd, "threads")
	return cmd
}

func (r *reproduceRun) run(cmd *cobra.Command, _ []string) error {
	options, err := r.method.options()
	if err != nil {
		return err
	}
	if err := r.summary.check(); err != nil {
		return err
	}
	if err := r.makeFolder(); err != nil {
		return err
	}
	update, finish := r.progress("reproducing")
	options.Progress = update
	reproduction, err := paper.Reproduce(cmd.Context(), options)
	finish()
	if err != nil {
		return err
	}
	for _, file := range reproduction.Files() {
		if err := atomicfile.Write(filepath.Join(r.folder, file.Name), file.Write); err != nil {
			return err
		}
	}
	r.note("open %s", filepath.Join(r.folder, paper.IndexName))
	return r.summary.write(cmd.Context(), reproduction)
}

func (r *reproduceRun) makeFolder() error {
	if r.folder == "" || r.folder == "-" {
		return problem.New("reproduce writes many files, and needs a folder for them").Hint("add -o DIR").For("output")
	}
	if err := os.MkdirAll(r.folder, 0o777); err != nil {
		return problem.New("the folder %s cannot be made: %s", r.folder, reason(err)).Hint("choose another name").For("output")
	}
	return r.reserve(filepath.Join(r.folder, paper.IndexName))
}
