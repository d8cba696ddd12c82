//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// asProgram makes the test binary run main, so that tests and Slurm can start it and signal it.
const asProgram = "LIQUIDPOWER_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// A desk is a folder, and the environment of the commands that run in it.
type desk struct {
	*testing.T
	folder, program string
	env             []string
}

func newDesk(t *testing.T, folder string) *desk {
	program, err := os.Executable()
	d := &desk{t, folder, program, append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0")}
	d.check(err)
	d.check(os.MkdirAll(folder, 0o755))
	return d
}

func (d *desk) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) path(name string) string { return d.folder + "/" + name }

// read returns "" for a file that is not there.
func (d *desk) read(name string) string {
	data, _ := os.ReadFile(d.path(name))
	return string(data)
}

func (d *desk) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.Context(), name, args...)
	cmd.Dir, cmd.Env = d.folder, d.env
	return cmd
}

// expect runs a command that must end with that status, and returns both its streams.
func (d *desk) expect(status int, name string, args ...string) string {
	d.Helper()
	cmd := d.command(name, args...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		d.Fatalf("%s %q: %v, want exit status %d\n%s", name, args, err, status, output)
	}
	return string(output)
}

func (d *desk) expectWords(text string, phrases ...string) {
	d.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			d.Fatalf("%q is not in:\n%s", phrase, text)
		}
	}
}

func (d *desk) waitFor(what string, pause time.Duration, done func() bool) {
	d.Helper()
	for deadline := time.Now().Add(90 * time.Second); !done(); time.Sleep(pause) {
		if time.Now().After(deadline) {
			d.Fatal("gave up waiting for", what)
		}
	}
}
