package exact

import (
	"context"
	"math"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// unanimityEngine serves any network on which one yes passes a proposal unless anyone votes no.
// Followers only repeat a direct vote, so a voter is critical just when nobody else votes no directly,
// and those choices are independent.
// By Definition 4 of the paper, with v_j the chance that j votes no directly,
//
//	power(i) = prod_(j != i) (1 - v_j)
var unanimityEngine = model.Engine{
	Name:  "unanimity",
	Scope: powerAndShapley(anyChoice),
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		// The sides need the chance that a delegator ends at yes, which does depend on the network.
		if wantsSides(request) && g.Delegates() || !isUnanimous(g) {
			return model.Cost{}, false
		}
		chances, _ := likeVoters(g)
		// A step is a look-up for a voter, or a logarithm for a coin and a distinct chance.
		steps := float64(g.Size) + float64(coinCount(g, request.Task))*float64(len(chances))
		return model.Cost{Seconds: 100e-9 * steps, Bytes: 200 * float64(g.Size)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		chances, counts := likeVoters(g)
		powers, coins := make([]wide.Float, len(chances)), coinsFor(g, request.Task)
		for done, c := range coins {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			all := logOfNoVeto(chances, counts, c)
			for i, chance := range chances {
				powers[i] = powers[i].Add(wide.Exp(all - logOfConsent(chance, c)).Times(c.weight))
			}
			request.Progress(float64(done+1) / float64(len(coins)))
		}
		powerAt := make(map[float64]wide.Float, len(chances))
		for i, chance := range chances {
			powerAt[chance] = powers[i]
		}
		j := job{g: g, request: request}
		return j.answer(unanimousOutcome(chances, counts), func(voter int) voterPower {
			power := powerAt[g.Yes[voter]]
			side := power.Times(g.Yes[voter])
			return voterPower{power, side, side}
		}), nil
	},
}

// isUnanimous reports whether the lightest voter passes a proposal alone, and defeats it against all
// others. Rules are monotone, so every voter then does.
func isUnanimous(g *model.Game) bool {
	column, lightest := g.Rule.Columns[0], 0
	for voter := range g.Size {
		if column.Compare(voter, lightest) < 0 {
			lightest = voter
		}
	}
	weight := column.Exact(new(big.Int), lightest)
	others := new(big.Int).Sub(column.Total, weight)
	return weight.Sign() > 0 && g.Rule.Threshold(weight).Cmp(weight) <= 0 && g.Rule.Threshold(column.Total).Cmp(others) > 0
}

// likeVoters lists the distinct chances to vote no, and how many voters have each.
func likeVoters(g *model.Game) (chances, counts []float64) {
	place := map[float64]int{}
	for _, chance := range g.Yes {
		if _, known := place[chance]; !known {
			place[chance], chances, counts = len(chances), append(chances, chance), append(counts, 0)
		}
		counts[place[chance]]++
	}
	return chances, counts
}

// logOfConsent is the logarithm of the chance that a voter does not vote no.
func logOfConsent(vote float64, c coin) float64 { return math.Log1p(-vote * c.no) }

func logOfNoVeto(chances, counts []float64, c coin) (sum float64) {
	for i, chance := range chances {
		sum += counts[i] * logOfConsent(chance, c)
	}
	return sum
}

func unanimousOutcome(chances, counts []float64) outcomeChances {
	logOfSilence := 0.0 // that nobody votes yes, given that nobody votes no
	for i, chance := range chances {
		logOfSilence += counts[i] * math.Log1p(-chance/(1-chance))
	}
	accept := wide.Exp(logOfNoVeto(chances, counts, fairCoin)).Times(-math.Expm1(logOfSilence))
	return outcomeChances{accept, wide.Of(1 - accept.Float64())}
}
