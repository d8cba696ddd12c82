package shard

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// MostParts bounds the parts of a run.
const MostParts = 10_000

// Extension ends the names of the files that are taken from a folder.
const Extension = ".shard"

// Part is one of the equal parts of a run, counted from 0.
type Part struct {
	Index int `json:"part"`
	Count int `json:"parts"`
}

var whole = Part{0, 1}

// ParsePart reads I/N.
func ParsePart(text string) (Part, error) {
	before, after, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	refusal := problem.New("--shard cannot be %q", problem.Clip(text)).For("shard")
	switch part := (Part{index, count}); {
	case badIndex != nil || badCount != nil || count < 1:
		return Part{}, refusal.Hint("give I/N for part I of N, such as 0/8")
	case count > MostParts:
		return Part{}, refusal.Hint("the limit is %d parts", MostParts)
	case !part.isValid():
		return Part{}, refusal.Hint("parts count from 0: give 0/%d up to %d/%[1]d", count, count-1)
	default:
		return part, nil
	}
}

func (p Part) isValid() bool { return 0 <= p.Index && p.Index < p.Count && p.Count <= MostParts }

func (p Part) String() string { return fmt.Sprintf("%d/%d", p.Index, p.Count) }

// Ranges lists ascending numbers in the way of job arrays: 0,2-5,9.
func Ranges(ascending []int) string {
	var ranges []string
	for first := 0; first < len(ascending); {
		last := first
		for last+1 < len(ascending) && ascending[last+1] == ascending[last]+1 {
			last++
		}
		text := strconv.Itoa(ascending[first])
		if last > first {
			text += "-" + strconv.Itoa(ascending[last])
		}
		ranges, first = append(ranges, text), last+1
	}
	return strings.Join(ranges, ",")
}

// Name words a list of parts: "part 3", "parts 0,2-5".
func Name(ascending []int) string {
	if len(ascending) == 1 {
		return "part " + Ranges(ascending)
	}
	return "parts " + Ranges(ascending)
}

// CheckOptions refuses options under which a run cannot be split.
func CheckOptions(o measure.Options) error {
	const cure = "give --samples or --epsilon"
	switch {
	case o.Method == measure.Exact || o.Method == measure.Numeric:
		return problem.New("the method %s needs no sampling, and only sampling splits into shards", o.Method).
			Hint("run power without shards, or use --method sample").For("method")
	case o.Relative != 0:
		return problem.New("shards need a run of a fixed size, which --relative does not give").Hint(cure + " instead").For("relative")
	case o.Time != 0:
		return problem.New("shards need a run of a fixed size, which --time would cut short").Hint(cure + ", and no --time").For("time")
	case o.Samples == 0 && o.Epsilon == 0:
		return problem.New("shards need a run of a fixed size").Hint(cure).For("samples")
	}
	return o.Validate()
}
