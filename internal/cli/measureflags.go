package cli

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/measure"
)

var (
	methods    = []measure.Method{measure.Auto, measure.Exact, measure.Numeric, measure.Sample}
	estimators = []measure.Estimator{measure.Best, measure.Count, measure.Integrate}
)

// measureFlags holds the flags that say how to measure, as typed.
type measureFlags struct {
	method, estimator                string
	indices                          []string
	samples, epsilon, relative, time string
	confidence, seed, threads        string
}

func addMeasureFlags(cmd *cobra.Command) *measureFlags {
	m := &measureFlags{}
	addGroup(cmd, "Method and accuracy", func(flags *pflag.FlagSet) {
		flags.StringSliceVar(&m.indices, "index", nil, "`LIST` of further indices: "+strings.Join(namesOf(index.Names()), ", "))
		flags.StringVar(&m.method, "method", "", "`NAME`: exact, numeric, sample, or auto for the first of them that is quick (default auto)")
		flags.StringVar(&m.estimator, "estimator", "", "`NAME`: count, integrate, or auto for the best for the game (default auto)")
		flags.StringVar(&m.samples, "samples", "", "draw exactly `N` samples")
		flags.StringVar(&m.epsilon, "epsilon", "", "sample until all powers at once are within `E` of the truth")
		flags.StringVar(&m.relative, "relative", "", "sample until 95% of the voters are known to a fraction `R` of their power")
		flags.StringVar(&m.time, "time", "", "stop sampling after a `DURATION` such as 30s or 5m")
		flags.StringVar(&m.confidence, "confidence", "", "confidence `LEVEL` of the intervals (default 0.95)")
		flags.StringVar(&m.seed, "seed", "", "seed `N` of the samples (default 1)")
		flags.StringVar(&m.threads, "threads", "", "use `N` threads; results do not depend on it (default all cores)")
	})
	complete(cmd, "method", namesOf(methods)...)
	complete(cmd, "estimator", namesOf(estimators)...)
	completeWith(cmd, "index", completeIndex)
	for _, flag := range strings.Fields("samples epsilon relative time confidence seed threads") {
		complete(cmd, flag)
	}
	return m
}

func completeIndex(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
	earlier := typed[:strings.LastIndex(typed, ",")+1]
	for _, name := range index.Names() {
		lists = append(lists, earlier+string(name))
	}
	return lists, cobra.ShellCompDirectiveNoFileComp
}

// args returns the flags that were given and that change a result, unquoted.
func (m *measureFlags) args() (args []string) {
	for _, flag := range [][2]string{
		{"index", strings.Join(m.indices, ",")}, {"method", m.method}, {"estimator", m.estimator},
		{"samples", m.samples}, {"epsilon", m.epsilon}, {"relative", m.relative}, {"time", m.time},
		{"confidence", m.confidence}, {"seed", m.seed},
	} {
		if flag[1] != "" {
			args = append(args, "--"+flag[0], flag[1])
		}
	}
	return args
}

// options leaves Progress to the caller; see app.progress.
func (m *measureFlags) options() (o measure.Options, _ error) {
	var errs [10]error
	var threads int64
	o.Method, errs[0] = oneOf("method", cmp.Or(m.method, "auto"), methods...)
	o.Estimator, errs[1] = oneOf("estimator", cmp.Or(m.estimator, "auto"), estimators...)
	o.Indices, errs[2] = parseIndices(m.indices)
	o.Samples, errs[3] = parseCount("samples", m.samples, limit.Samples)
	o.Epsilon, errs[4] = parseFraction("epsilon", m.epsilon, "0.001")
	o.Relative, errs[5] = parseFraction("relative", m.relative, "0.05")
	o.Time, errs[6] = parseDuration("time", m.time)
	o.Confidence, errs[7] = parseFraction("confidence", m.confidence, "0.95")
	o.Seed, errs[8] = parseSeed(m.seed)
	threads, errs[9] = parseCount("threads", m.threads, limit.Threads)
	o.Threads = int(threads)
	return o, cmp.Or(errs[:]...)
}

func parseIndices(names []string) (indices []index.Name, _ error) {
	for _, name := range names {
		chosen, err := oneOf("index", strings.ReplaceAll(strings.TrimSpace(name), "-", "_"), index.Names()...)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(indices, chosen) {
			indices = append(indices, chosen)
		}
	}
	return indices, nil
}

func badValue(flag, text string) *problem.Error {
	return problem.New("--%s cannot be %q", flag, problem.Clip(text)).For(flag)
}

// parseCount reads a positive whole number such as 5000 or 1e6. Like the other parsers here, it
// returns 0 for a flag that was not given.
func parseCount(flag, text string, most int64) (int64, error) {
	if text == "" {
		return 0, nil
	}
	count, err := strconv.ParseFloat(text, 64)
	if err != nil || count != math.Floor(count) || count < 1 || count > float64(most) {
		return 0, badValue(flag, text).Hint("give a whole number from 1 to %v", float64(most))
	}
	return int64(count), nil
}

func parseFraction(flag, text, example string) (float64, error) {
	if text == "" {
		return 0, nil
	}
	fraction, err := decimal.ParseFloat(text)
	if err != nil || !(fraction > 0 && fraction < 1) {
		return 0, badValue(flag, text).Hint("give a number above 0 and below 1, such as %s", example)
	}
	return fraction, nil
}

// parseDuration takes a bare number for seconds.
func parseDuration(flag, text string) (time.Duration, error) {
	if text == "" {
		return 0, nil
	}
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	duration, err := time.ParseDuration(withUnit)
	if err != nil || duration <= 0 {
		return 0, badValue(flag, text).Hint("give a time such as 30s, 5m or 1h30m")
	}
	return duration, nil
}

// parseSeed returns the default seed for a flag that was not given.
func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(cmp.Or(text, "1"), 10, 64)
	if err != nil {
		return 0, badValue("seed", text).Hint("give a whole number, 0 or more")
	}
	return seed, nil
}
