package page

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// finder puts a result into sentences. None of them claims what the intervals leave open.
type finder struct {
	report.Power
	standing *report.Standing
	order    []int
	// power and weight name what is compared.
	power, weight template.HTML
	// widening is Bonferroni's factor for the intervals, since among many voters some always lie outside their own by chance.
	widening float64
}

// findings returns at least one sentence, the main one first.
func findings(p report.Power, order []int) (sentences []template.HTML) {
	s := p.Standing()
	f := finder{p, s, order, escape(s.PowerNoun()), escape(s.WeightNoun()), 1}
	if p.Result.PowerMethod == result.Sample {
		tail := (1 - p.Result.Confidence) / 2
		f.widening = distuv.UnitNormal.Quantile(tail/float64(len(order))) / distuv.UnitNormal.Quantile(tail)
	}
	if s.Of(order[0]).Share == 0 {
		sentences = []template.HTML{f.nobody()}
	} else {
		sentences = []template.HTML{f.leader(), f.chance(), f.carriage(), f.gap(+1), f.gap(-1), f.concentration(), f.assumed(), f.dummies()}
	}
	return slices.DeleteFunc(slices.Insert(sentences, 0, FewestSentence(p.Game, p.Result.Concentration.Fewest)), func(s template.HTML) bool { return s == "" })
}

// FewestSentence says how few voters can decide, and who cannot be done without. It is empty if f is nil.
func FewestSentence(g *game.Game, f *result.Fewest) template.HTML {
	if f == nil {
		return ""
	}
	if f.Dictator && f.Followed {
		return sentence("%s can pass a proposal alone, and block one alone, as long as all followers follow.", name(g, f.Veto[0]))
	}
	if f.Dictator {
		return sentence("%s can pass a proposal alone, and block one alone.", name(g, f.Veto[0]))
	}
	var sentences []string
	if words := report.FewestWords(f); words != "" {
		sentences = append(sentences, string(sentence("As few as %s.", escape(words))))
	}
	if len(f.Veto) == 1 {
		sentences = append(sentences, string(sentence("%s has a veto.", name(g, f.Veto[0]))))
	} else if f.Veto != nil {
		sentences = append(sentences, string(sentence("%s voters have a veto: <bdi>%s</bdi>.", escape(english.Count(len(f.Veto))), escape(safetext.Line(report.Names(g, f.Veto, ", "))))))
	}
	return template.HTML(strings.Join(sentences, " "))
}

// sentence is fmt.Sprintf for markup: its arguments are safe by their type.
func sentence(format string, args ...template.HTML) template.HTML {
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = arg
	}
	return template.HTML(fmt.Sprintf(format, values...))
}

func name(g *game.Game, voter int) template.HTML {
	id := problem.Clip(g.ID(voter))
	// Alone, a number or a letter would not read as a name.
	if strings.Trim(id, "0123456789") == "" || len(id) == 1 {
		id = "Voter " + id
	}
	return sentence("<strong><bdi>%s</bdi></strong>", escape(safetext.Line(id)))
}

// nobody explains a result in which every value is 0.
func (f finder) nobody() template.HTML {
	switch {
	case !slices.ContainsFunc(f.order, func(voter int) bool { return !f.Result.Voters[voter].Power.IsZero() }):
		if len(f.Game.Assume) > 0 {
			return "No voter has any power: given the assumed votes, no single other vote ever changes the outcome."
		}
		return "No voter has any power: no single vote ever changes the outcome."
	case !slices.ContainsFunc(f.order, func(voter int) bool { return !f.standing.Of(voter).Power.IsZero() }):
		return "No voter exercises any power: those who might change the outcome never vote themselves."
	case f.Result.PowerMethod == result.Sample && !f.standing.Observed:
		return "No voter was critical in any sample, so every power is too small for this run to measure."
	}
	return sentence("Every voter’s %s is too small for this run to tell from zero.", f.power)
}

// shareRange bounds a voter's share of power, relative errors carrying over from the power.
func (f finder) shareRange(voter int) (low, high float64) {
	const rounding = 1e-9
	v, top := f.standing.Of(voter), f.standing.Of(f.order[0])
	share := func(power wide.Float) float64 { return power.Div(top.Power.Value).Float64() * top.Share }
	return v.Share*(1-rounding) - f.widening*(v.Share-share(v.Power.Low)), v.Share*(1+rounding) + f.widening*(share(v.Power.High)-v.Share)
}

// contenders counts the voters who may be as strong as the first, that one included, and says whether
// they are known to be.
func (f finder) contenders() (count int, tied bool) {
	const unseen = 1e-4 // so small a part of a share does not show in its three digits
	least, _ := f.shareRange(f.order[0])
	tied = f.Result.PowerMethod != result.Sample
	for voter := range f.Result.Voters {
		if low, high := f.shareRange(voter); high >= least {
			count, tied = count+1, tied && high-low <= unseen*high
		}
	}
	return count, tied
}

func (f finder) leader() template.HTML {
	top := f.order[0]
	contenders, tied := f.contenders()
	who, share, count := name(f.Game, top), escape(report.KnownShare(f.standing.Of(top))), escape(english.Count(contenders))
	switch {
	case len(f.order) == 1:
		return sentence("%s is the only voter.", who)
	case contenders == 1 && f.standing.IsFollower(top):
		return sentence("%s is the strongest, with %s of the %s, by voting in place of their delegate.", who, share, f.power)
	case contenders == 1:
		return sentence("%s is the strongest, with %s of the %s and %s of the %s.", who, share, f.power, escape(f.standing.StakeShareWords(top)), f.weight)
	case !tied && contenders == len(f.order):
		return sentence("This run cannot tell any of the %s voters from the strongest.", count)
	case !tied:
		return sentence("%s leads with %s of the %s, but the top %s are too close for this run to tell apart.", who, share, f.power, count)
	case contenders == len(f.order):
		return sentence("All %s voters have the same %s.", count, f.power)
	}
	return sentence("%s and %s are the strongest, each with %s of the %s.", who, escape(english.Plural(contenders-1, "other")), share, f.power)
}

func (f finder) chance() template.HTML {
	top := f.standing.Of(f.order[0])
	odds := ""
	// "One in N" helps only where N is above 5, short enough to read, and known within a factor of 2.
	if power := top.Power.Flushed(); power.Low > 1e-12 && power.Value < 0.2 && power.High < 2*power.Low {
		odds = ", or about one election in " + english.Count(int64(math.Round(twoDigits(1/power.Value))))
	}
	var meaning template.HTML = "their vote decides the outcome"
	if f.standing.Observed {
		meaning = "they vote themselves and decide the outcome"
	}
	return sentence("A voter’s %s is the chance that %s. The greatest here is %s%s.", f.power, meaning, escape(report.Known(top.Power).String()), escape(odds))
}

func (f finder) carriage() template.HTML {
	var sentences []string
	for _, fact := range f.standing.CarriageFacts() {
		sentences = append(sentences, "The "+strings.ToLower(fact.Label)+" weight is "+fact.Text+".")
	}
	return escape(strings.Join(sentences, " "))
}

func twoDigits(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	return rounded
}

// gap names the voter whose share of power lies furthest above (+1) or below (-1) their share of weight.
func (f finder) gap(side float64) template.HTML {
	const worthSaying = 0.001 // a smaller gap would not show in the percentages
	found, widest := -1, worthSaying
	for voter := range f.Result.Voters {
		// A follower has no share of the weight to compare, and an assumed voter none of the power.
		if _, assumed := f.Game.Assume[voter]; assumed || f.standing.IsFollower(voter) {
			continue
		}
		low, high := f.shareRange(voter)
		stake := f.standing.StakeShare(voter)
		if gap := min(side*(low-stake), side*(high-stake)); gap > widest*(1+1e-6) {
			found, widest = voter, gap
		}
	}
	if contenders, _ := f.contenders(); found < 0 || found == f.order[0] && contenders == 1 {
		return ""
	}
	var more template.HTML = "more"
	if side < 0 {
		more = "less"
	}
	return sentence("%s has %s say than weight: %s of the %s from %s of the %s.", name(f.Game, found), more,
		escape(report.KnownShare(f.standing.Of(found))), f.power, escape(f.standing.StakeShareWords(found)), f.weight)
}

func (f finder) concentration() template.HTML {
	spread := f.standing.Concentration
	// Gini coefficients this close give Lorenz curves that look the same.
	const alike = 0.02
	var comparison template.HTML
	switch difference := spread.PowerGini - spread.WeightGini; {
	case f.giniNoise() > max(alike, math.Abs(difference)):
		return sentence("The intervals are too wide to say whether %s is more concentrated than %s.", f.power, f.weight)
	case difference > alike:
		comparison = "more concentrated than"
	case difference < -alike:
		comparison = "spread more evenly than"
	default:
		comparison = "spread about as evenly as"
	}
	comparison = sentence("%s is %s %s.", escape(english.Capital(f.standing.PowerNoun())), comparison, f.weight)
	// Among 20 voters or fewer, the top ten are no small group.
	if f.standing.Compared <= 20 {
		return comparison
	}
	held := report.Percent(spread.PowerTop10)
	if f.Result.PowerMethod == result.Sample {
		held = "about " + report.Percent(twoDigits(spread.PowerTop10))
	}
	return sentence("%s The ten strongest voters hold %s of the %s; the ten heaviest hold %s of the %s.",
		comparison, escape(held), f.power, escape(report.Percent(spread.WeightTop10)), f.weight)
}

// giniNoise is roughly how far noise alone could move the Gini coefficient of power.
func (f finder) giniNoise() (total float64) {
	for voter := range f.Result.Voters {
		low, high := f.shareRange(voter)
		total += (high - low) / (4 * f.widening)
	}
	return total
}

func (f finder) assumed() template.HTML {
	if len(f.Game.Assume) == 0 {
		return ""
	}
	return sentence("The choice of %s is assumed, which leaves them no power.", escape(english.Plural(len(f.Game.Assume), "voter")))
}

// dummies leaves out the assumed voters, whose votes may well change the outcome.
func (f finder) dummies() template.HTML {
	spread := f.Result.Concentration
	switch count := spread.Dummies - len(f.Game.Assume); {
	case !spread.DummiesKnown || count <= 0:
		return ""
	case count == 1:
		place := slices.IndexFunc(f.order, func(voter int) bool {
			_, assumed := f.Game.Assume[voter]
			return !assumed && f.Result.Voters[voter].Power.IsZero()
		})
		return sentence("%s has no power at all: that vote never changes the outcome.", name(f.Game, f.order[place]))
	default:
		return sentence("%s voters have no power at all: their votes never change the outcome.", escape(english.Count(count)))
	}
}
