package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Sweep is all that any output of a sweep draws on.
type Sweep struct {
	// Words describes the game that was varied. Its Behaviour speaks of a chance that varies as such.
	Words result.Words
	Plan  result.Plan
	// Runs holds at least one run. It is shorter than the plan if the sweep was interrupted.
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
func (s Sweep) Partial() bool { return len(s.Runs) < s.Plan.Size() }

// Parts splits a sweep over two parameters into those over the first, one for each value of the second that was reached.
func (s Sweep) Parts() []Sweep {
	standings, count := s.Standings(), len(s.Plan.Variations[1].Values)
	parts := make([]Sweep, min(count, len(s.Runs)))
	for i, run := range s.Runs {
		part := &parts[i%count]
		part.Words, part.Plan = s.Words, s.Plan
		part.Runs, part.standings = append(part.Runs, run), append(part.standings, standings[i])
	}
	return parts
}

// Figures returns the Gini coefficient and the top shares of the power shown in a run. Only means over networks have intervals.
func (s Sweep) Figures(run int) result.Means {
	if means := s.Runs[run].Means; means != nil {
		return *means
	}
	c, exactly := s.Standings()[run].Concentration, func(figure float64) model.Estimate { return model.Exactly(wide.Of(figure)) }
	return result.Means{Gini: exactly(c.PowerGini), Top1: exactly(c.PowerTop1), Top10: exactly(c.PowerTop10)}
}

// Points counts runs, as values or as pairs of values.
func (s Sweep) Points(count int) string {
	if len(s.Plan.Variations) == 1 {
		return english.Plural(count, "value")
	}
	return english.Plural(count, "pair") + " of values"
}

// Power returns one run as a result of its own.
func (s Sweep) Power(run int) Power {
	p := Power{Game: s.Runs[run].Game, Words: s.Words, Result: s.Runs[run].Result, Command: s.Command}
	p.networkVaries = s.Runs[run].Means == nil && (s.Plan.Network != "" || s.Plan.Varies(result.Proxies))
	if s.standings != nil {
		p.standing = s.standings[run]
	}
	return p
}

// Facts describes what stays fixed, what varies, and the methods.
func (s Sweep) Facts() []Fact {
	g, words := s.Runs[0].Game, s.Words
	if s.Plan.Varies(result.Proxies) {
		words.Network = "the first voters are proxies, and the others may delegate to any of them"
	} else if s.Plan.Network != "" {
		words.Network = s.networkWords()
	}
	facts := GameFacts(g, words)
	switch rule := &facts[slices.IndexFunc(facts, func(f Fact) bool { return f.Label == RuleLabel })]; {
	case s.Plan.Rule != "":
		rule.Text = "a proposal passes when " + s.Plan.Rule + model.ApartWords(g)
	case s.Plan.Varies(result.Quota):
		rule.Text = "the quota varies: below 1 yes needs more than that share of the weight cast, " +
			"at 1 all of it, and above 1 at least that much weight" + model.ApartWords(g)
	}
	values := s.Points(s.Plan.Size())
	if s.Partial() {
		values = fmt.Sprintf("PARTIAL, stopped after %d of %s", len(s.Runs), values)
	}
	facts = append(facts, s.Standings()[0].CarriageFacts()...)
	return append(facts, Fact{"Sweep", "the " + s.Plan.Words() + "; " + values}, Fact{"Method", s.Accuracy()})
}

func (s Sweep) networkWords() string {
	words := s.Plan.Network
	for _, v := range s.Plan.Variations {
		if slices.Contains(generate.Numbers(s.Plan.Network), string(v.Parameter)) {
			words += ", at each " + v.Parameter.Words()
		}
	}
	if count := uint64(s.Plan.Networks); count > 0 {
		words += fmt.Sprintf("; %d networks, with the seeds %d to %d", count, s.Plan.FirstSeed, s.Plan.FirstSeed+count-1)
	}
	return words
}

// AveragingWords says what the figures are means of, if they are.
func (s Sweep) AveragingWords() string {
	if s.Plan.Networks == 0 {
		return ""
	}
	words := "means over " + english.Plural(s.Plan.Networks, "network")
	if s.Plan.ByRank {
		words += ", with the voters of each ranked by power"
	}
	return words
}

func (s Sweep) accuracyOfMeans() string {
	var methods []string
	for _, run := range s.Runs {
		for _, choice := range run.Means.Choices {
			methods = appendNew(methods, methodWords(choice.Method, choice.Engine))
		}
	}
	first := s.Runs[0].Result
	words := s.AveragingWords() + "; each network is " + strings.Join(methods, " or ")
	if slices.ContainsFunc(s.Runs, func(run result.Run) bool { return run.Result.Samples > 0 }) {
		words += fmt.Sprintf(", with the seeds from %d on", first.Seed)
	}
	return words + "; " + confidenceWords(first) + ", and includes the spread between networks"
}

// Accuracy says how the runs were found: in full if they agree, and else by their methods alone.
func (s Sweep) Accuracy() string {
	if s.Plan.Networks > 0 {
		return s.accuracyOfMeans()
	}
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
	j.Text("vary", string(s.Plan.Variations[0].Parameter))
	if len(s.Plan.Variations) > 1 {
		j.Text("second_vary", string(s.Plan.Variations[1].Parameter))
	}
	if s.Plan.Networks > 0 {
		j.Integer("networks", int64(s.Plan.Networks))
		j.Flag("by_rank", s.Plan.ByRank)
	}
	j.Flag("partial", s.Partial())
	j.List("runs", func() {
		for i, run := range s.Runs {
			j.Object("", func() {
				for at, value := range run.Values {
					j.Digits([]string{"value", "second_value"}[at], digits(value))
				}
				if run.Means != nil {
					j.Object("means", func() { addMeans(j, run.Means) })
				}
				s.Power(i).AddTo(j)
			})
		}
	})
}

// digits writes a value as its exact decimal or, if it has none, as the nearest float64.
func digits(value result.Value) string {
	if text := value.String(); !strings.Contains(text, "/") {
		return text
	}
	return strconv.FormatFloat(value.Float64(), 'f', -1, 64)
}

func addMeans(j *JSON, m *result.Means) {
	j.Estimate("median_power", m.Median.Flushed())
	addIfTiny(j, "log10_median_power", m.Median)
	j.Estimate("power_gini", m.Gini.Flushed())
	j.Estimate("power_top1", m.Top1.Flushed())
	j.Estimate("power_top10", m.Top10.Flushed())
}

// Records stacks the runs. Their fields differ only in that some may lack the logarithms of tiny values.
func (s Sweep) Records() Records {
	voters := len(s.Runs[0].Result.Voters)
	runs := make([][]Field, len(s.Runs))
	for i := range runs {
		runs[i] = s.Power(i).Records().Fields
	}
	var fields []Field
	for at, v := range s.Plan.Variations {
		fields = append(fields, Field{
			Name:   string(v.Parameter),
			Number: func(row int) float64 { return s.Runs[row/voters].Values[at].Float64() },
			Digits: func(row int) string { return digits(s.Runs[row/voters].Values[at]) },
		})
	}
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
