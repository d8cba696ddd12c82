package web

import (
	"fmt"
	"net/http"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// limits bounds what one server takes from the machine. docs/web.md states them.
type limits struct {
	uploadBytes   int64 // of a request's files together
	unpackedBytes int64 // of each file
	voters, arcs  int64
	time          time.Duration
	transfer      time.Duration // to send a request, or to take an answer
	runs          int
	// wait lets a request take over the slot of one that it has just cancelled.
	wait      time.Duration
	keptBytes int64
}

var statedLimits = limits{
	uploadBytes: 32 << 20, unpackedBytes: 128 << 20,
	voters: 1_000_000, arcs: 10_000_000,
	time: 2 * time.Minute, transfer: time.Minute,
	runs: 4, wait: 3 * time.Second,
	keptBytes: 256 << 20,
}

const useCommand = "use the liquidpower command, which has no such limit"

// bodyBytes allows for base64, and for the fields beside the files.
func (l limits) bodyBytes() int64 { return l.uploadBytes * 3 / 2 }

func (l limits) tooLarge() error {
	return refusal{http.StatusRequestEntityTooLarge,
		problem.New("the upload is past the page's limit of %d MiB", l.uploadBytes>>20).Hint(useCommand).For("files")}
}

func (l limits) tooPacked(flag, name string) error {
	return refusal{http.StatusRequestEntityTooLarge,
		problem.New("it unpacks to more than the page's limit of %d MiB", l.unpackedBytes>>20).Hint(useCommand).At(name, 0).For(flag)}
}

func (l limits) busy() error {
	return refusal{http.StatusTooManyRequests,
		problem.New("the server is at its limit of %s at once", english.Plural(l.runs, "run")).Hint("cancel one, or try again shortly")}
}

func (l limits) tooSlow() error {
	return refusal{http.StatusUnprocessableEntity,
		problem.New("the run is past the page's limit of %g seconds", l.time.Seconds()).Hint(useCommand)}
}

func gamePast(flag string, most int64, noun string) error {
	return refusal{http.StatusUnprocessableEntity,
		problem.New("the game is past the page's limit of %s", english.Plural(most, noun)).Hint("make it smaller, or use the liquidpower command").For(flag)}
}

func (l limits) cutShort() string {
	return fmt.Sprintf("Sampling stopped at the page's limit of %g seconds. The liquidpower command has no such limit.", l.time.Seconds())
}
