//go:build linux

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// usage is what one run took. Linux counts a parent's memory towards its child's peak, so this
// program keeps its own small.
type usage struct {
	seconds, cpuSeconds, mebibytes float64
}

func (u usage) time() string   { return duration(u.seconds) }
func (u usage) memory() string { return rounded(u.mebibytes) + " MiB" }

func execute(cmd *exec.Cmd) usage {
	var said bytes.Buffer
	cmd.Stderr = &said
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Panicf("%s: %v\n%s", cmd, err, &said)
	}
	ended := cmd.ProcessState
	return usage{time.Since(start).Seconds(), (ended.UserTime() + ended.SystemTime()).Seconds(), float64(ended.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

func (b *bench) run(args ...string) usage { return execute(exec.Command(b.program, args...)) }

// typical is the median of three runs, or one run if that is long.
func (b *bench) typical(args ...string) usage {
	runs := []usage{b.run(args...)}
	if runs[0].seconds > 4 {
		return runs[0]
	}
	runs = append(runs, b.run(args...), b.run(args...))
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[1]
}

// baselineCost is the baseline's seconds per voter and sample, by its own clock.
func (b *bench) baselineCost(arcs string, voters int) float64 {
	const work, fewestSamples = 40_000_000, 20 // about two seconds
	printed := must(exec.Command(b.baseline, "linear", arcs, fmt.Sprint(max(fewestSamples, work/voters))).Output())
	return must(strconv.ParseFloat(strings.Fields(string(printed))[0], 64)) * 1e-9
}

// extrapolated gives the time that the baseline would need for a relative standard error, and its ratio to
// ours. A count has the variance power*(1-power), so it takes (1-power)/(power*relative^2) samples.
func extrapolated(log10Power, relative, secondsPerSample, ourSeconds float64) (time, sooner string) {
	const mostDigits = 12 // beyond which only the exponent says anything
	log10Seconds := math.Log10((1-math.Pow(10, log10Power))/(relative*relative)*secondsPerSample) - log10Power
	if log10Seconds > mostDigits {
		return fmt.Sprintf("1e%.0f s", log10Seconds), fmt.Sprintf("1e%.0f", log10Seconds-math.Log10(ourSeconds))
	}
	seconds := math.Pow(10, log10Seconds)
	return duration(seconds), rounded(seconds / ourSeconds)
}

// find returns the path of a public data file. If that is not at hand, it prints a row that says so,
// and returns "".
func (b *bench) find(name string) (found string) {
	if b.data != "" {
		err := fs.WalkDir(os.DirFS(b.data), ".", func(path string, _ fs.DirEntry, err error) error {
			if filepath.Base(path) == name {
				found = filepath.Join(b.data, path)
			}
			return err
		})
		found = must(found, err)
	}
	if found == "" {
		row("skipped: needs " + name + " in the folder of -data; docs/performance.md says where to get it")
	}
	return found
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// rounded gives two significant digits, which is all that a noisy machine supports.
func rounded(value float64) string {
	return strconv.FormatFloat(must(strconv.ParseFloat(fmt.Sprintf("%.2g", value), 64)), 'f', -1, 64)
}

func duration(seconds float64) string {
	const year = 365.25 * 24 * 3600
	switch {
	case seconds < 1e-6:
		return rounded(seconds*1e9) + " ns"
	case seconds < 1:
		return rounded(seconds*1e3) + " ms"
	case seconds > 2*year:
		return rounded(seconds/year) + " years"
	case seconds > 7200:
		return rounded(seconds/3600) + " h"
	}
	return rounded(seconds) + " s"
}
