package result

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Fewest says how few voters can decide. Each set lists voters in input order.
type Fewest struct {
	// Pass is a smallest set that wins against all others, Block one without which the others lose, and
	// Unopposed one whose yes passes when nobody else votes. Each is nil if it is out of reach.
	Pass, Block, Unopposed []int
	// NoneUnopposed says that no set at all passes when nobody else votes, as where refusals keep all from a quorum.
	NoneUnopposed bool
	// NeedsTurnout says that Pass, or one of the Passers, misses a quorum when nobody else votes.
	NeedsTurnout bool
	// Boycott is a smallest set that blocks by staying away while all others vote yes. It is nil unless it is smaller
	// than Block. Boycotters holds those who can do so alone, but have no veto. Neither is sought under refusals.
	Boycott, Boycotters []int
	// Passers holds the voters who win alone.
	Passers []int
	// Veto holds the voters who are in every winning set. Dictator says that it has one, who wins alone.
	Veto     []int
	Dictator bool
	// Followed says that there are followers, whose weight counts with that of their delegates.
	Followed bool
}

// In returns what holds in the game as it was given, or nil for nil. A delegate who has also delegated may hand
// weight on by staying away, which the search for boycotts does not see, so one with such a member is dropped.
func (f *Fewest) In(source *game.Game) *Fewest {
	if f == nil || source.System == game.Liquid || f.Boycott == nil && f.Boycotters == nil {
		return f
	}
	holdings, kept := model.HoldingsOf(source), *f
	for _, voter := range slices.Concat(f.Boycott, f.Boycotters) {
		for _, p := range holdings.Of(voter) {
			if holdings.Overrides && int(p.Delegate) != voter {
				kept.Boycott, kept.Boycotters = nil, nil
			}
		}
	}
	return &kept
}

// Coalitions says which sets of voters win.
type Coalitions struct {
	// Rule is the rule in the language of --rule.
	Rule string
	Fewest
	// Players counts the voters who are no followers, and Weight is all that they carry.
	Players int
	Weight  game.Weight
	// Carries gives a player's own weight with that of their followers.
	Carries func(voter int) game.Weight
	// Quota is the least weight that can win. It is nil unless the rule is on the weights alone.
	Quota *game.Weight

	// Winning and MinimalWinning count sets of players. Each is nil if it is out of reach.
	Winning, MinimalWinning *big.Int
	// Listed holds the first minimal winning sets that have all of With and none of Without: the fewest
	// members first, then the least weight.
	Listed        []Coalition
	With, Without []int
	// Complete says that no such set is missing, and HasMore that one is. Neither holds where the rest is out of reach.
	Complete, HasMore bool

	// Warnings say what is out of reach, and Notes what plays no part.
	Warnings, Notes []string
}

// Coalition is a set of voters, in input order, and the weight that they carry.
type Coalition struct {
	Members []int
	Weight  game.Weight
}
