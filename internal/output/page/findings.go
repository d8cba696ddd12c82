package page

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// finder puts a result into sentences. None of them claims what the intervals leave open.
type finder struct {
	report.Power
	order       []int
	totalWeight float64
	// widening is Bonferroni's factor for the intervals, since among many voters some always lie outside their own by chance.
	widening float64
}

// findings returns at least one sentence, the main one first.
func findings(p report.Power, order []int) (sentences []template.HTML) {
	f := finder{p, order, report.TotalWeight(p.Game).Float64(), 1}
	if p.Result.PowerMethod == result.Sample {
		tail := (1 - p.Result.Confidence) / 2
		f.widening = distuv.UnitNormal.Quantile(tail/float64(len(order))) / distuv.UnitNormal.Quantile(tail)
	}
	if p.Result.Voters[order[0]].Share == 0 {
		if p.Result.PowerMethod == result.Sample {
			return []template.HTML{"No voter was critical in any sample, so every power is too small for this run to measure."}
		}
		return []template.HTML{"No voter has any power: no single vote ever changes the outcome."}
	}
	for _, sentence := range []template.HTML{f.leader(), f.chance(), f.gap(+1), f.gap(-1), f.concentration(), f.dummies()} {
		if sentence != "" {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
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

func (f finder) weightShare(voter int) float64 {
	return f.Game.Weights[voter].Float64() / f.totalWeight
}

// shareRange bounds a voter's share of power, relative errors carrying over from the power.
func (f finder) shareRange(voter int) (low, high float64) {
	const rounding = 1e-9
	v := f.Result.Voters[voter]
	power, top := v.Power.Flushed(), f.Result.Voters[f.order[0]]
	switch greatest := top.Power.Flushed().Value; {
	case v.Power.IsTiny():
		logs := v.Power.Log10()
		low, high = v.Share*math.Pow(10, logs.Low-logs.Value), v.Share*math.Pow(10, logs.High-logs.Value)
	case greatest > 0:
		low, high = power.Low/greatest*top.Share, power.High/greatest*top.Share
	case power.High > 0:
		high = 1
	}
	return v.Share*(1-rounding) - f.widening*(v.Share-low), v.Share*(1+rounding) + f.widening*(high-v.Share)
}

// contenders counts the voters who may be as strong as the first, that one included.
func (f finder) contenders() (count int) {
	least, _ := f.shareRange(f.order[0])
	for voter := range f.Result.Voters {
		if _, high := f.shareRange(voter); high >= least {
			count++
		}
	}
	return count
}

func (f finder) leader() template.HTML {
	top, contenders := f.order[0], f.contenders()
	who, share, count := name(f.Game, top), escape(report.KnownShare(f.Result.Voters[top])), escape(english.Count(contenders))
	switch {
	case len(f.order) == 1:
		return sentence("%s is the only voter.", who)
	case contenders == 1:
		return sentence("%s is the strongest, with %s of the power and %s of the weight.", who, share, escape(report.Percent(f.weightShare(top))))
	case f.Result.PowerMethod == result.Sample && contenders == len(f.order):
		return sentence("This run cannot tell any of the %s voters from the strongest.", count)
	case f.Result.PowerMethod == result.Sample:
		return sentence("%s leads with %s of the power, but the top %s are too close for this run to tell apart.", who, share, count)
	case contenders == len(f.order):
		return sentence("All %s voters have the same power.", count)
	}
	return sentence("%s and %s are the strongest, each with %s of the power.", who, escape(english.Plural(contenders-1, "other")), share)
}

func (f finder) chance() template.HTML {
	top := f.Result.Voters[f.order[0]]
	odds := ""
	// "One in N" helps only where N is above 5, short enough to read, and known within a factor of 2.
	if power := top.Power.Flushed(); power.Low > 1e-12 && power.Value < 0.2 && power.High < 2*power.Low {
		odds = ", or about one election in " + english.Count(int64(math.Round(twoDigits(1/power.Value))))
	}
	return sentence("A voter’s power is the chance that their vote decides the outcome. The greatest here is %s%s.",
		escape(report.Known(top.Power).String()), escape(odds))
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
		low, high := f.shareRange(voter)
		if gap := min(side*(low-f.weightShare(voter)), side*(high-f.weightShare(voter))); gap > widest*(1+1e-6) {
			found, widest = voter, gap
		}
	}
	if found < 0 || found == f.order[0] && f.contenders() == 1 {
		return ""
	}
	format := "%s has more say than weight: %s of the power from %s of the weight."
	if side < 0 {
		format = "%s has less say than weight: %s of the power from %s of the weight."
	}
	return sentence(format, name(f.Game, found), escape(report.KnownShare(f.Result.Voters[found])), escape(report.Percent(f.weightShare(found))))
}

func (f finder) concentration() template.HTML {
	spread := f.Result.Concentration
	// Gini coefficients this close give Lorenz curves that look the same.
	const alike = 0.02
	var comparison template.HTML
	switch difference := spread.PowerGini - spread.WeightGini; {
	case f.giniNoise() > max(alike, math.Abs(difference)):
		return "The intervals are too wide to say whether power is more concentrated than weight."
	case difference > alike:
		comparison = "Power is more concentrated than weight."
	case difference < -0.02:
		comparison = "Power is spread more evenly than weight."
	default:
		comparison = "Power is spread about as evenly as weight."
	}
	// Among 20 voters or fewer, the top ten are no small group.
	if len(f.order) <= 20 {
		return comparison
	}
	held := report.Percent(spread.PowerTop10)
	if f.Result.PowerMethod == result.Sample {
		held = "about " + report.Percent(twoDigits(spread.PowerTop10))
	}
	return sentence("%s The ten strongest voters hold %s of the power; the ten heaviest hold %s of the weight.",
		comparison, escape(held), escape(report.Percent(spread.WeightTop10)))
}

// giniNoise is roughly how far noise alone could move the Gini coefficient of power.
func (f finder) giniNoise() (total float64) {
	for voter := range f.Result.Voters {
		low, high := f.shareRange(voter)
		total += (high - low) / (4 * f.widening)
	}
	return total
}

func (f finder) dummies() template.HTML {
	switch spread := f.Result.Concentration; {
	case !spread.DummiesKnown || spread.Dummies == 0:
		return ""
	case spread.Dummies == 1:
		return sentence("%s has no power at all: that vote never changes the outcome.", name(f.Game, f.order[len(f.order)-1]))
	default:
		return sentence("%s voters have no power at all: their votes never change the outcome.", escape(english.Count(spread.Dummies)))
	}
}
