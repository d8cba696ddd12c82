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
	Scope: powerAndShapley(anyChoice | ownChances | model.UnequalArcs),
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		// The sides need the chance that a delegator ends at yes, which does depend on the network.
		if wantsSides(request) && g.Delegates() || !isUnanimous(g) {
			return model.Cost{}, false
		}
		groups, _ := likeVoters(g)
		// A step is a look-up for a voter, or a logarithm for a coin and a distinct chance.
		steps := float64(g.Size) + float64(coinCount(g, request.Task))*float64(len(groups))
		return model.Cost{Seconds: 100e-9 * steps, Bytes: 200 * float64(g.Size)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		groups, groupOf := likeVoters(g)
		powers, coins := make([]wide.Float, len(groups)), coinsFor(g, request.Task)
		for done, c := range coins {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			all := consentOf(g, groups, c)
			for i, group := range groups {
				powers[i] = powers[i].Add(all.times(consentOf(g, []likeGroup{{group.member, 1}}, c), -1).chance().Times(c.weight))
			}
			request.Progress(float64(done+1) / float64(len(coins)))
		}
		j := job{g: g, request: request}
		return j.answer(unanimousOutcome(g, groups), func(voter int) voterPower {
			power := powers[groupOf[voter]]
			return voterPower{power, power.Times(g.Yes[voter]), power.Times(g.No[voter])}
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

// likeGroup is a number of voters with the same chances to vote, one of whom is member.
type likeGroup struct {
	member int
	count  float64
}

// likeVoters groups the voters by their chances to vote.
func likeVoters(g *model.Game) (groups []likeGroup, groupOf []int32) {
	place, groupOf := map[behaviour]int32{}, make([]int32, g.Size)
	for voter := range g.Size {
		key := behaviour{yes: g.Yes[voter], no: g.No[voter], assumed: g.IsAssumed(voter)}
		if voter > 0 && key == (behaviour{yes: g.Yes[voter-1], no: g.No[voter-1], assumed: g.IsAssumed(voter - 1)}) {
			groupOf[voter] = groupOf[voter-1]
		} else if at, known := place[key]; known {
			groupOf[voter] = at
		} else {
			place[key], groupOf[voter], groups = int32(len(groups)), int32(len(groups)), append(groups, likeGroup{member: voter})
		}
		groups[groupOf[voter]].count++
	}
	return groups, groupOf
}

// consent is the chance that some voters do not vote no. Those who always do are counted apart, so that
// a voter can be divided out again.
type consent struct{ logarithm, vetoes float64 }

// times multiplies by a power of other.
func (c consent) times(other consent, exponent float64) consent {
	return consent{c.logarithm + exponent*other.logarithm, c.vetoes + exponent*other.vetoes}
}

func (c consent) chance() wide.Float {
	if c.vetoes > 0 {
		return wide.Float{}
	}
	return wide.Exp(c.logarithm)
}

func consentOf(g *model.Game, groups []likeGroup, c coin) (all consent) {
	for _, group := range groups {
		_, no := c.votes(g, group.member)
		each := consent{logarithm: math.Log1p(-no)}
		if chance := otherThanNo(g, group.member); chance == 0 {
			each = consent{vetoes: 1}
		} else if chance < 0.5 { // Only a lean gets here, and so only the fair coin.
			each.logarithm = math.Log(chance)
		}
		all = all.times(each, group.count)
	}
	return all
}

// otherThanNo is the chance that a voter does not vote no directly, with its digits even if it is tiny.
func otherThanNo(g *model.Game, voter int) float64 {
	if g.No[voter] <= 0.5 {
		return 1 - g.No[voter]
	}
	return g.Yes[voter] + g.Abstain[voter] + g.Delegate[voter]
}

func unanimousOutcome(g *model.Game, groups []likeGroup) outcomeChances {
	all := consentOf(g, groups, fairCoin)
	if all.vetoes > 0 {
		return outcomeChances{reject: one}
	}
	logOfSilence := 0.0 // that nobody votes yes, given that nobody votes no
	for _, group := range groups {
		logOfSilence += group.count * math.Log1p(-min(g.Yes[group.member]/otherThanNo(g, group.member), 1))
	}
	accept := all.chance().Times(-math.Expm1(logOfSilence))
	if isEven(g) { // At most half of the proposals pass.
		return outcomeChances{accept, wide.Of(1 - accept.Float64())}
	}
	return outcomeChances{accept, wide.Of(-math.Expm1(all.logarithm)).Add(wide.Exp(all.logarithm + logOfSilence))}
}
