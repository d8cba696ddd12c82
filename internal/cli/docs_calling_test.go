package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestCallingExamples runs the programs of calling.md, each of which is followed by what it prints.
// TestMain has put liquidpower on PATH.
func TestCallingExamples(t *testing.T) {
	root := filepath.Join("..", "..")
	page := readPage(t, filepath.Join(root, "docs", "calling.md"))
	for language, command := range map[string][]string{"go": {"go", "run"}, "r": {"Rscript"}} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			blocks := regexp.MustCompile("(?s)```" + language + "\n(.*?)```\\s*```text\n(.*?)```").FindStringSubmatch(page)
			if blocks == nil {
				t.Fatal("the page has no such example")
			}
			program := filepath.Join(t.TempDir(), "example."+language)
			if err := os.WriteFile(program, []byte(blocks[1]), 0o644); err != nil {
				t.Fatal(err)
			}
			var stderr strings.Builder
			run := exec.CommandContext(t.Context(), command[0], append(command[1:], program)...)
			run.Dir, run.Stderr = root, &stderr
			got, err := run.Output()
			if err != nil && language != "go" && exec.Command(command[0], "--version").Run() != nil {
				t.Skipf("%s is not installed", command[0])
			}
			if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != blocks[2] {
				t.Errorf("it ends with %v, and prints\n%s%s", err, got, &stderr)
			}
		})
	}
}
