package document

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// CoalitionKinds lists the plots of coalitions.
var CoalitionKinds = []chart.Kind{"stacks"}

type coalitionsView struct {
	*result.Coalitions
	game *game.Game
}

// Coalitions describes who can pass and block a proposal.
func Coalitions(g *game.Game, words result.Words, found *result.Coalitions, command string) Document {
	v, shown := coalitionsView{found, g}, coalitionsView{found, report.Named(g, words)}
	return Document{
		Name: "coalitions", Title: "Who can win, and who can block?", Subtitle: subtitle(g),
		Facts: shown.facts(words), Body: shown.layOut, Warnings: found.Warnings, Notes: found.Notes, Command: command,
		Records: v.records, JSON: v.addTo, plot: shown.stacks, gallery: CoalitionKinds, summary: shown.summary,
	}
}

func (v coalitionsView) facts(words result.Words) []report.Fact {
	// Chances play no part.
	words.Behaviour = ""
	facts := report.GameFacts(v.game, words)
	if v.Players < len(v.game.Weights) || v.Weight.Cmp(report.TotalWeight(v.game)) != 0 {
		facts = append(facts, report.Fact{Label: "Players", Text: fmt.Sprintf("the %s following nobody, with a carried weight of %s",
			english.Plural(v.Players, "voter"), report.ShortWeight(v.Weight))})
	}
	return facts
}

const outOfReach = "out of reach"

func (v coalitionsView) layOut(s report.Layout, _ int) {
	example := func(label string, set []int) report.Fact {
		if set == nil {
			return report.Fact{Label: label, Text: outOfReach}
		}
		return report.Fact{Label: label, Text: english.Count(len(set)) + ", such as " + v.names(set)}
	}
	veto := report.VetoFact(v.game, &v.Fewest)
	if veto.Text == "" {
		veto.Text = "nobody"
	}
	unopposed := example("Fewest unopposed", v.Unopposed)
	if v.NoneUnopposed {
		unopposed.Text = "no set is enough"
	}
	pass := example("Fewest to pass", v.Pass)
	if v.NeedsTurnout {
		pass.Text += "," + report.IfAllVote(true)
	}
	facts := []report.Fact{pass, example("Fewest to block", v.Block)}
	if v.Boycott != nil {
		facts = append(facts, example("By staying away", v.Boycott))
	}
	s.Facts(append(facts, unopposed, veto,
		report.Fact{Label: "Winning sets", Text: countWords(v.Winning)}, report.Fact{Label: "Minimal ones", Text: countWords(v.MinimalWinning)})...)
	if v.Listed == nil {
		if v.Complete {
			s.Paragraph("There is no minimal winning coalition%s.", v.filterWords())
		}
		return
	}
	common, title := v.commonMembers(), "members"
	if common == nil {
		s.Paragraph("Coalitions%s that win, and need every member:", v.filterWords())
	} else {
		s.Paragraph("These coalitions%s win, and need every member.", v.filterWords())
		s.Paragraph("Each holds %s.", v.names(common))
		title = "further members"
	}
	s.Table(len(v.Listed),
		report.Column{Title: "#", Align: report.Right, Cell: func(row int) string { return english.Count(row + 1) }},
		countColumn("size", func(row int) int { return len(v.Listed[row].Members) }),
		weightColumn("weight", func(row int) game.Weight { return v.Listed[row].Weight }),
		report.Column{Title: "spare", Align: report.Point, Cell: func(row int) string {
			if v.Quota == nil {
				return ""
			}
			return report.ShortWeight(game.Weight(decimal.Number(v.Listed[row].Weight).Sub(decimal.Number(*v.Quota))))
		}},
		report.Column{Title: title, Align: report.Left, Cell: func(row int) string {
			return v.rowNames(row, common)
		}},
	)
	if v.HasMore {
		s.Paragraph("There are more. See them with --top N or --all, or narrow the list by --with and --without.")
	}
}

// rowNames lists a coalition's members beyond the common ones. Long lists are cut, and could then look alike,
// so one that is close to the row before is given by the difference.
func (v coalitionsView) rowNames(row int, common []int) string {
	const longest, mostChanges = 12, 4
	members := v.Listed[row].Members
	own := v.names(without(members, common))
	if row == 0 {
		return own
	}
	before := v.Listed[row-1].Members
	gone, come := without(before, members), without(members, before)
	if own == v.names(without(before, common)) || len(members)-len(common) > longest && len(gone)+len(come) <= mostChanges {
		return fmt.Sprintf("as %s, with %s in place of %s", english.Count(row), v.names(come), v.names(gone))
	}
	return own
}

func without(set, others []int) []int {
	return slices.DeleteFunc(slices.Clone(set), func(voter int) bool { return holds(others, voter) })
}

// commonMembers returns those who are in all listed coalitions, if they are so many that rows would look alike.
func (v coalitionsView) commonMembers() []int {
	const fewestWorthNaming = 5
	common := slices.Clone(v.Listed[0].Members)
	for _, c := range v.Listed[1:] {
		common = slices.DeleteFunc(common, func(voter int) bool { return !holds(c.Members, voter) })
	}
	if len(v.Listed) == 1 || len(common) < fewestWorthNaming {
		return nil
	}
	return common
}

func holds(set []int, voter int) bool {
	_, isThere := slices.BinarySearch(set, voter)
	return isThere
}

func (v coalitionsView) filterWords() string {
	var parts []string
	if len(v.With) > 0 {
		parts = append(parts, " with "+report.Names(v.game, v.With, " and "))
	}
	if len(v.Without) > 0 {
		parts = append(parts, " without "+report.Names(v.game, v.Without, " or "))
	}
	return strings.Join(parts, " and")
}

func (v coalitionsView) names(set []int) string {
	// Between numbers, a plus would read as a sum.
	if v.game.IDs == nil {
		return report.Names(v.game, set, ", ")
	}
	return report.Names(v.game, v.heaviestFirst(set), " + ")
}

func (v coalitionsView) heaviestFirst(set []int) []int {
	weights := make([]game.Weight, len(set))
	for i, voter := range set {
		weights[i] = v.Carries(voter)
	}
	order := sortedNumbers(len(set), func(i, j int) int { return weights[j].Cmp(weights[i]) })
	for i, at := range order {
		order[i] = set[at]
	}
	return order
}

func countWords(count *big.Int) string {
	const longest = 24 // digits, beyond which only the first few and their number tell a reader anything
	if count == nil {
		return outOfReach
	}
	digits := count.String()
	if len(digits) <= longest {
		return english.Grouped(digits)
	}
	return fmt.Sprintf("%s.%s…e%d", digits[:1], digits[1:4], len(digits)-1)
}

func (v coalitionsView) records() report.Records {
	return report.Records{Rows: len(v.Listed), Fields: []report.Field{
		countField("size", func(i int) int { return len(v.Listed[i].Members) }),
		{Name: "weight", Weight: func(i int) game.Weight { return v.Listed[i].Weight }},
		{Name: "members", Text: func(i int) string { return strings.Join(result.IDs(v.game, v.Listed[i].Members), " + ") }},
	}}
}

func (v coalitionsView) addTo(j *report.JSON) {
	addSet := func(key string, set []int) {
		if set == nil {
			j.Null(key)
		} else {
			j.Texts(key, result.IDs(v.game, set))
		}
	}
	addText := func(key string, isKnown bool, text func() string) {
		if isKnown {
			j.Text(key, text())
		} else {
			j.Null(key)
		}
	}
	j.Text("rule", v.Rule)
	j.Integer("players", int64(v.Players))
	j.Text("weight", v.Weight.String())
	addText("least_to_win", v.Quota != nil, func() string { return v.Quota.String() })
	report.AddFewest(j, &v.Fewest)
	addSet("pass_example", v.Pass)
	addSet("block_example", v.Block)
	addSet("unopposed_example", v.Unopposed)
	j.Texts("veto", result.IDs(v.game, v.Veto))
	addText("dictator", v.Dictator, func() string { return v.game.ID(v.Veto[0]) })
	addText("winning_count", v.Winning != nil, v.Winning.String)
	addText("minimal_winning_count", v.MinimalWinning != nil, v.MinimalWinning.String)
	j.Texts("warnings", v.Warnings)
	if v.Notes != nil {
		j.Texts("notes", v.Notes)
	}
	j.Flag("complete", v.Complete)
	if v.Listed == nil && !v.Complete {
		j.Null("coalitions")
		return
	}
	j.List("coalitions", func() {
		for _, c := range v.Listed {
			j.Line("", func() {
				j.Texts("members", result.IDs(v.game, c.Members))
				j.Text("weight", c.Weight.String())
			})
		}
	})
}

func (v coalitionsView) summary(int) (s page.Summary) {
	s.Findings = finding.OfFewest(v.game, &v.Fewest)
	addFigure := func(label string, set []int) {
		if set != nil {
			s.Brief = append(s.Brief, report.Fact{Label: label, Text: english.Count(len(set))})
		}
	}
	addFigure("Fewest to pass", v.Pass)
	addFigure("Fewest to block", v.Block)
	addFigure("By staying away", v.Boycott)
	if v.Quota != nil {
		s.Brief = append(s.Brief, report.Fact{Label: "Weight to win", Text: report.ShortWeight(*v.Quota)})
	}
	return s
}

func (v coalitionsView) stacks(o chart.Options, _ chart.Kind) (chart.Chart, error) {
	c := chart.Stacks{Title: "Coalitions that win", Note: "Each needs every one of its members.", Axis: chart.Axis{Label: "Weight"}}
	rows, err := o.Rows(chart.MostStacks, len(v.Listed))
	shown := v.Listed[:rows]
	switch {
	case v.Listed == nil && v.Complete:
		c.Note = "There is no minimal winning coalition" + v.filterWords() + "."
	case v.Listed == nil && v.Pass != nil && len(v.With)+len(v.Without) == 0:
		shown, c.Note = []result.Coalition{{Members: v.Pass}}, "The list is out of reach. This is one of the smallest winning sets."
		for _, voter := range v.Pass {
			shown[0].Weight = shown[0].Weight.Add(v.Carries(voter))
		}
	case v.Listed == nil:
		c.Note = "The list is out of reach."
	case len(shown) < len(v.Listed) || !v.Complete:
		c.Note += " The list goes by size and then by weight, and this is its start."
	}
	c.Title += v.filterWords()
	words, whole := report.ShortWeight, report.ShortWeight(v.Weight)
	// Longer weights would leave little room for the stacks.
	if len(whole) > len("999,999,999,999") {
		words = func(w game.Weight) string { return "about " + report.Percent(w.Float64()/v.Weight.Float64()) }
		whole = "the players' weight"
	}
	if v.Quota != nil {
		c.Line, c.LineText = v.Quota.Float64(), words(*v.Quota)+" of "+whole+" to win"
	} else {
		c.Note += " The rule does not go by these weights alone, so no one quota is marked."
	}
	// Beyond so many, parts are too thin to see.
	const mostParts = 40
	colours := map[int]int{}
	colourOf := func(voter int) int {
		if _, known := colours[voter]; !known {
			colours[voter] = len(colours)
		}
		return colours[voter]
	}
	for _, coalition := range shown {
		stack, members := chart.Stack{Text: words(coalition.Weight)}, v.heaviestFirst(coalition.Members)
		if len(members) > mostParts {
			const nobody = -1
			rest := chart.Part{Label: chart.Label{Text: english.Plural(len(members)-mostParts, "other")}, Colour: colourOf(nobody)}
			for _, voter := range members[mostParts:] {
				rest.Value += v.Carries(voter).Float64()
			}
			stack.Parts, members = []chart.Part{rest}, members[:mostParts]
		}
		for place, voter := range members {
			part := chart.Part{Label: chart.VoterLabel(v.game, voter), Value: v.Carries(voter).Float64(), Colour: colourOf(voter)}
			if v.game.IDs == nil {
				part.Label.Text = part.Label.Fallback
			}
			stack.Parts = slices.Insert(stack.Parts, place, part)
		}
		c.Stacks = append(c.Stacks, stack)
	}
	return c.Chart(), err
}
