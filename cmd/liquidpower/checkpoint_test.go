//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

const longRun = "power --network gnp:n=60,p=0.1 --threads 2 "

var samplesSaved = regexp.MustCompile(`holds \d+ samples`)

// stop starts the program, and signals it a while after ready returns what it has read of standard error.
func (d *desk) stop(signal syscall.Signal, delay time.Duration, ready func(*bufio.Reader) string, args ...string) (said string, status int) {
	cmd := d.command(d.program, args...)
	pipe, err := cmd.StderrPipe()
	d.check(err)
	d.check(cmd.Start())
	stderr := bufio.NewReader(pipe)
	said = ready(stderr)
	time.Sleep(delay)
	d.check(cmd.Process.Signal(signal))
	rest, _ := io.ReadAll(stderr)
	_ = cmd.Wait()
	return said + string(rest), cmd.ProcessState.ExitCode()
}

func (d *desk) expectFiles(want ...string) {
	d.Helper()
	entries, err := os.ReadDir(d.folder)
	d.check(err)
	if !slices.EqualFunc(entries, want, func(entry os.DirEntry, name string) bool { return entry.Name() == name }) {
		d.Errorf("the folder holds %v, want %q", entries, want)
	}
}

// killed has the run save after every block, so many kills land within a write.
func (d *desk) killed(delay time.Duration, args []string) (said string) {
	before, result := d.read("saved"), d.read("got.json")
	said, _ = d.stop(syscall.SIGKILL, delay, func(*bufio.Reader) string {
		d.waitFor("a checkpoint", 200*time.Microsecond, func() bool { return d.read("saved") != before || d.read("got.json") != result })
		return ""
	}, append(slices.Clip(args), "--checkpoint-every", "1ns")...)
	return said
}

// leaveCheckpoint tries again if the run was over before the kill.
func (d *desk) leaveCheckpoint(delay time.Duration, args []string) {
	for d.killed(delay, args); d.read("got.json") != ""; d.killed(0, args) {
		_, _ = os.Remove(d.path("got.json")), os.Remove(d.path("saved"))
	}
}

func TestAKilledRunEndsWithTheBytesOfAnUnbrokenOne(t *testing.T) {
	t.Parallel()
	for seed, flags := range []string{
		"--estimator count --samples 1e5 --index shapley",
		"--estimator integrate --samples 1e4 --shard 0/2",
		"--estimator count --relative 0.015",
	} {
		t.Run(flags, func(t *testing.T) {
			d, random := newDesk(t, t.TempDir()), testgame.Seeded(seed)
			delay := func() time.Duration { return time.Duration(random.Int64N(int64(5 * time.Millisecond))) }
			d.expect(0, d.program, strings.Fields(longRun+flags+" -o want.json")...)
			args := strings.Fields(longRun + flags + " -o got.json --checkpoint saved")
			d.leaveCheckpoint(delay(), args)
			said := ""
			// On a busy machine the run may be over before its last signal.
			for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL, syscall.SIGINT, syscall.SIGKILL} {
				if d.read("saved") != "" && signal == syscall.SIGKILL {
					said += d.killed(delay(), args)
				} else if d.read("saved") != "" {
					said += d.interrupted(signal, 4*delay(), args)
				}
			}
			said += d.expect(0, d.program, args...)
			if d.read("got.json") != d.read("want.json") || !strings.Contains(said, "resuming") || strings.Contains(said, "afresh") {
				t.Errorf("the result differs, or the run did not resume:\n%s", said)
			}
			d.expectFiles("got.json", "want.json")
		})
	}
}

// interrupted has no interval short enough to save, so only the signal can.
func (d *desk) interrupted(signal syscall.Signal, delay time.Duration, args []string) string {
	before := d.read("saved")
	said, status := d.stop(signal, delay, func(stderr *bufio.Reader) string {
		resuming, _ := stderr.ReadString('\n')
		return resuming
	}, args...)
	if d.read("saved") == "" && d.read("got.json") == d.read("want.json") {
		return said
	}
	counts := samplesSaved.FindAllString(said, -1)
	if status != 130 || len(counts) != 2 || (counts[0] == counts[1]) != (d.read("saved") == before) {
		d.Errorf("after %v the exit status is %d:\n%s", signal, status, said)
	}
	return said
}

func TestAFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"--samples 2e3", "--samples 4e3 --shard 1/2"} {
		d := newDesk(t, t.TempDir())
		flags = longRun + "--estimator integrate " + flags
		d.expect(0, d.program, strings.Fields(flags+" -o want.json")...)
		args := strings.Fields(flags + " -o got.json --checkpoint saved")
		d.leaveCheckpoint(0, args)
		saved := d.read("saved")

		// Under this limit every write fails after the file's first block.
		cramped := slices.Concat([]string{"-c", `ulimit -f 1; exec "$0" "$@"`, d.program}, args, []string{"--checkpoint-every", "1ns"})
		d.expectWords(d.expect(1, "sh", cramped...), "warning: the checkpoint was not saved", "error: ", "file too large")
		d.expectFiles("saved", "want.json")
		if d.read("saved") != saved {
			t.Error("the checkpoint changed")
		}

		d.expectWords(d.expect(0, d.program, args...), "resuming")
		if d.read("got.json") != d.read("want.json") {
			t.Error("the result differs")
		}
	}
}

func TestManyShardsNeedFewOpenFiles(t *testing.T) {
	t.Parallel()
	d := newDesk(t, t.TempDir())
	args := strings.Fields(longRun + "--estimator count --samples 40")
	for index := range 30 {
		part := strconv.Itoa(index)
		d.expect(0, d.program, append(slices.Clip(args), "--shard", part+"/30", "-o", part+".shard")...)
	}
	if d.expect(0, "sh", "-c", `ulimit -n 16; exec "$0" merge .`, d.program) != d.expect(0, d.program, args...) {
		t.Error("the result differs")
	}
}
