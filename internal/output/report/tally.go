package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Tally is one election and its outcome.
type Tally struct {
	Game    *game.Game
	Words   result.Words
	Ballots []game.Ballot
	Outcome *game.Outcome
	// Warnings say why the rule may mislead.
	Warnings []string
}

// Verdict is the word for an outcome.
func Verdict(accepted bool) string {
	if accepted {
		return "accepted"
	}
	return "rejected"
}

// vote has a word of its own for weight that has no one final vote.
func (t Tally) vote(voter int) string {
	if v := t.Outcome.Voters[voter]; v.End != game.Nobody {
		return v.Vote.String()
	}
	return "delegated"
}

// next returns the one voter whom a voter follows, by their ballot or by the game's Delegations.
func (t Tally) next(voter int) (delegate int, follows bool) {
	if v := t.Outcome.Voters[voter]; v.Steps == 1 {
		return v.End, true
	}
	return t.Ballots[voter].Delegate()
}

// Records give one link of each chain, since whole chains could take quadratic space.
func (t Tally) Records() Records {
	voters := t.Outcome.Voters
	onCycle := t.cycleNumbers()
	fields := append(voterFields(t.Game),
		Field{Name: "vote", Text: t.vote},
		Field{Name: "carries", Weight: func(i int) game.Weight { return voters[i].Carries }},
		Field{Name: "critical", Flag: func(i int) bool { return voters[i].Critical }},
		Field{Name: "delegate", Text: func(i int) string {
			if to, follows := t.next(i); follows {
				return t.Game.ID(to)
			}
			return ""
		}},
		Field{Name: "end", Text: func(i int) string {
			if voters[i].End == game.Nobody {
				return ""
			}
			return t.Game.ID(voters[i].End)
		}},
		Field{Name: "steps", Number: func(i int) float64 { return float64(voters[i].Steps) }},
		Field{Name: "cycle", Number: func(i int) float64 {
			if voters[i].End == game.Nobody {
				return 0
			}
			return float64(onCycle[voters[i].End])
		}},
	)
	return Records{len(voters), slices.Concat(fields, degreeFields(t.Game), nameFields(t.Game, t.Words))}
}

// cycleNumbers counts cycles from 1, and has 0 for the voters who are on none.
func (t Tally) cycleNumbers() []int32 {
	numbers := make([]int32, len(t.Ballots))
	for i, cycle := range t.Outcome.Cycles {
		for _, voter := range cycle.Voters {
			numbers[voter] = int32(i + 1)
		}
	}
	return numbers
}

// AddTo adds the whole outcome to an open object.
func (t Tally) AddTo(j *JSON) {
	o := t.Outcome
	j.Text("rule", t.Game.Rule.String())
	j.Flag("accepted", o.Accepted)
	j.Text("yes", o.Yes.String())
	j.Text("no", o.No.String())
	j.Text("abstain", o.Abstain.String())
	j.Text("abstain_cast", o.AbstainCast.String())
	j.Texts("warnings", t.Warnings)
	j.List("cycles", func() {
		for _, cycle := range o.Cycles {
			j.Line("", func() {
				j.Texts("voters", t.names(cycle.Voters))
				j.Text("lost", cycle.Lost.String())
			})
		}
	})
	j.Records("voters", t.Records())
}

func (t Tally) names(voters []int) []string {
	names := make([]string, len(voters))
	for i, voter := range voters {
		names[i] = t.Game.ID(voter)
	}
	return names
}

// Facts gives the outcome, the rule and the totals.
func (t Tally) Facts() []Fact {
	o, critical := t.Outcome, 0
	for _, voter := range o.Voters {
		if voter.Critical {
			critical++
		}
	}
	var parts []string
	if o.AbstainCast.Cmp(game.Weight{}) > 0 || rule.Rule(t.Game.Rule).CountsAbstainingBallots() {
		parts = append(parts, fullWeight(o.AbstainCast)+" by ballots that say so")
	}
	if len(o.Cycles) > 0 {
		var lost game.Weight
		for _, cycle := range o.Cycles {
			lost = lost.Add(cycle.Lost)
		}
		parts = append(parts, fmt.Sprintf("%s lost in %s", fullWeight(lost), english.Plural(len(o.Cycles), "cycle")))
	}
	abstain := fullWeight(o.Abstain)
	if len(parts) == 1 && o.AbstainCast.Cmp(game.Weight{}) > 0 && o.AbstainCast.Cmp(o.Abstain) == 0 {
		abstain += ", all by ballots that say so"
	} else if parts != nil {
		abstain += ", of which " + strings.Join(parts, " and ")
	}
	// The totals are in full, since an election may hinge on their last digits.
	facts := []Fact{
		{"Outcome", Verdict(o.Accepted)}, {RuleLabel, RuleWords(t.Game)},
		{"Yes", fullWeight(o.Yes)}, {"No", fullWeight(o.No)}, {"Abstain", abstain},
	}
	facts = append(facts, t.furtherTotals()...)
	return append(facts, Fact{"Critical", english.Count(critical) + " of " + english.Plural(len(o.Voters), "voter")})
}

// furtherTotals counts the votes in the rule's other columns, without which the weights may seem to contradict the outcome.
func (t Tally) furtherTotals() (facts []Fact) {
	if t.Game.System != game.Liquid {
		// The other systems serve the main column alone.
		return nil
	}
	r, voters := rule.Rule(t.Game.Rule), rule.ElectorateOf(t.Game.Weights, t.Game.Columns)
	names := r.Columns()
	if r.CountsHeads() {
		names = append(names, rule.HeadColumn)
	}
	for _, name := range names {
		weights, err := voters.Column(name)
		if err != nil || strings.EqualFold(name, rule.MainColumn) {
			continue
		}
		sums := map[game.Vote]game.Weight{}
		for voter, v := range t.Outcome.Voters {
			sums[v.Vote] = sums[v.Vote].Add(game.Weight(weights(voter)))
		}
		facts = append(facts, Fact{"By " + name, fmt.Sprintf("%s yes, %s no, %s abstain",
			fullWeight(sums[game.Yes]), fullWeight(sums[game.No]), fullWeight(sums[game.Abstain]))})
	}
	return facts
}
