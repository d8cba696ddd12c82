// Package finding says in sentences what a measurement shows. Each sentence is the wording of a typed Claim,
// which a test holds against the numbers, and none claims what the intervals leave open.
package finding

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Claim is a statement about a game. "Power" and "weight" are those that a report.Standing shows.
type Claim interface {
	say(w wording) Sentence
}

// Alone says that these voters, and no others, can each do a deed against all the rest.
type Alone struct {
	Voters []int
	Deed   Deed
	// Followed makes it depend on all followers following, and NeedsTurnout on everyone voting.
	Followed, NeedsTurnout bool
}

// Deed is what one voter can do to a proposal, in words.
type Deed string

const (
	Passes   Deed = "pass a proposal alone"
	Blocks   Deed = "block a proposal alone"
	Dictates Deed = "pass a proposal alone, and block one alone"
	// Boycotts is said only of those who cannot block by voting no.
	Boycotts Deed = "block a proposal alone by staying away"
)

// Together gives those smallest sets that no claim of Alone has dealt with. The others are nil.
type Together result.Fewest

// Powerless says that every power is proved to be 0, or with Exercised that only every exercised power is.
type Powerless struct{ Exercised bool }

// Unmeasured says that no power could be told from 0, though some may be above it.
type Unmeasured struct{}

// Decisive says that a voter's power is at least nearlySure.
type Decisive struct {
	Voter int
	Power model.Estimate
	// Shared says that their share of the power is below nearlySure all the same.
	Shared bool
}

// Strongest says that these voters have the same power, to four digits, and that all others have less.
type Strongest struct {
	Voters []int
	Power  Share // of each
	// Weight is the first voter's share.
	Weight float64
}

// Contenders says that the strongest voter is one of these, of whom the first has the highest estimate.
type Contenders struct{ Voters []int }

// Greatest gives the highest estimate of a power, with its own interval.
type Greatest struct {
	Voter int
	Power model.Estimate
}

// Receives says that no voter who follows nobody gains more weight by delegation than this one.
type Receives struct {
	Voter          int
	Holds, Carries game.Weight
}

// Gathers counts the fewest voters who hold more than half of the listed weight, and who carry more than half of the carried.
type Gathers struct{ Holders, Carriers int }

// Idle gives the weight that takes nobody's ballot.
type Idle struct{ Weight game.Weight }

// Reach says that a voter has more power than another who weighs at least as much.
type Reach struct {
	Voter, Other            int
	Power, OtherPower       Share
	InDegree, OtherInDegree int
	// WouldTie says that the two would have the same power without delegation.
	WouldTie bool
}

// Gap says that a voter's share of power lies above their share of weight, or else below it.
type Gap struct {
	Voter  int
	Above  bool
	Power  Share
	Weight float64
}

// Spread compares, for every k, the share of the k strongest in the power with that of the k heaviest in the
// listed weight. It gives those shares for one Count, unless that is 0.
type Spread struct {
	Verdict Verdict
	Count   int
	Power   Share
	Weight  float64
}

// Verdict says on which sides the strongest's share differs from the heaviest's by more than alike, at some k.
type Verdict int

const (
	// Withheld claims nothing beyond the shares.
	Withheld Verdict = iota
	// Open says that the intervals allow more than one verdict.
	Open
	Alike
	MoreConcentrated
	MoreEven
	Mixed
)

// Assumed counts the voters whose choice is fixed.
type Assumed struct{ Count int }

// Dummies lists all other voters who have no power.
type Dummies struct{ Voters []int }
