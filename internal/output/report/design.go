package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Design is all that any output of a search for weights draws on.
type Design struct {
	// Given is the game before the search.
	Given   *game.Game
	Words   result.Words
	Found   *result.Design
	Command string
}

var targetWords = map[result.Target]string{
	result.Linear: "in proportion to the given weights",
	result.Sqrt:   "in proportion to the square roots of the given weights",
	result.Equal:  "that are all equal",
}

// Aim names what is shared out.
func (q Design) Aim() string {
	if q.Found.Index != "" {
		return "the " + q.Found.Index.Title() + " index"
	}
	return "power"
}

// Facts describes the new game, the target, the search and the method.
func (q Design) Facts() []Fact {
	d := q.Found
	search := "the best of " + english.Plural(d.Tried, "trial")
	if d.FreeQuota {
		search += ", with a free quota"
	}
	if d.Measured.Method == result.Sample {
		search += "; the shares shown come from fresh samples"
	}
	if d.Partial {
		search = "PARTIAL, interrupted; " + search
	}
	return append(GameFacts(d.Game, q.Words),
		Fact{"Target", "shares of " + q.Aim() + " " + targetWords[d.Target]},
		Fact{"Search", search},
		Fact{"Method", Accuracy(d.Measured)},
		Fact{"Passes", "with chance " + KnownAccept(d.Measured).String()},
	)
}

// ByMiss lists the voters, those furthest from their targets first.
func (q Design) ByMiss() []int {
	// Fewer digits keep rounding from ordering voters who are alike.
	rough := func(voter int) float32 { return float32(q.Found.Voters[voter].MissSize()) }
	return q.ranked(func(a, b int) int { return cmp.Compare(rough(b), rough(a)) })
}

// ByTarget lists the voters, the largest target first, and the heaviest first where targets are equal.
func (q Design) ByTarget() []int {
	d := q.Found
	return q.ranked(func(a, b int) int {
		return cmp.Or(cmp.Compare(d.Voters[b].Target, d.Voters[a].Target), d.Game.Weights[b].Cmp(d.Game.Weights[a]))
	})
}

func (q Design) ranked(compare func(a, b int) int) []int {
	order := make([]int, len(q.Found.Voters))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, compare)
	return order
}

// exactMiss is a miss that rounding alone can make.
const exactMiss = 1e-12

// KnownMiss is a voter's miss as a signed percentage.
func KnownMiss(v result.DesignedVoter) Figure {
	miss := v.Miss()
	if max(-miss.Low, miss.High) < exactMiss {
		return Figure{Value: "0%"}
	}
	figure := knownPercent(miss)
	if miss.Value > 0 && figure.Value[0] != '<' && figure.Value != "0%" {
		figure.Value = "+" + figure.Value
	}
	return figure
}

func knownPercent(e model.Narrow) Figure {
	figure := known(model.Narrow{Value: 100 * e.Value, Low: 100 * e.Low, High: 100 * e.High}, 0, percentDigits)
	figure.Value += "%"
	if figure.Margin != "" {
		figure.Margin += "%"
	}
	return figure
}

// LayOut lists the voters, the largest target first. See Shown for top.
func (q Design) LayOut(s Layout, top int) {
	d, order := q.Found, q.ByTarget()
	voter := func(row int) result.DesignedVoter { return d.Voters[order[row]] }
	shown := Shown(top, len(order))
	s.Table(shown, slices.Concat([]Column{
		{"#", Right, func(row int) string { return strconv.Itoa(row + 1) }},
		{"voter", Left, func(row int) string { return d.Game.ID(order[row]) }},
		{"given", Point, func(row int) string { return ShortWeight(q.Given.Weights[order[row]]) }},
		{"new weight", Point, func(row int) string { return d.Game.Weights[order[row]].String() }},
		{"target", Point, func(row int) string { return Percent(voter(row).Target) }},
		{"share", Point, func(row int) string { return knownPercent(voter(row).Share).Value }},
	}, FigureColumns("miss", func(row int) Figure { return KnownMiss(voter(row)) }))...)
	s.Rest(shown, len(order), "voter")
	for _, sentence := range q.misses() {
		s.Paragraph("%s", sentence)
	}
}

var causeWords = map[result.Cause]string{
	result.Receives:  "Too much power even at weight 0, since others may delegate to them",
	result.Heads:     "Too much power even at weight 0, since the rule counts heads",
	result.Feeds:     "Too little power, but more weight would partly flow to a voter who has too much at weight 0",
	result.Remainder: "Too much power, as the shares sum to 100% and what those voters lack goes to others",
	result.Whole:     "Off target at a whole weight so small that one unit changes it by more than the miss",
	result.FewVoters: "Off target, where so few voters allow only some distributions of power",
	result.Unknown:   "Off target, with no single cause that the search can name",
}

// misses has a sentence for each cause, which names the voters who miss most.
func (q Design) misses() (sentences []string) {
	const named = 4
	order := q.ByMiss()
	for _, cause := range result.Causes {
		voters := slices.DeleteFunc(slices.Clone(order), func(voter int) bool { return q.Found.Voters[voter].Cause != cause })
		var names []string
		for _, voter := range voters[:min(len(voters), named)] {
			names = append(names, result.Quoted(q.Given, voter)+" ("+KnownMiss(q.Found.Voters[voter]).Value+")")
		}
		if len(voters) > named {
			names = append(names, "and "+english.Count(len(voters)-named)+" more")
		}
		if names != nil {
			sentences = append(sentences, causeWords[cause]+": "+strings.Join(names, ", ")+".")
		}
	}
	return sentences
}

// Summary says how close the design comes.
func (q Design) Summary() string {
	d := q.Found
	if d.ErrorHigh < exactMiss {
		return "Every share meets its target."
	}
	size := func(miss float64, method result.Method) string {
		if method == result.Exact {
			return Percent(miss)
		}
		return "about " + percent(miss, 2)
	}
	text := "The largest miss is " + size(d.Error, d.Measured.Method) + " of the target"
	if d.Measured.Method != result.Exact {
		// A bound is rounded up, to two digits.
		place := leadingPlace(100*d.ErrorHigh) - 1
		text += ", and at most " + decimalText(int64(math.Ceil(inUnits(100*d.ErrorHigh, place))), place) + "%"
	}
	if d.Measured.Method == result.Sample {
		text += " with " + ConfidenceLevel(d.Measured) + " confidence"
	}
	plain := "weights in proportion to the targets"
	if d.Whole {
		plain = "rounded " + plain
	}
	if d.FreeQuota {
		plain += " and a simple majority"
	}
	return fmt.Sprintf("%s. With %s it is %s. These are the best weights that the search found, and better ones may exist.",
		text, plain, size(d.PlainError, d.PlainMethod))
}

// Notes adds to those of the measurement what a reader of the weights may not expect.
func (q Design) Notes() []string {
	d, notes := q.Found, slices.Clone(q.Found.Measured.Notes)
	if q.Given.Network != nil {
		return notes
	}
	first := map[float64]int{}
	for i, v := range d.Voters {
		other, seen := first[v.Target]
		if !seen {
			first[v.Target] = i
		} else if d.Game.Weights[other].Cmp(d.Game.Weights[i]) != 0 {
			return append(notes, "some voters with the same target get different weights, such as "+result.Quoted(d.Game, other)+" and "+result.Quoted(d.Game, i))
		}
	}
	return notes
}

// Records is a table of voters that can be read back, with all that the given one said of their behaviour.
func (q Design) Records() Records {
	g, voters := q.Found.Game, q.Found.Voters
	fields := slices.Concat(voterFields(g),
		[]Field{{Name: "target", Number: func(i int) float64 { return voters[i].Target }}},
		EstimateFields("share", "share_", func(i int) model.Narrow { return voters[i].Share }),
		[]Field{
			{Name: "miss", Number: func(i int) float64 { return voters[i].Miss().Value }},
			{Name: "cause", Text: func(i int) string { return string(voters[i].Cause) }},
			{Name: "given", Weight: func(i int) game.Weight { return q.Given.Weights[i] }},
		},
		ownChances("p_delegate", g.OwnChance), ownChances("p_abstain", g.OwnAbstain), ownChances("p_yes", g.OwnLean),
	)
	if arcs := model.GraphOf(g); arcs.Shape() == graph.Proxy {
		fields = append(fields, Field{Name: "proxy", Flag: func(i int) bool { return arcs.OutDegree(i) == 0 }})
	}
	return Records{len(voters), slices.Concat(fields, degreeFields(g), nameFields(g, q.Words))}
}

func ownChances(name string, chances map[int]float64) []Field {
	if len(chances) == 0 {
		return nil
	}
	return []Field{{Name: name, Number: func(i int) float64 {
		if chance, isOwn := chances[i]; isOwn {
			return chance
		}
		return math.NaN()
	}}}
}

// AddTo adds the whole design to an open object.
func (q Design) AddTo(j *JSON) {
	d := q.Found
	addProvenance(j, d.Measured, d.Partial)
	j.Text("target", string(d.Target))
	j.Text("index", cmp.Or(string(d.Index), "power"))
	j.Number("error", d.Error)
	j.Number("error_high", d.ErrorHigh)
	j.Integer("tried", int64(d.Tried))
	j.Estimate("accept", d.Measured.Accept.Flushed())
	addIfTiny(j, "log10_accept", d.Measured.Accept)
	addRemarks(j, d.Measured.Warnings, q.Notes())
	j.Records("voters", q.Records())
}
