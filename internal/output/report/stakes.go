package report

import (
	"fmt"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Stakes is the weight that a reader is shown beside power: what each voter carries if the delegations
// are observed and settle that, and else what they hold. Voters whose choice is assumed have no power, and so no share in it.
type Stakes struct {
	// Carriage is empty where the stakes are the voters' own weights.
	model.Carriage
	// Observed says that the power to set beside the stakes is the exercised one.
	Observed bool

	game *game.Game
	// sum counts each token once, and whole is what shares refer to, which leaves out the assumed part.
	sum, assumed game.Weight
	whole        float64
	// withheld is the part of a free delegate's stake that comes from followers whose choice is assumed.
	withheld map[int]game.Weight
}

// StakesOf works out the stakes of a game.
func StakesOf(g *game.Game, words result.Words) *Stakes {
	s := &Stakes{Observed: words.Observed, game: g}
	if s.Observed {
		s.Carriage = model.CarriageOf(g)
	}
	var assumed game.Weight
	for voter := range g.Weights {
		if s.IsFollower(voter) {
			continue
		}
		s.sum = s.sum.Add(s.Stake(voter))
		if s.IsAssumed(voter) {
			assumed = assumed.Add(s.Stake(voter))
		}
	}
	s.withheld = s.withheldByFollowers()
	for _, weight := range s.withheld {
		assumed = assumed.Add(weight)
	}
	whole := s.sum
	if !s.IsCarried() && !isNothing(g.Total) {
		whole = g.Total
	}
	s.assumed, s.whole = assumed, game.Weight(decimal.Number(whole).Sub(decimal.Number(assumed))).Float64()
	return s
}

func (s *Stakes) withheldByFollowers() map[int]game.Weight {
	g, withheld := s.game, map[int]game.Weight{}
	if len(g.Assume) == 0 || !s.IsCarried() {
		return nil
	}
	add := func(delegate int, weight game.Weight) {
		if !s.IsAssumed(delegate) && !s.Follows[delegate] {
			withheld[delegate] = withheld[delegate].Add(weight)
		}
	}
	if g.System != game.Liquid {
		holdings := model.HoldingsOf(g)
		for voter := range g.Assume {
			for _, p := range holdings.Of(voter) {
				if s.Follows[voter] {
					add(int(p.Delegate), game.Weight(p.Amount))
				}
			}
		}
		return withheld
	}
	arcs := model.GraphOf(g)
	for voter := range g.Assume {
		// The limit on steps ends a walk into a cycle.
		for at, steps := voter, 0; s.Follows[at] && steps < arcs.Size() && (steps == 0 || !s.IsAssumed(at)); steps++ {
			at = int(arcs.Neighbours(at)[0])
			add(at, s.Carries[voter])
		}
	}
	return withheld
}

func isNothing(w game.Weight) bool { return decimal.Number(w).IsZero() }

// IsCarried reports whether the stakes are what the voters carry.
func (s *Stakes) IsCarried() bool { return s.Carries != nil }

// IsFollower reports whether a voter's stake counts in another's, or is idle.
func (s *Stakes) IsFollower(voter int) bool { return s.IsCarried() && s.Follows[voter] }

// IsAssumed reports whether a voter's choice is fixed.
func (s *Stakes) IsAssumed(voter int) bool {
	_, is := s.game.Assume[voter]
	return is
}

// Stake is one voter's.
func (s *Stakes) Stake(voter int) game.Weight {
	if s.IsCarried() {
		return s.Carries[voter]
	}
	return s.game.Weights[voter]
}

// StakeShare counts each token once, so a follower has none. Shares of carried weight sum to 1, like
// those of power, and shares of the voters' own weight refer to the game's total, less what is assumed.
func (s *Stakes) StakeShare(voter int) float64 {
	if s.IsFollower(voter) || s.IsAssumed(voter) || s.whole == 0 {
		return 0
	}
	stake := s.Stake(voter)
	if withheld, isCut := s.withheld[voter]; isCut {
		stake = game.Weight(decimal.Number(stake).Sub(decimal.Number(withheld)))
	}
	return stake.Float64() / s.whole
}

// StakeShareWords is StakeShare for a cell of a table.
func (s *Stakes) StakeShareWords(voter int) string {
	if s.IsAssumed(voter) {
		return "assumed"
	}
	if s.IsFollower(voter) {
		return "follower"
	}
	return Percent(s.StakeShare(voter))
}

// WeightNoun names the stakes in a sentence.
func (s *Stakes) WeightNoun() string {
	noun := "weight"
	if s.IsCarried() {
		noun = "carried weight"
	}
	if len(s.game.Assume) > 0 {
		return "free " + noun
	}
	return noun
}

// FreeWords says what the word "free" in the WeightNoun leaves out, as a phrase.
func (s *Stakes) FreeWords() string {
	return "the " + s.WeightNoun() + " leaves out the " + s.partWords(s.assumed) + " whose vote is assumed"
}

// PowerNoun names the power that is set beside the stakes.
func (s *Stakes) PowerNoun() string {
	if s.Observed {
		return "exercised power"
	}
	return "power"
}

// fields holds the field "carries", if there is one.
func (s *Stakes) fields(name string) []Field {
	if !s.IsCarried() {
		return nil
	}
	return []Field{{Name: name, Weight: s.Stake}}
}

// CarriageFacts says who carries how much of the weight, and what is idle.
func (s *Stakes) CarriageFacts() []Fact {
	if !s.Observed {
		return nil
	}
	if !s.IsCarried() {
		return []Fact{{"Carried", "left to chance, since some voter has several delegates; exercised power is set beside each voter's own weight"}}
	}
	var carriers, followers int
	for voter, carries := range s.Carries {
		if s.Follows[voter] {
			followers++
		} else if !isNothing(carries) {
			carriers++
		}
	}
	carried := s.partWords(s.sum) + ", by " + english.Plural(carriers, "voter")
	if followers > 0 {
		carried += fmt.Sprintf(", counting the weight of %s once, where it comes to rest", english.Plural(followers, "follower"))
	}
	facts := []Fact{{"Carried", carried}}
	if !isNothing(s.Idle) {
		facts = append(facts, Fact{"Idle", s.IdleWords()})
	}
	return facts
}

func (s *Stakes) partWords(w game.Weight) string {
	total := s.game.Total
	if isNothing(total) {
		total = TotalWeight(s.game)
	}
	return ShortWeight(w) + " (" + Percent(w.Float64()/total.Float64()) + " of the total weight)"
}

// IdleWords says how much weight is idle, and why.
func (s *Stakes) IdleWords() string { return s.partWords(s.Idle) + ", " + s.whyIdle() }

func (s *Stakes) whyIdle() string {
	switch g := s.game; {
	case g.System == game.Liquid:
		return "lost in cycles as long as everyone follows"
	case !parcel.Systems[g.System].IdleCounts && isNothing(g.Total):
		return "delegated to nobody, and no part of the total in a rule"
	}
	return "delegated to nobody"
}
