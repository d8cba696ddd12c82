package study

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

const (
	varyFlag = "vary"
	// maxValues bounds the runs of one sweep.
	maxValues = 1000
)

var (
	isName = regexp.MustCompile(`^\pL[\pL\pN_]*$`).MatchString
	// isTaken matches the words of rules, and the columns of results other than the indices.
	isTaken = regexp.MustCompile(`^(yes|no|cast|total|of|and|or|id|weight|power|share|carries|partial|(.*_)?(low|high)|.*_degree|log10_.*)$`).MatchString
)

// ParseVariation reads NAME=VALUES, where VALUES lists numbers and ranges FIRST:LAST:STEP between commas.
func ParseVariation(text string) (result.Variation, error) {
	name, list, _ := strings.Cut(text, "=")
	v := result.Variation{Parameter: result.Parameter(strings.ToLower(strings.TrimSpace(name)))}
	if !isName(string(v.Parameter)) || isTaken(string(v.Parameter)) || slices.Contains(index.Names(), index.Name(v.Parameter)) {
		return v, problem.New("%q cannot be varied", problem.Clip(name)).
			Hint("vary delegate, abstain, lean, quota or proxies, as in --vary delegate=0:0.9:0.1; in a rule, take a name such as quorum").For(varyFlag)
	}
	if strings.TrimSpace(list) == "" {
		return v, problem.New("--vary gives no values for %s", v.Parameter).Hint("add a range such as =0:0.9:0.1, or a list such as =1,2,5").For(varyFlag)
	}
	v.InPercent = strings.Contains(list, "%")
	for item := range strings.SplitSeq(list, ",") {
		if err := addRange(&v, item); err != nil {
			return v, problem.From(err).For(varyFlag)
		}
	}
	return v, nil
}

// addRange takes a single number for a range that ends where it starts.
func addRange(v *result.Variation, text string) error {
	var numbers []*big.Rat
	for part := range strings.SplitSeq(text, ":") {
		number, err := parseNumber(part)
		if err != nil {
			return err
		}
		numbers = append(numbers, number)
	}
	first, last, step := numbers[0], numbers[min(1, len(numbers)-1)], big.NewRat(1, 1)
	if len(numbers) == 3 {
		step = numbers[2]
	}
	switch {
	case len(numbers) > 3 || len(numbers) == 2 && !(first.IsInt() && last.IsInt() && last.Cmp(step) > 0):
		return problem.New("%q is not a range", problem.Clip(text)).Hint("write FIRST:LAST:STEP, as in 0:0.9:0.1")
	case step.Sign() == 0:
		return problem.New("the range %q has a step of 0", problem.Clip(text)).Hint("give a step above 0")
	case first.Cmp(last) > 0:
		return problem.New("the range %q ends before it starts", problem.Clip(text)).Hint("write FIRST:LAST:STEP with the smaller end first")
	case len(numbers) == 3 && first.Cmp(last) < 0 && new(big.Rat).Add(first, step).Cmp(last) > 0:
		return problem.New("the step of %q is longer than the range", problem.Clip(text)).Hint("write FIRST:LAST:STEP, with the step last")
	}
	for at := first; at.Cmp(last) <= 0; at = new(big.Rat).Add(at, step) {
		if err := addValue(v, result.Value{Exact: at}); err != nil {
			return err
		}
	}
	return nil
}

func addValue(v *result.Variation, value result.Value) error {
	switch {
	case len(v.Values) == maxValues:
		return problem.New("the sweep is past the limit of %d values", maxValues).Hint("take longer steps")
	case v.Parameter == result.Proxies && (!value.Exact.IsInt() || value.Exact.Sign() == 0):
		return problem.New("%s is no number of proxies", value).Hint("give whole numbers from 1")
	case v.Parameter.IsChance() && aboveOne(value.Exact):
		return problem.New("%s is no %s", value, v.Parameter.Words()).Hint("give chances from 0 to 1")
	}
	v.Values = append(v.Values, value)
	return nil
}

func aboveOne(number *big.Rat) bool { return number.Num().Cmp(number.Denom()) > 0 }

// parseNumber reads 12, 0.25, 25% or 1/4.
func parseNumber(text string) (*big.Rat, error) {
	ratio, err := decimal.ParseRatio(text)
	if err != nil {
		return nil, err
	}
	if !ratio.Plain && !ratio.IsShare() {
		return nil, problem.New("%q is not a share", problem.Clip(strings.TrimSpace(text))).Hint("keep a fraction or a percentage between 0 and 1")
	}
	return ratio.Rat()
}
