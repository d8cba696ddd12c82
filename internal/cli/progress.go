package cli

import (
	"fmt"
	"math"
	"os"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// quietTime is how long a run may take without showing a bar.
const quietTime = time.Second

// progress returns a function that takes the fraction done, and one to call when the work ends, before
// anything else is printed. A bar appears only on a terminal, and only in a long run.
func (a *app) progress(label string) (update func(done float64), finish func()) {
	show := a.showBar
	if a.bundle != "" {
		show = a.printProgress
	} else if !isTerminal(a.stderr) || os.Getenv("TERM") == "dumb" {
		return func(float64) {}, func() {}
	}
	var fraction atomic.Uint64
	finished, erased := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(erased)
		pace := pace{since: time.Now()}
		select {
		case <-finished:
		case <-time.After(quietTime):
			show(label, pace, func() float64 { return math.Float64frombits(fraction.Load()) }, finished)
		}
	}()
	return func(done float64) { fraction.Store(math.Float64bits(done)) }, func() { close(finished); <-erased }
}

func (a *app) showBar(label string, pace pace, done func() float64, finished <-chan struct{}) {
	// Finer than the percentage or the bar can show.
	const steps = 1000
	screen := mpb.New(mpb.WithOutput(a.stderr), mpb.WithWidth(40))
	// The total is one past the last step, so that only Abort ends the bar.
	bar := screen.AddBar(steps+1,
		mpb.PrependDecorators(decor.Name(label+" "), decor.NewPercentage("%d", decor.WC{W: 4})),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return pace.timeLeft(done(), time.Now()) })),
	)
	for ticks := time.Tick(100 * time.Millisecond); ; {
		bar.SetCurrent(int64(min(1, max(0, done())) * steps))
		select {
		case <-ticks:
		case <-finished:
			bar.Abort(true)
			screen.Wait()
			return
		}
	}
}

// pace extrapolates from the start, or from the last time that the fraction done fell.
type pace struct {
	since       time.Time
	first, last float64
}

func (p *pace) timeLeft(done float64, now time.Time) string {
	if done < p.last {
		p.since, p.first = now, done
	}
	p.last = done
	if done <= p.first {
		return ""
	}
	switch seconds := now.Sub(p.since).Seconds() * max(0, 1-done) / (done - p.first); {
	case seconds < 100:
		return fmt.Sprintf("%.0f s left", math.Ceil(seconds))
	case seconds < 100*60:
		return fmt.Sprintf("%.0f min left", seconds/60)
	default:
		return fmt.Sprintf("%.1f h left", seconds/3600)
	}
}
