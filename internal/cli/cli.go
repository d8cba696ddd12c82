// Package cli is the command line. Each command has a file that turns flags into calls.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// commands is in the order of --help.
var commands = []func(*app) *cobra.Command{
	powerCommand,
	coalitionsCommand,
	tallyCommand,
	historyCommand,
	sweepCommand,
	whatIfCommand,
	suggestCommand,
	designCommand,
	inspectCommand,
	generateCommand,
	mergeCommand,
	submitCommand,
	reproduceCommand,
	serveCommand,
}

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	stdinTaken     bool
	// outputs are the files that the run will replace, and that it therefore must not read.
	outputs []string
	// reading holds the notes on how the input was read, which a report keeps.
	reading []string
	bundle  bundle
}

// Main runs the command that args name, and returns the exit status. Ending ctx interrupts it.
func Main(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.rootCommand()
	// Given nil, cobra would read os.Args.
	root.SetArgs(append([]string{}, args...))
	return a.exitStatus(root.ExecuteContext(ctx))
}

func init() { cobra.EnableCommandSorting = false }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "liquidpower",
		Long: `liquidpower computes a priori voting power in electorates where voters may delegate:
each voter's chance to decide a vote, given only the weights, the rule and who may
delegate to whom.`,
		Example: `  liquidpower power --weights 3,2,1,2,9x1 --network proxy:3 --delegate 0.5
  liquidpower power --network friends.graphml -o report.html
  liquidpower power --voters states.csv --quota 270 --index shapley
  liquidpower power --delegations dao.csv --rule 'yes > 50% of cast and yes >= 400000'`,
		Version:           document.Version,
		Args:              refuseUnknownCommand,
		RunE:              func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		PersistentPreRunE: checkFlags,
		SilenceErrors:     true,
		SilenceUsage:      true,

		SuggestionsMinimumDistance: 2,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("liquidpower {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	useGroupedHelp(root)
	for _, build := range commands {
		cmd := build(a)
		cmd.Args = asUsageError(cmd.Args)
		root.AddCommand(cmd)
	}
	a.bundle.addTo(root)
	refuseUnknownTopics(root)
	return root
}

// version is set in release builds by -ldflags "-X github.com/liquidpower/liquidpower/internal/cli.version=v1.2.3".
var version string

func init() { document.Version = cmp.Or(version, document.Version) }

// note tells the user something on standard error.
func (a *app) note(format string, args ...any) { a.say("note", fmt.Sprintf(format, args...)) }

// warn passes on the warnings of a result.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.say("warning", warning)
	}
}

func (a *app) say(kind, text string) { fmt.Fprintf(a.stderr, "%s: %s\n", kind, safetext.Line(text)) }

// isTerminal takes a reader or a writer.
func isTerminal[Stream any](stream Stream) bool {
	file, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// oneOf returns the choice that a flag's value names, in any letter case.
func oneOf[Choice ~string](flag, value string, choices ...Choice) (Choice, error) {
	for _, choice := range choices {
		if strings.EqualFold(string(choice), value) {
			return choice, nil
		}
	}
	return "", badValue(flag, value).Hint("use %s", orList(namesOf(choices))).For(flag, namesOf(choices)...)
}

func namesOf[Choice ~string](choices []Choice) []string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return names
}

func orList(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
