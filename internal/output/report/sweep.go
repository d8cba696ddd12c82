package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Sweep is all that any output of a sweep draws on.
type Sweep struct {
	// Words describes the game that was varied. Its Behaviour speaks of a chance that varies as such.
	Words     result.Words
	Variation result.Variation
	// Runs holds at least one run. It is shorter than the values if the sweep was interrupted.
	Runs    []result.Run
	Command string

	standings []*Standing
}

// Standings has that of each run. Nothing that can vary changes the stakes, so the runs share them.
func (s Sweep) Standings() []*Standing {
	if s.standings != nil {
		return s.standings
	}
	stakes, standings := StakesOf(s.Runs[0].Game, s.Words), make([]*Standing, len(s.Runs))
	for i, run := range s.Runs {
		standings[i] = stakes.Standing(run.Result)
	}
	return standings
}

// Prepared returns a Sweep that has worked out its Standings, which several parts of an output need.
func (s Sweep) Prepared() Sweep {
	s.standings = s.Standings()
	return s
}

// Partial reports whether some values were not reached.
func (s Sweep) Partial() bool { return len(s.Runs) < len(s.Variation.Values) }

// Power returns one run as a result of its own.
func (s Sweep) Power(run int) Power {
	p := Power{Game: s.Runs[run].Game, Words: s.Words, Result: s.Runs[run].Result, Command: s.Command}
	if s.standings != nil {
		p.standing = s.standings[run]
	}
	return p
}

// Facts describes what stays fixed, what varies, and the methods.
func (s Sweep) Facts() []Fact {
	g, varies := s.Runs[0].Game, s.Variation.Parameter
	words := s.Words
	if varies == result.Proxies {
		words.Network = "the first voters are proxies, and the others may delegate to any of them"
	}
	facts := GameFacts(g, words)
	if varies == result.Quota {
		facts[len(facts)-1].Text = "the quota varies: below 1 yes needs more than that share of the weight cast, " +
			"at 1 all of it, and above 1 at least that much weight"
	}
	values := english.Plural(len(s.Variation.Values), "value")
	if s.Partial() {
		values = fmt.Sprintf("PARTIAL, stopped after %d of %s", len(s.Runs), values)
	}
	facts = append(facts, s.Standings()[0].CarriageFacts()...)
	return append(facts, Fact{"Sweep", "the " + varies.Words() + "; " + values}, Fact{"Method", s.Accuracy()})
}

// Accuracy says how the runs were found: in full if they agree, and else by their methods alone.
func (s Sweep) Accuracy() string {
	first := Accuracy(s.Runs[0].Result)
	if !slices.ContainsFunc(s.Runs, func(run result.Run) bool { return Accuracy(run.Result) != first }) {
		return first
	}
	var methods []string
	var sampled *result.Result
	for _, run := range s.Runs {
		methods = appendNew(methods, methodWords(run.Result.PowerMethod, run.Result.Engine))
		if run.Result.Method == result.Sample {
			sampled = run.Result
		}
	}
	words := strings.Join(methods, " or ")
	if sampled != nil {
		words += fmt.Sprintf("; seed %d; %s", sampled.Seed, confidenceWords(sampled))
	}
	return words
}

// AddTo adds each run as a result of its own to an open object.
func (s Sweep) AddTo(j *JSON) {
	j.Text("vary", string(s.Variation.Parameter))
	j.Flag("partial", s.Partial())
	j.List("runs", func() {
		for i, run := range s.Runs {
			j.Object("", func() {
				j.Number("value", run.Value.Float64())
				s.Power(i).AddTo(j)
			})
		}
	})
}

// Records stacks the runs. Their fields differ only in that some may lack the logarithms of tiny values.
func (s Sweep) Records() Records {
	voters := len(s.Runs[0].Result.Voters)
	runs := make([][]Field, len(s.Runs))
	for i := range runs {
		runs[i] = s.Power(i).Records().Fields
	}
	fields := []Field{{Name: string(s.Variation.Parameter), Number: func(row int) float64 { return s.Runs[row/voters].Value.Float64() }}}
	for _, field := range united(runs) {
		fields = append(fields, stacked(field, runs, voters))
	}
	return Records{len(runs) * voters, fields}
}

// united lists the fields of all runs once each, and keeps a field behind the one that it follows in its run.
func united(runs [][]Field) (all []Field) {
	for _, fields := range runs {
		next := 0
		for _, field := range fields {
			at := slices.IndexFunc(all, func(f Field) bool { return f.Name == field.Name })
			if at < 0 {
				all, at = slices.Insert(all, next, field), next
			}
			next = at + 1
		}
	}
	return all
}

func stacked(field Field, runs [][]Field, voters int) Field {
	switch {
	case field.Text != nil:
		return Field{Name: field.Name, Text: func(row int) string { return field.Text(row % voters) }}
	case field.Weight != nil:
		return Field{Name: field.Name, Weight: func(row int) game.Weight { return field.Weight(row % voters) }}
	}
	numbers := make([]func(int) float64, len(runs))
	for i, fields := range runs {
		numbers[i] = func(int) float64 { return math.NaN() }
		if at := slices.IndexFunc(fields, func(f Field) bool { return f.Name == field.Name }); at >= 0 {
			numbers[i] = fields[at].Number
		}
	}
	return Field{Name: field.Name, Number: func(row int) float64 { return numbers[row/voters](row % voters) }}
}
