package cli

import (
	"context"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/liquidpower/liquidpower/examples"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"liquidpower": func() { os.Exit(Main(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
	})
}

// TestScripts runs one script a feature, each beside a copy of examples/.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Setup:         func(env *testscript.Env) error { return copyExamples(env.WorkDir) },
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"refuse": refuse},
	})
}

func copyExamples(folder string) error {
	return os.CopyFS(filepath.Join(folder, "examples"), examples.Files)
}

// refuse runs liquidpower with the given arguments, and expects exit status 2 and no result.
func refuse(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("liquidpower", args...)); ok {
		status = exit.ExitCode()
	}
	if status != exitBadInput || ts.ReadFile("stdout") != "" {
		ts.Fatalf("expected a refusal, but the exit status is %d", status)
	}
}
