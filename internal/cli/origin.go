package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// commandLine is what a user would type to get a result again.
func commandLine(command string, args ...[]string) string {
	return "liquidpower " + shellword.Join(append([]string{command}, slices.Concat(args...)...)...)
}

// withOrigin gives a Document the settings on its command line, and keeps the user's folders out of it.
// It works from the line, since that is all that a shard stores of the flags.
func withOrigin(root *cobra.Command, d document.Document) document.Document {
	words := shellword.Split(d.Command)
	cmd, _, err := root.Find(words[1:min(2, len(words))])
	if err != nil || cmd == root {
		return d
	}
	for at := 2; at < len(words); at++ {
		flag := cmd.Flags().Lookup(strings.TrimPrefix(words[at], "--"))
		if flag == nil {
			continue
		}
		place := slices.IndexFunc(d.Settings, func(s document.Setting) bool { return s.Name == flag.Name })
		if place < 0 {
			place, d.Settings = len(d.Settings), append(d.Settings, document.Setting{Name: flag.Name, Repeatable: flag.Value.Type() == "stringArray"})
		}
		if flag.NoOptDefVal != "" || at+1 == len(words) {
			continue
		}
		at++
		if namesFile(flag.Name) {
			d.Paths, words[at] = append(d.Paths, words[at]), filepath.Base(words[at])
		}
		d.Settings[place].Values = append(d.Settings[place].Values, words[at])
	}
	d.Command = shellword.Join(words...)
	return d
}

func namesFile(flag string) bool {
	return flag == "ballots" || slices.ContainsFunc(setup.Inputs, func(in setup.Input) bool { return in.Name == flag && in.NamesFile })
}
