package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// addGameFlags adds every flag that describes a game.
func addGameFlags(cmd *cobra.Command) *setup.Spec {
	spec := &setup.Spec{}
	for _, group := range setup.Groups {
		addGroup(cmd, string(group), func(flags *pflag.FlagSet) {
			for _, input := range group.Inputs() {
				switch {
				case input.Text != nil:
					flags.StringVar(input.Text(spec), input.Name, "", input.Help)
				case input.List != nil:
					flags.StringArrayVar(input.List(spec), input.Name, nil, input.Help)
				default:
					flags.BoolVar(input.Switch(spec), input.Name, false, input.Help)
				}
			}
		})
	}
	for _, input := range setup.Inputs {
		switch {
		case input.NamesFile:
			completeWith(cmd, input.Name, prefixesOrFiles(input.Choices))
		case input.Switch == nil:
			complete(cmd, input.Name, input.Choices...)
		}
	}
	return spec
}

// prefixesOrFiles offers the prefixes that match what was typed, and otherwise files.
func prefixesOrFiles(prefixes []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (matching []string, _ cobra.ShellCompDirective) {
		for _, prefix := range prefixes {
			if typed != "" && strings.HasPrefix(prefix, typed) {
				matching = append(matching, prefix)
			}
		}
		if matching == nil {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return matching, cobra.ShellCompDirectiveNoSpace
	}
}

// load builds the game, and tells the user how it was read.
func (a *app) load(ctx context.Context, spec *setup.Spec) (*setup.Loaded, error) {
	loaded, err := interruptibly(ctx, func() (*setup.Loaded, error) { return setup.Load(ctx, *spec, a.open) })
	if err != nil {
		return nil, err
	}
	a.noteReading(loaded.Notes)
	return loaded, nil
}

func (a *app) noteReading(notes []string) {
	a.reading = append(a.reading, notes...)
	a.notes(notes)
}

func (a *app) notes(notes []string) {
	for _, note := range notes {
		a.say("note", note)
	}
}
