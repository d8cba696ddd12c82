package api

import (
	"errors"
	"fmt"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Limits bounds what a Service takes from the machine. docs/web.md states them.
type Limits struct {
	UploadBytes   int64 // of a request's files together
	UnpackedBytes int64 // of each file
	HeldBytes     int64 // of a workbook or a JSON table, which take several times that to read
	Voters, Arcs  int64
	Time          time.Duration
	KeptBytes     int64
}

var (
	// OnServer are the limits of the command serve.
	OnServer = Limits{UploadBytes: 32 << 20, UnpackedBytes: 128 << 20, HeldBytes: 128 << 20, Voters: 1_000_000, Arcs: 10_000_000, Time: 2 * time.Minute, KeptBytes: 256 << 20}
	// InBrowser are tighter, since a tab has one thread for the work, and on a phone about a gigabyte.
	InBrowser = Limits{UploadBytes: 16 << 20, UnpackedBytes: 64 << 20, HeldBytes: 32 << 20, Voters: 200_000, Arcs: 2_000_000, Time: 2 * time.Minute, KeptBytes: 64 << 20}
)

const useCommand = "use the liquidpower command, which has no such limit"

// String states the limits for a reader.
func (l Limits) String() string {
	return fmt.Sprintf("%s, %s between them, %d MiB of files and %g seconds a run",
		english.Plural(l.Voters, "voter"), english.Plural(l.Arcs, "link"), l.UploadBytes>>20, l.Time.Seconds())
}

func (l Limits) bounds() limit.Bounds {
	return limit.Bounds{Voters: l.Voters, Arcs: l.Arcs, Bytes: l.UnpackedBytes, HeldBytes: l.HeldBytes}
}

// worded puts a reader's refusal in the terms of the page's limits. Other errors pass unchanged.
func (l Limits) worded(err error) error {
	if fault, ok := errors.AsType[*problem.Error](err); ok {
		switch fault.Past {
		case problem.VoterLimit:
			return gamePast(fault.Flag, l.Voters, "voter")
		case problem.ArcLimit:
			return gamePast(fault.Flag, l.Arcs, "arc")
		case problem.ByteLimit:
			return l.tooPacked(fault.Flag, problem.Clip(fault.File))
		}
	}
	return err
}

// TooLarge is the error for files past l.UploadBytes.
func (l Limits) TooLarge() error {
	return Refuse(statusTooLarge, problem.New("the upload is past the page's limit of %d MiB", l.UploadBytes>>20).Hint(useCommand).For("files"))
}

func (l Limits) tooPacked(flag, name string) error {
	return Refuse(statusTooLarge,
		problem.New("it unpacks to more than the page's limit of %d MiB, or %d MiB for JSON and workbooks", l.UnpackedBytes>>20, l.HeldBytes>>20).
			Hint(useCommand).At(name, 0).For(flag))
}

func (l Limits) tooSlow() error {
	return Refuse(statusPastLimit, problem.New("the run is past the page's limit of %g seconds", l.Time.Seconds()).Hint(useCommand))
}

func gamePast(flag string, most int64, noun string) error {
	return Refuse(statusPastLimit,
		problem.New("the game is past the page's limit of %s", english.Plural(most, noun)).Hint("make it smaller, or use the liquidpower command").For(flag))
}

func (l Limits) cutShort(what string) string {
	return fmt.Sprintf("%s stopped at the page's limit of %g seconds. The liquidpower command has no such limit.", what, l.Time.Seconds())
}
