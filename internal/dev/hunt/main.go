// Hunt holds a method's intervals against exact answers on the hard families of package testgame.
// It judges the weakest voter who has any power, and prints the rates of misses for each family.
//
//	go run ./internal/dev/hunt -method sample -count 100
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func main() {
	method := flag.String("method", "sample", "the method to judge: sample, numeric or auto")
	estimator := flag.String("estimator", "integrate", "the estimator, under -method sample")
	samples := flag.Int64("samples", 2000, "the length of a run, under -method sample")
	count := flag.Int("count", 50, "games of each family")
	first := flag.Int("first", 0, "the seed of the first game")
	only := flag.String("family", "", "take only these families, with commas between them")
	verbose := flag.Bool("v", false, "list each miss on standard error")
	flag.Parse()
	h := hunt{options: measure.Options{Method: measure.Method(*method), Threads: 1}, log: io.Discard}
	if h.options.Method == measure.Sample {
		h.options.Estimator, h.options.Samples = measure.Estimator(*estimator), *samples
	}
	if *verbose {
		h.log = os.Stderr
	}
	if err := h.options.Validate(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "family\tjudged\tskipped\twithin 50%\twarned\tmissed, warned\tmissed, silent\tof those, far\t")
	for _, family := range slices.Concat(testgame.Hard, testgame.Granular) {
		if *only != "" && !slices.Contains(strings.Split(*only, ","), family.Name) {
			continue
		}
		t := h.run(context.Background(), family, *first, *count)
		fmt.Fprintf(table, "%s\t%d\t%d\t", family.Name, t.judged, *count-t.judged)
		for _, games := range []int{t.resolved, t.warned, t.missedWarned, t.missedSilent, t.far} {
			fmt.Fprintf(table, "%.1f%%\t", 100*float64(games)/float64(max(t.judged, 1)))
		}
		fmt.Fprintln(table)
	}
	table.Flush()
}

type hunt struct {
	options measure.Options
	log     io.Writer
}

// tally counts games. A game is not judged if the method or the exact engines decline it. It is resolved if the
// interval ends within half of the estimate. A silent miss is far if the truth is over two lengths beyond the interval.
type tally struct{ judged, resolved, warned, missedWarned, missedSilent, far int }

func (h hunt) run(ctx context.Context, family testgame.Family, first, count int) (t tally) {
	// exactError allows for the rounding of the exact engines.
	const exactError = 1e-9
	for seed := first; seed < first+count; seed++ {
		g, options := family.Draw(testgame.Seeded(seed)), h.options
		if options.Method == measure.Sample {
			options.Seed = uint64(seed)
		}
		exact, err := measure.Run(ctx, g, measure.Options{Method: measure.Exact, Threads: 1})
		if err != nil {
			continue
		}
		found, err := measure.Run(ctx, g, options)
		if err != nil {
			continue
		}
		weakest, truth := 0, wide.Of(1)
		for voter, v := range exact.Voters {
			if power := v.Power.Value; power.Fraction > 0 && !truth.Less(power) {
				weakest, truth = voter, power
			}
		}
		got := found.Voters[weakest].Power
		value, low, high := got.Value.Div(truth).Float64(), got.Low.Div(truth).Float64(), got.High.Div(truth).Float64()
		miss, warned := max(low-1, 1-high)-exactError, len(found.Warnings) > 0
		t.judged++
		t.resolved += oneIf(high <= 1.5*value)
		t.warned += oneIf(warned)
		t.missedWarned += oneIf(miss > 0 && warned)
		t.missedSilent += oneIf(miss > 0 && !warned)
		t.far += oneIf(miss > 2*(high-low) && !warned)
		if miss > 0 {
			fmt.Fprintf(h.log, "%s %d: voter %d has 10^%.2f, and got %.4g to %.4g times that; warned: %t\n",
				family.Name, seed, weakest+1, truth.Log10(), low, high, warned)
		}
	}
	return t
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
