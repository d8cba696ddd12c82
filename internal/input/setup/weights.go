package setup

import (
	"strconv"
	"strings"
	"unicode"
	"unsafe"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/input/read"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// parseWeights reads a list such as "3,2,9x1".
func parseWeights(list string, options *read.Options) ([]game.Weight, error) {
	bounds := options.Bounds
	type run struct {
		count  uint64
		weight game.Weight
	}
	var runs []run
	var voters uint64
	for item := range strings.SplitSeq(strings.TrimSuffix(strings.Trim(strings.TrimSpace(list), "[]"), ","), ",") {
		words := strings.FieldsFunc(item, unicode.IsSpace)
		if len(words) == 0 {
			return nil, problem.New("the list %q has a gap", problem.Clip(list)).Hint("write weights such as 3,2,9x1")
		}
		for _, word := range words {
			count, weight, err := parseRun(word)
			if err != nil {
				return nil, err
			}
			if options.Decimals != nil {
				tokens, err := number.InTokens(decimal.Number(weight), *options.Decimals)
				if err != nil {
					return nil, err
				}
				weight, options.Shifted = game.Weight(tokens), true
			}
			if count > uint64(bounds.Voters)-voters {
				return nil, bounds.TooManyVoters().Hint("repeat fewer than in %s", problem.Clip(word))
			}
			voters += count
			runs = append(runs, run{count, weight})
		}
	}
	if err := memory.Check(float64(voters)*float64(unsafe.Sizeof(game.Weight{})), "a list of "+english.Plural(int64(voters), "weight")); err != nil {
		return nil, err
	}
	weights := make([]game.Weight, 0, voters)
	for _, r := range runs {
		for range r.count {
			weights = append(weights, r.weight)
		}
	}
	return weights, nil
}

func parseRun(word string) (count uint64, weight game.Weight, err error) {
	countText, weightText, repeated := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(word), "x")
	if !repeated {
		countText, weightText = "1", word
	}
	// A count out of range saturates, and then fails the limit on voters.
	count, _ = strconv.ParseUint(countText, 10, 64)
	if count == 0 || weightText == "" {
		return 0, weight, problem.New("%q is not a weight", problem.Clip(word)).Hint("write 3 for one voter, or 50x3 for fifty of weight 3")
	}
	if len(weightText) == 3 && weightText[0] == '0' && strings.Trim(weightText, "0123456789") == "" {
		return 0, weight, problem.New("%q looks like the end of a number with thousands separators", word).
			Hint("commas part the weights, so write 1000 for 1,000")
	}
	weight, err = game.ParseWeight(weightText)
	return count, weight, err
}
