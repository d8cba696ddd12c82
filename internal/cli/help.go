package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const groupAnnotation = "group"

// addGroup adds flags that --help lists under a title of their own.
func addGroup(cmd *cobra.Command, title string, define func(flags *pflag.FlagSet)) {
	group := pflag.NewFlagSet(title, pflag.ContinueOnError)
	group.SortFlags = false
	define(group)
	group.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{groupAnnotation: {title}}
	})
	cmd.Flags().SortFlags = false
	cmd.Flags().AddFlagSet(group)
}

// hideFlags keeps shared flags that do not apply to a command out of its --help.
func hideFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().Lookup(name).Hidden = true
	}
}

// complete lets a shell offer the values of a flag, instead of file names.
func complete(cmd *cobra.Command, flag string, values ...string) {
	completeWith(cmd, flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func completeWith(cmd *cobra.Command, flag string, offer cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, offer); err != nil {
		panic(err) // the flag is not defined
	}
}

func init() { cobra.AddTemplateFunc("groupedFlags", groupedFlags) }

func useGroupedHelp(root *cobra.Command) {
	root.SetUsageTemplate(`Usage:
  {{if .HasAvailableSubCommands}}{{.CommandPath}} COMMAND [flags]{{else}}{{.UseLine}}{{end}}
{{if .HasExample}}
Examples:
{{.Example}}
{{end}}{{if .HasAvailableSubCommands}}
Commands:
{{range .Commands}}{{if .IsAvailableCommand}}  {{rpad .Name .NamePadding}} {{.Short}}
{{end}}{{end}}{{end}}{{groupedFlags .}}{{if .HasAvailableSubCommands}}
"{{.CommandPath}} COMMAND --help" describes a command.
{{end}}`)
}

func groupedFlags(cmd *cobra.Command) string {
	const width = 100
	var titles []string
	groups := map[string]*pflag.FlagSet{}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		title := cmp.Or(strings.Join(flag.Annotations[groupAnnotation], ""), "Flags")
		if !slices.Contains(titles, title) {
			titles, groups[title] = append(titles, title), pflag.NewFlagSet(title, pflag.ContinueOnError)
			groups[title].SortFlags = false
		}
		groups[title].AddFlag(flag)
	})
	var text strings.Builder
	for _, title := range titles {
		text.WriteString("\n" + title + ":\n" + groups[title].FlagUsagesWrapped(width))
	}
	return text.String()
}

// refuseUnknownTopics mends cobra's own commands, which answer an unknown word with help and success.
func refuseUnknownTopics(root *cobra.Command) {
	root.CompletionOptions.DisableNoDescFlag = true
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			cmd.Short, cmd.RunE = "Print a script that completes commands and flags in a shell", root.RunE
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if len(args) == 0 {
					return nil
				}
				return problem.New("there is no completion for %q", args[0]).Hint("use bash, zsh, fish or powershell")
			}
			for _, shell := range cmd.Commands() {
				shell.Args = asUsageError(shell.Args)
			}
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if found, rest, _ := root.Find(args); found == root {
					return refuseUnknownCommand(root, rest)
				}
				return nil
			}
		}
	}
}
