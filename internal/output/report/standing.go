package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Standing is how a reader is to compare the voters of a result. With observed delegations that is by
// exercised power, since power counts the same votes for a delegate and for each of their followers.
type Standing struct {
	*Stakes
	// Concentration is that of the stakes and of the power shown, among the Compared voters. Its dummies
	// are those of the result.
	Concentration result.Concentration
	// Compared counts the voters who come first in the Ranking and enter a comparison: where weight is
	// carried, those who have a share of it or may have one of the exercised power, and else all. Assumed voters never do.
	Compared int
	// IsMeasured says that some voter's power is clear of 0. Without that, no ranking and no spread of power means anything.
	IsMeasured bool

	voters    []result.Voter
	exercised wide.Float // in all
}

// Standing sets a result of the game beside the stakes.
func (s *Stakes) Standing(r *result.Result) *Standing {
	st := &Standing{Stakes: s, Concentration: r.Concentration, Compared: len(r.Voters), voters: r.Voters}
	st.IsMeasured = slices.ContainsFunc(r.Voters, func(v result.Voter) bool { return v.Power.Low.Fraction > 0 && (v.Votes > 0 || !s.Observed) })
	hasAssumed := len(s.game.Assume) > 0
	if !s.Observed && !hasAssumed {
		return st
	}
	for _, v := range r.Voters {
		st.exercised = st.exercised.Add(v.Power.Value.Times(v.Votes))
	}
	var stakes, shares []float64
	for voter := range r.Voters {
		if stake, v := s.StakeShare(voter), st.Of(voter); !s.IsAssumed(voter) && (!s.IsCarried() || stake > 0 || !v.Power.IsZero()) {
			stakes, shares = append(stakes, stake), append(shares, v.Share)
		}
	}
	c := &st.Concentration
	c.PowerGini, c.PowerTop1, c.PowerTop10 = result.Unevenness(shares)
	c.PowerHHI, c.PowerEntropy = result.Spread(shares)
	if s.IsCarried() || hasAssumed {
		c.WeightGini, c.WeightTop1, c.WeightTop10 = result.Unevenness(stakes)
		c.WeightHHI, c.WeightEntropy = result.Spread(stakes)
	}
	st.Compared = cmp.Or(len(shares), st.Compared)
	return st
}

// Of returns a voter with the power that is shown, and their share of it.
func (s *Standing) Of(voter int) result.Voter {
	v := s.voters[voter]
	if !s.Observed {
		return v
	}
	shown := result.Voter{Power: v.Exercised(), Votes: v.Votes}
	if shown.Power.Value.Fraction > 0 {
		shown.Share = shown.Power.Value.Div(s.exercised).Float64()
	}
	return shown
}

// sameLog is the distance within which the logarithms of two powers count as equal. It lies above the
// engines' rounding, and below the digits shown.
const sameLog = 1e-9

// Ranking lists the voters by the power that is shown, the strongest first. Equals in exercised power go
// by the weight that they carry, then by power. Those who differ by rounding alone keep their order.
func (s *Standing) Ranking() []int {
	type ranked struct {
		shown, stake, power float64
		voter               int
	}
	key := func(power model.Estimate) float64 { return math.Round(log10Power(power) / sameLog) }
	keys := make([]ranked, len(s.voters))
	for i, v := range s.voters {
		shown := s.Of(i).Power
		keys[i] = ranked{shown: key(shown), voter: i}
		if s.Observed {
			keys[i].power = key(v.Power)
		}
		if s.IsCarried() {
			keys[i].stake = s.StakeShare(i)
			// An estimate of 0 goes before a proved 0, so that all who are compared come first.
			if keys[i].stake == 0 && shown.IsZero() {
				keys[i].stake = -1
			}
		}
		if s.IsAssumed(i) {
			keys[i].stake = -1
		}
	}
	slices.SortFunc(keys, func(a, b ranked) int {
		if a.shown != b.shown {
			return cmp.Compare(b.shown, a.shown)
		}
		return cmp.Or(cmp.Compare(b.stake, a.stake), cmp.Compare(b.power, a.power), a.voter-b.voter)
	})
	order := make([]int, len(keys))
	for i, key := range keys {
		order[i] = key.voter
	}
	return order
}

// Listing is the order of a table: the given Ranking, or by stake if nothing was measured.
func (s *Standing) Listing(ranking []int) []int {
	if s.IsMeasured {
		return ranking
	}
	shares := make([]float64, len(ranking))
	for voter := range shares {
		shares[voter] = s.StakeShare(voter)
	}
	return slices.SortedFunc(slices.Values(ranking), func(a, b int) int { return cmp.Or(cmp.Compare(shares[b], shares[a]), a-b) })
}

func log10Power(power model.Estimate) float64 { return model.Log10Size(power.Value) }
