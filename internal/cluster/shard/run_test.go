package shard

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// interruptAfter prepares a run whose context ends after that many blocks.
func interruptAfter(t testing.TB, subject Subject, blocks int, options measure.Options) (context.Context, *Run) {
	ctx, interrupt := context.WithCancel(t.Context())
	t.Cleanup(interrupt)
	options.Progress = func(float64) {
		blocks--
		if blocks == 0 {
			interrupt()
		}
	}
	run, _ := prepare(t, subject, options)
	return ctx, run
}

func expectFiles(t *testing.T, want ...string) {
	t.Helper()
	if got := testgame.Must(filepath.Glob("*")); !cmp.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

var hourly = Checkpoint{Path: "saved", Every: time.Hour}

func TestARunInManySittingsEndsAsAnUnbrokenOne(t *testing.T) {
	relative := measure.Options{Method: measure.Sample, Estimator: measure.Count, Relative: 0.01, Threads: 2}
	for _, options := range []measure.Options{sampling(measure.Count, 999, index.Shapley), sampling(measure.Integrate, 200, index.Negative), relative} {
		t.Chdir(t.TempDir())
		var got *measure.Result
		random, attempts := testgame.Seeded(1), 0
		for err := context.Canceled; err != nil; attempts++ {
			ctx, run := interruptAfter(t, committee(), 1+random.IntN(20), options)
			err = run.DoWhole(ctx, hourly, func(result *measure.Result) error { got = result; return nil })
			if err != nil && (!errors.Is(err, context.Canceled) || !got.Partial || attempts > 200) {
				t.Fatalf("attempt %d: %v", attempts, err)
			}
		}
		if diff := cmp.Diff(testgame.Must(measure.Run(t.Context(), committee().Game, options)), got); diff != "" || attempts < 3 {
			t.Errorf("after %d attempts:\n%s", attempts, diff)
		}
		expectFiles(t)
	}
}

func TestAResultThatCannotBeWrittenIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	options := sampling(measure.Count, 500)
	run, _ := prepare(t, committee(), options)
	if err := run.DoWhole(t.Context(), hourly, func(*measure.Result) error { return syscall.ENOSPC }); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("got the error %v", err)
	}
	ctx, run := interruptAfter(t, committee(), 1, options)
	check(t, run.DoWhole(ctx, hourly, func(*measure.Result) error { return ctx.Err() }))
}

func TestARunWithATimeLimitKeepsItsCheckpointAndGoesOn(t *testing.T) {
	t.Chdir(t.TempDir())
	options, reached := sampling(measure.Count, 0), int64(0)
	for _, options.Time = range []time.Duration{time.Nanosecond, time.Hour} {
		ctx, run := interruptAfter(t, committee(), 3, options)
		_ = run.DoWhole(ctx, hourly, func(result *measure.Result) error { reached = result.Samples; return nil })
		expectFiles(t, "saved")
	}
	run, _ := prepare(t, committee(), options)
	if s := testgame.Must(run.resume(whole, hourly)); s.sums.Samples() != reached || s.sums.Blocks() < 2+3 {
		t.Errorf("the checkpoint holds %d samples in %d blocks, and the result had %d", s.sums.Samples(), s.sums.Blocks(), reached)
	}
}

func TestAPartKeepsWhatIsNotItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	options := sampling(measure.Count, 100)
	ctx, run := interruptAfter(t, committee(), 2, options)
	if err := run.DoPart(ctx, Part{0, 2}, "unwritten", hourly); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	_, _, err := merge(t, hourly.Path)
	expectRefusal(t, err, "saved is a checkpoint")
	for _, path := range []string{
		hourly.Path, put(t, "thesis", []byte("chapter 1")),
		writeParts(t, "p", committee(), options, 2)[0], writeParts(t, "q", committee(), sampling(measure.Count, 101), 2)[1],
	} {
		before := testgame.Must(os.ReadFile(path))
		expectRefusal(t, run.DoPart(t.Context(), Part{1, 2}, path, Checkpoint{}), path)
		expectRefusal(t, run.DoPart(t.Context(), Part{1, 2}, "unwritten", Checkpoint{Path: path}), path)
		if !bytes.Equal(before, testgame.Must(os.ReadFile(path))) {
			t.Errorf("%s changed", path)
		}
	}
}

func TestOnlyADamagedPartIsRedone(t *testing.T) {
	t.Chdir(t.TempDir())
	options := sampling(measure.Count, 100)
	ctx, run := interruptAfter(t, committee(), 2, options)
	_ = run.DoPart(ctx, whole, "p0.shard", hourly)
	saved, path := testgame.Must(os.ReadFile(hourly.Path)), writeParts(t, "p", committee(), options, 1)[0]
	want := testgame.Must(os.ReadFile(path))

	ctx, run = interruptAfter(t, committee(), 1, options)
	check(t, errors.Join(run.DoPart(ctx, whole, path, hourly), ctx.Err()))
	expectFiles(t, path)

	put(t, path, want[:100])
	put(t, hourly.Path, saved[:len(saved)-1])
	run, said := prepare(t, committee(), options)
	check(t, run.DoPart(t.Context(), whole, path, hourly))
	if !bytes.Equal(want, testgame.Must(os.ReadFile(path))) || strings.Count(said.String(), "is cut short") != 2 {
		t.Errorf("the part was not redone with two warnings:\n%s", said)
	}
}

func TestOnlyTheRunsOwnTemporaryFilesAreCleared(t *testing.T) {
	t.Chdir(t.TempDir())
	abandon := func(path string) (temporary string) {
		_ = atomicfile.Write(path, func(io.Writer) error {
			temporary = testgame.Must(filepath.Glob("*"))[0]
			return io.ErrClosedPipe
		})
		return temporary
	}
	left := []string{abandon("other.shard"), abandon("own.shard"), abandon(hourly.Path)}
	for _, path := range left {
		put(t, path, []byte(startMark))
	}
	run, _ := prepare(t, committee(), sampling(measure.Count, 10))
	check(t, run.DoPart(t.Context(), whole, "own.shard", hourly))
	expectFiles(t, left[0], "own.shard")
}

func TestAGameWithoutSamplingIsToldSo(t *testing.T) {
	run, _ := prepare(t, Subject{Game: &game.Game{Weights: game.Whole(3, 2, 1)}}, measure.Options{Samples: 100})
	expectRefusal(t, run.DoPart(t.Context(), whole, scratch(t), Checkpoint{}), "needs no sampling")
}
