package cli

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const (
	exitDone     = 0
	exitFailure  = 1
	exitBadInput = 2
	// Shells report 128 plus the number of the signal, which is 2 for SIGINT.
	exitInterrupted = 130
)

// exitStatus reports err, if there is anything to say.
func (a *app) exitStatus(err error) int {
	bad, isBadInput := errors.AsType[*problem.Error](err)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		a.note("interrupted")
		return exitInterrupted
	case errors.Is(err, syscall.EPIPE):
		return exitFailure
	case !isBadInput:
		a.say("error", err.Error())
		return exitFailure
	}
	bad = bad.Worded(problem.AsFlag)
	a.say("error", bad.Summary())
	if bad.Cure != "" {
		a.say("hint", bad.Cure)
	}
	return exitBadInput
}

// reason is a file error without the path, which the message names already.
func reason(err error) string {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err.Error()
	}
	return err.Error()
}

func usageError(cmd *cobra.Command, format string, args ...any) *problem.Error {
	return problem.New(format, args...).Hint("see %s --help", cmd.CommandPath())
}

func refuseUnknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	err := usageError(root, "unknown command %q", problem.Clip(args[0]))
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		err.Hint("did you mean %s?", orList(near))
	}
	return err
}

// asUsageError makes a command's check of its arguments exit 2. A command without one takes none.
func asUsageError(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if check == nil {
			return refuseArguments(cmd, args)
		}
		err := check(cmd, args)
		if _, explained := errors.AsType[*problem.Error](err); err == nil || explained {
			return err
		}
		return usageError(cmd, "%s: %v", cmd.Name(), err)
	}
}

func refuseArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	err := usageError(cmd, "%s takes flags only, and %q is none", cmd.Name(), problem.Clip(args[0]))
	if cmd.Flags().Lookup("voters") != nil {
		err.Hint("put --voters, --network or --delegations before a file, and quotes around a value with spaces")
	}
	return err
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if bad, explained := errors.AsType[*problem.Error](err); explained {
		return bad
	}
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		return refuseUnknownCommand(cmd, cmd.Flags().Args())
	}
	bad := usageError(cmd, "%v", err)
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if near := flagsNear(cmd, unknown.GetSpecifiedName()); len(near) > 0 {
			bad.Hint("did you mean %s?", orList(near))
		}
	}
	return bad
}

// flagsNear borrows cobra's search for commands with a similar name.
func flagsNear(cmd *cobra.Command, typed string) []string {
	// Two edits turn so short a word into almost any other.
	if len(typed) < 3 {
		return nil
	}
	index := &cobra.Command{SuggestionsMinimumDistance: 2}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		index.AddCommand(&cobra.Command{Use: "--" + flag.Name, Run: func(*cobra.Command, []string) {}})
	})
	return index.SuggestionsFor("--" + typed)
}

// checkFlags catches an unset shell variable, which would otherwise pass for the default, and runs
// cobra's own checks early so that they exit 2.
func checkFlags(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Value.Type() == "string" && strings.TrimSpace(flag.Value.String()) == "" {
			err = problem.New("--%s is empty", flag.Name).Hint("give it a value, or leave it out").For(flag.Name)
		}
	})
	if err != nil {
		return err
	}
	for _, check := range []func() error{cmd.ValidateRequiredFlags, cmd.ValidateFlagGroups} {
		if err := check(); err != nil {
			return usageError(cmd, "%v", err)
		}
	}
	return nil
}
