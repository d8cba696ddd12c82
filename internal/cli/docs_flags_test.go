package cli

import (
	"regexp"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestDocsMentionEveryFlag(t *testing.T) {
	mentioned := map[string]bool{}
	for _, page := range docPages(t) {
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(readPage(t, page), -1) {
			mentioned[flag] = true
		}
	}
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden && !mentioned["--"+flag.Name] {
				t.Errorf("no page mentions %s --%s", cmd.CommandPath(), flag.Name)
			}
		})
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
}
