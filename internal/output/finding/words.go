package finding

import (
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// wording is what a claim needs to become a sentence. The claims on winning sets need only the game.
type wording struct {
	game    *game.Game
	stakes  *report.Stakes
	sampled bool
}

// OfPower returns at least one sentence, the main one first. The order is the Standing's Ranking.
func OfPower(p report.Power, order []int) []Sentence {
	return wording{p.Game, p.Standing().Stakes, p.Result.PowerMethod == result.Sample}.all(powerClaims(p, order))
}

// Caveat is what a picture of shares must add if one voter nearly always decides, and is else empty.
// It names nobody, since a picture's font may lack their letters.
func Caveat(p report.Power) string {
	f := finder{Power: p, standing: p.Standing()}
	if !f.standing.IsMeasured {
		return ""
	}
	f.order, f.bounds = f.standing.Ranking(), boundsOf(f.standing, p.Result)
	c, holds := f.decisive().(Decisive)
	if !holds {
		return ""
	}
	text := "Whenever the strongest voter votes, that vote nearly always decides."
	if c.Shared {
		text += othersDecide
	}
	return text
}

// OfFewest says who can decide alone, and how few can together.
func OfFewest(g *game.Game, f *result.Fewest) []Sentence {
	return wording{game: g}.all(fewestClaims(f))
}

func (w wording) all(claims []Claim) (sentences []Sentence) {
	for _, claim := range claims {
		sentences = append(sentences, claim.say(w))
	}
	return sentences
}

func ifFollowed(followed bool) string {
	if followed {
		return ", as long as all followers follow"
	}
	return ""
}

// mostNamed is how many names a sentence can hold and still be read.
const mostNamed = 4

// listOf has the places for so many names.
func listOf(count int) string {
	if count == 1 {
		return "@"
	}
	return strings.Repeat("@, ", count-2) + "@ and @"
}

func (c Alone) say(w wording) Sentence {
	deed := string(c.Deed) + report.IfAllVote(c.NeedsTurnout) + ifFollowed(c.Followed)
	if len(c.Voters) == 1 {
		return Say("@ can %s.", deed).Of(w.game, c.Voters...)
	}
	return Say("Each of %s can %s: %s.", english.Plural(len(c.Voters), "voter"), deed, report.Names(w.game, c.Voters, ", ")).Of(w.game)
}

func (c Together) say(w wording) Sentence {
	var named []int
	phrase := report.FewestWords((*result.Fewest)(&c), func(set []int) string {
		if len(set) > mostNamed || len(set) == len(w.game.Weights) || slices.Equal(set, named) {
			return ""
		}
		named = append(named, set...)
		return " (such as " + listOf(len(set)) + ")"
	})
	return Say("As few as "+phrase+".").Of(w.game, named...)
}

func (c Powerless) say(w wording) Sentence {
	switch {
	case c.Exercised:
		return Say("No voter exercises any power: those who might change the outcome never vote themselves.").Of(w.game)
	case len(w.game.Assume) > 0:
		return Say("No voter has any power: given the assumed votes, no single other vote ever changes the outcome.").Of(w.game)
	}
	return Say("No voter has any power: no single vote ever changes the outcome.").Of(w.game)
}

func (Unmeasured) say(w wording) Sentence {
	return Say("This run could not tell any voter’s %s from zero, so it cannot say who is stronger.", w.stakes.PowerNoun()).Of(w.game)
}

const othersDecide = " Others can be decisive in the same election, so this voter’s share of all power is lower."

func (c Decisive) say(w wording) Sentence {
	chance, others := report.Known(c.Power).String(), ""
	if chance == "1" {
		chance = "at least 0.999999"
	}
	if c.Shared {
		others = othersDecide
	}
	return Say("Whenever @ votes, that vote nearly always decides: the chance that it settles the outcome is %s.%s", chance, others).Of(w.game, c.Voter)
}

func (c Strongest) say(w wording) Sentence {
	top, power := c.Voters[0], w.stakes.PowerNoun()
	switch count := len(c.Voters); {
	case len(w.game.Weights) == 1:
		return Say("@ is the only voter.").Of(w.game, top)
	case count == len(w.game.Weights):
		return Say("All %s voters have the same %s.", english.Count(count), power).Of(w.game)
	case count > 1 && count <= mostNamed:
		return Say(listOf(count)+" are the strongest, each with %s of the %s.", c.Power.String(), power).Of(w.game, c.Voters...)
	case count > 1:
		return Say("@ and %s are the strongest, each with %s of the %s.", english.Plural(count-1, "other"), c.Power.String(), power).Of(w.game, top)
	case w.stakes.IsFollower(top):
		return Say("@ is the strongest, with %s of the %s, by voting in place of their delegate.", c.Power.String(), power).Of(w.game, top)
	}
	return Say("@ is the strongest, with %s of the %s and %s of the %s.", c.Power.String(), power, exactly(c.Weight).String(), w.stakes.WeightNoun()).Of(w.game, top)
}

func (c Contenders) say(w wording) Sentence {
	count := english.Count(len(c.Voters))
	if len(c.Voters) == len(w.game.Weights) {
		return Say("This run cannot tell any of the %s voters from the strongest.", count).Of(w.game)
	}
	return Say("@ has the highest estimate, but this run cannot tell which of %s voters is the strongest.", count).Of(w.game, c.Voters[0])
}

func (c Greatest) say(w wording) Sentence {
	meaning, greatest, odds := "their vote would decide the outcome", "greatest", ""
	if w.stakes.Observed {
		meaning = "they vote themselves and decide the outcome"
	}
	if w.sampled {
		greatest = "highest estimate"
	}
	// "One in N" helps only where N is above 5, short enough to read, and known within a factor of 2.
	if power := c.Power.Flushed(); power.Low > 1e-12 && power.Value < 0.2 && power.High < 2*power.Low {
		odds = ", or about one election in " + english.Count(int64(math.Round(twoDigits(1/power.Value))))
	}
	return Say("A voter’s %s is the chance that %s. The %s here is %s%s.", w.stakes.PowerNoun(), meaning, greatest, report.Known(c.Power).String(), odds).Of(w.game)
}

func (c Receives) say(w wording) Sentence {
	return Say("Nobody gains more by delegation than @, who holds %s and carries %s.", report.ShortWeight(c.Holds), report.ShortWeight(c.Carries)).Of(w.game, c.Voter)
}

func (c Gathers) say(w wording) Sentence {
	return Say("More than half of the weight that is held takes %s. After delegation, more than half of the weight that is carried takes %s.",
		english.Plural(c.Holders, "voter"), english.Count(c.Carriers)).Of(w.game)
}

func (Idle) say(w wording) Sentence {
	return Say("The idle weight is %s.", w.stakes.IdleWords()).Of(w.game)
}

func (c Reach) say(w wording) Sentence {
	figures := []string{c.Power.String(), c.OtherPower.String(), english.Plural(c.InDegree, "voter"), english.Count(c.OtherInDegree)}
	if c.WouldTie {
		return Say("Without delegation, @ and @ would have the same power. With it they have %s and %s of the power: %s may delegate to the first, and %s to the second.",
			figures...).Of(w.game, c.Voter, c.Other)
	}
	return Say("With delegation, @ is stronger than @ without being heavier. They have %s and %s of the power: %s may delegate to the first, and %s to the second.",
		figures...).Of(w.game, c.Voter, c.Other)
}

func (c Gap) say(w wording) Sentence {
	more := "less"
	if c.Above {
		more = "more"
	}
	return Say("@ has %s say than weight: %s of the %s from %s of the %s.",
		more, c.Power.String(), w.stakes.PowerNoun(), exactly(c.Weight).String(), w.stakes.WeightNoun()).Of(w.game, c.Voter)
}

var verdictWords = map[Verdict]string{
	Alike:            "%s is spread about as evenly as %s",
	MoreConcentrated: "%s is more concentrated than %s",
	MoreEven:         "%s is spread more evenly than %s",
	Mixed:            "%s is more concentrated than %s in one part of the ranking, and less in another",
	Open:             "the intervals are too wide to say whether %s is more concentrated than %s",
}

func (c Spread) say(w wording) Sentence {
	power, weight := w.stakes.PowerNoun(), w.stakes.WeightNoun()
	var clauses []string
	if c.Verdict != Withheld {
		clauses = []string{Say(verdictWords[c.Verdict], power, weight).Of(w.game).String()}
	}
	if !w.stakes.IsCarried() && w.game.Total.Cmp(report.TotalWeight(w.game)) > 0 {
		weight = "listed " + weight
	}
	if c.Count > 0 {
		strongest, heaviest := "strongest voter holds", "heaviest"
		if count := english.Count(c.Count); c.Count > 1 {
			strongest, heaviest = count+" strongest voters hold", count+" heaviest"
		}
		clauses = append(clauses, Say("the %s %s of the %s, and the %s %s of the %s",
			strongest, c.Power.String(), power, heaviest, exactly(c.Weight).String(), weight).Of(w.game).String())
	}
	return Sentence{{Text: english.Capital(strings.Join(clauses, ": ")) + "."}}
}

func (c Assumed) say(w wording) Sentence {
	return Say("The choice of %s is assumed, which leaves them no power. %s.", english.Plural(c.Count, "voter"), english.Capital(w.stakes.FreeWords())).Of(w.game)
}

func (c Dummies) say(w wording) Sentence {
	if len(c.Voters) == 1 {
		return Say("@ has no power at all: that vote never changes the outcome.").Of(w.game, c.Voters[0])
	}
	if len(c.Voters) <= mostNamed {
		return Say(listOf(len(c.Voters))+" have no power at all: their votes never change the outcome.").Of(w.game, c.Voters...)
	}
	return Say("%s voters have no power at all: their votes never change the outcome.", english.Count(len(c.Voters))).Of(w.game)
}
