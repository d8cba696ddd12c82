package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// mostBesidePairs keeps the chance 2^-n of a single set within a float64.
const mostBesidePairs = 1000

// refusalsEngine serves a rule on one column where some pairs will not act together. The voters who are in
// a pair bring the weight best(T) of the heaviest part without a pair of their set T at yes, and the free voters
// bring all their weight F at yes. The proposal passes if best(T) + F reaches the quota q, and T and F are independent:
//
//	power(paired i) = sum over T without i of P(T) P(q - best(T + i) <= F < q - best(T))
//	power(free j)   = P(q - w_j <= best(T) + F without j < q)
var refusalsEngine = model.Engine{
	Name:  "refusals",
	Scope: powerAndShapley(model.FunctionRule | model.Refusals),
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		if g.Apart == nil || g.Apart.Sums == nil || g.Size > mostBesidePairs {
			return model.Cost{}, false
		}
		r := g.Apart.Sums
		sets, free, cells := math.Ldexp(1, len(r.Paired)), float64(len(r.Free)), float64(r.Quota+1)
		depth := math.Log2(free+1) + 2
		// A coin takes a look-up for each set and absent voter, and a pass over the weights for each free voter at each depth.
		each := 4.5e-9*sets*float64(len(r.Paired)+4)/2 + 3e-9*cells*(free+1)*depth
		return model.Cost{Seconds: each * float64(coinCount(g, request.Task)), Bytes: 4*sets + 8*cells*(depth+4)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		powers, coins := make([]float64, g.Size), coinsFor(g, request.Task)
		var outcome outcomeChances
		for done, c := range coins {
			toss := refusalsToss{PairedSums: g.Apart.Sums, ctx: ctx, yes: c.yes / 2, no: c.no / 2, powers: make([]float64, g.Size)}
			outcome = toss.run()
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			floats.AddScaled(powers, c.weight, toss.powers)
			request.Progress(float64(done+1) / float64(len(coins)))
		}
		j := job{g: g, request: request}
		return j.answer(outcome, func(voter int) voterPower {
			power := wide.Of(powers[voter])
			return voterPower{power, power.Times(0.5), power.Times(0.5)}
		}), nil
	},
}

// refusalsToss finds the powers when every voter votes yes and no with the given chances. It stops early if ctx ends.
type refusalsToss struct {
	*model.PairedSums
	ctx     context.Context
	yes, no float64
	powers  []float64
}

func (t *refusalsToss) run() outcomeChances {
	nobody := make([]float64, t.Quota+1)
	nobody[0] = 1
	ofBest := t.solvePaired(t.joined(nobody, t.Free))
	t.solveFree(ofBest, t.Free)
	ofAll := t.joined(ofBest, t.Free)
	return outcomeChances{wide.Of(ofAll[t.Quota]), wide.Of(floats.Sum(ofAll[:t.Quota]))}
}

// joined returns the chances of each weight at yes, once some free voters have voted too.
func (t *refusalsToss) joined(chances []float64, voters []int) []float64 {
	chances = slices.Clone(chances)
	for _, voter := range voters {
		weight := int(t.Weights[voter])
		for sum := t.Quota - 1; sum >= 0 && weight > 0; sum-- {
			chances[min(sum+weight, t.Quota)] += float64(t.yes * chances[sum])
			chances[sum] *= t.no
		}
	}
	return chances
}

// solveFree takes the chances without the voters. Halving them lets each be left out without a subtraction.
func (t *refusalsToss) solveFree(without []float64, voters []int) {
	if len(voters) == 1 {
		t.powers[voters[0]] = floats.Sum(without[max(t.Quota-int(t.Weights[voters[0]]), 0):t.Quota])
	} else if half := len(voters) / 2; half > 0 && t.ctx.Err() == nil {
		t.solveFree(t.joined(without, voters[half:]), voters[:half])
		t.solveFree(t.joined(without, voters[:half]), voters[half:])
	}
}

// solvePaired takes the chances of the free weight, and returns those of the best.
func (t *refusalsToss) solvePaired(ofFree []float64) (ofBest []float64) {
	// fails[b] and passes[b] are the chances of the outcomes when the paired voters bring b.
	fails, passes := make([]float64, t.Quota+1), make([]float64, t.Quota+1)
	passes[0] = ofFree[t.Quota]
	for b := 1; b <= t.Quota; b++ {
		passes[b], fails[t.Quota-b] = passes[b-1]+ofFree[t.Quota-b], fails[t.Quota-b+1]+ofFree[b-1]
	}
	table, count := t.Best(), len(t.Paired)
	bySize := make([]float64, count+1)
	for size := range bySize {
		bySize[size] = math.Pow(t.yes, float64(size)) * math.Pow(t.no, float64(count-size))
	}
	ofBest, swings := make([]float64, t.Quota+1), make([]float64, count)
	for set, best := range table {
		if uint16(set) == 0 && t.ctx.Err() != nil {
			break
		}
		chance := bySize[bits.OnesCount(uint(set))]
		ofBest[best] += chance
		// The rarer outcome keeps more digits of a difference.
		rarer := passes
		if fails[best] < passes[best] {
			rarer = fails
		}
		for absent := uint(len(table) - 1 - set); absent != 0; absent &= absent - 1 {
			place := bits.TrailingZeros(absent)
			swings[place] += float64(chance * math.Abs(rarer[table[set|1<<place]]-rarer[best]))
		}
	}
	for place, voter := range t.Paired {
		t.powers[voter] = swings[place] / t.no // each chance held the voter's own no
	}
	return ofBest
}
