package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestFailuresInWritingExit1(t *testing.T) {
	for failure, want := range map[error]string{syscall.EPIPE: "", errors.New("disk full"): "error: disk full\n"} {
		var stderr strings.Builder
		status := Main(t.Context(), []string{"power", "--weights", "1,2"}, nil, failingWriter{failure}, &stderr)
		if status != exitFailure || stderr.String() != want {
			t.Errorf("%v: exit status %d, and the message %q", failure, status, &stderr)
		}
	}
}

func TestMessagesHoldNoControlCharacters(t *testing.T) {
	for _, args := range [][]string{{"power", "--voters", "\x1b[2J\u202e"}, {"power", "--\x1b[2J\u202e"}} {
		var stderr strings.Builder
		status := Main(t.Context(), args, nil, io.Discard, &stderr)
		if status != exitBadInput || !strings.Contains(stderr.String(), `\x1b[2J\u202e`) || strings.ContainsAny(stderr.String(), "\x1b\u202e") {
			t.Errorf("exit status %d, and the message %q", status, &stderr)
		}
	}
}

func TestAnInterruptEndsAWaitForInput(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	go func() {
		io.WriteString(keyboard, "voter,")
		interrupt()
	}()
	if status := Main(ctx, []string{"power", "--voters", "-"}, stdin, io.Discard, io.Discard); status != exitInterrupted {
		t.Errorf("exit status %d", status)
	}
}

func TestAnInterruptedRunWritesItsEstimate(t *testing.T) {
	// The interrupt may come before the first samples, on a busy machine. Then try a later one.
	for wait := 50 * time.Millisecond; wait < time.Minute; wait *= 2 {
		ctx, interrupt := context.WithCancel(t.Context())
		time.AfterFunc(wait, interrupt)
		var stdout, stderr strings.Builder
		args := strings.Fields("power --weights 3,2,1 --method sample --samples 1e12 --threads 1 --format json")
		if status := Main(ctx, args, nil, &stdout, &stderr); status != exitInterrupted {
			t.Fatalf("exit status %d: %s", status, &stderr)
		}
		if strings.Contains(stdout.String(), `"partial": true`) && strings.Contains(stderr.String(), "warning: the result is partial") {
			return
		}
	}
	t.Error("no partial result was written")
}

func TestAnInterruptWhileWritingLeavesNoFile(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	out := addOutput(&app{}, &cobra.Command{}, []format[string]{{"csv", func(text string, w io.Writer) error {
		interrupt()
		_, err := io.WriteString(w, text)
		return err
	}}})
	folder := t.TempDir()
	out.path = filepath.Join(folder, "out.csv")
	err := errors.Join(out.check(), out.write(ctx, "half"))
	if left, _ := os.ReadDir(folder); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got the error %v and the files %v", err, left)
	}
}

func TestAWarningReachesTheUserInEveryFormat(t *testing.T) {
	p := report.Power{Game: &game.Game{Weights: game.Whole(1)}, Result: &measure.Result{Voters: []result.Voter{{}}, Warnings: []string{"beware"}}}
	for format, want := range map[string]int{"table": 1, "csv": 1, "json": 2} {
		var both strings.Builder
		out := addPowerOutput(&app{stdout: &both, stderr: &both}, &cobra.Command{})
		out.name = format
		if err := errors.Join(out.check(), out.write(t.Context(), document.Power(p), nil)); err != nil || strings.Count(both.String(), "beware") != want {
			t.Errorf("%s: got the error %v and\n%s", format, err, &both)
		}
	}
}

func TestTimeLeft(t *testing.T) {
	start := time.Now()
	p := pace{since: start}
	for _, step := range []struct {
		seconds time.Duration
		done    float64
		want    string
	}{{1, 0, ""}, {9, 0.001, "2.5 h left"}, {20, 0.1, "3 min left"}, {30, 0.75, "10 s left"}, {40, 0.25, ""}, {45, 0.5, "10 s left"}} {
		if got := p.timeLeft(step.done, start.Add(step.seconds*time.Second)); got != step.want {
			t.Errorf("at %+v: got %q", step, got)
		}
	}
}
