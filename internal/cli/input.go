package cli

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// open opens an input file, or standard input for "-". It refuses a file that the run would replace.
func (a *app) open(name string) (io.ReadCloser, error) {
	if name == "-" {
		return a.openStdin()
	}
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, problem.New("there is no such file").At(name, 0).Hint("check its name and the current folder")
	}
	if err != nil {
		return nil, problem.New("the file cannot be read: %s", reason(err)).At(name, 0)
	}
	if err := a.checkInput(file, name); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func (a *app) openStdin() (io.ReadCloser, error) {
	if a.stdinTaken {
		return nil, problem.New("standard input can be read only once").Hint("give - for one input, and files for the others")
	}
	a.stdinTaken = true
	if isTerminal(a.stdin) {
		a.note("reading from the keyboard; end with Ctrl-D")
	}
	if file, ok := a.stdin.(*os.File); ok {
		if err := a.checkInput(file, "standard input"); err != nil {
			return nil, err
		}
	}
	return io.NopCloser(a.stdin), nil
}

// checkInput compares files rather than names, so that links and other spellings are caught too.
func (a *app) checkInput(file *os.File, name string) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return problem.New("this is a folder").At(name, 0).Hint("name a file in it")
	}
	for _, output := range a.outputs {
		if target, err := os.Stat(output); err == nil && info.Mode().IsRegular() && os.SameFile(info, target) {
			return problem.New("writing %s would overwrite an input file", output).Hint("choose another name for the output").For("output")
		}
	}
	return nil
}

// interruptibly returns as soon as ctx ends, even if work is blocked on a pipe or the keyboard.
func interruptibly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
