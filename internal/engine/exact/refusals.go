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

const (
	// mostPaired keeps the table over their sets to 1 GiB.
	mostPaired = 28
	// mostBesidePairs keeps the chance 2^-n of a single set within a float64.
	mostBesidePairs = 1000
)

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
		r, ok := newRefusals(g)
		if !ok {
			return model.Cost{}, false
		}
		sets, free, cells := math.Ldexp(1, len(r.paired)), float64(len(r.free)), float64(r.quota+1)
		depth := math.Log2(free+1) + 2
		// A coin takes a look-up for each set and absent voter, and a pass over the weights for each free voter at each depth.
		each := 3e-9*sets*float64(len(r.paired)+4)/2 + 1e-9*cells*(free+1)*depth
		return model.Cost{Seconds: each * float64(coinCount(g, request.Task)), Bytes: 4*sets + 8*cells*(depth+4)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		r, _ := newRefusals(g)
		r.findBest(g.Apart.Pairs)
		powers, coins := make([]float64, g.Size), coinsFor(g, request.Task)
		var outcome outcomeChances
		for done, c := range coins {
			toss := refusalsToss{refusals: r, ctx: ctx, yes: c.yes / 2, no: c.no / 2, powers: make([]float64, g.Size)}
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

type refusals struct {
	weights      []int64
	quota        int
	paired, free []int
	// best is indexed by sets of places in paired. Like every sum here, it stops at the quota.
	best []int32
}

func newRefusals(g *model.Game) (r refusals, ok bool) {
	if g.Apart == nil || !g.Apart.Rule.OnOneColumn() || g.Size > mostBesidePairs {
		return r, false
	}
	column := g.Apart.Rule.Columns[0]
	if column.UnitTotal > math.MaxInt32 {
		return r, false
	}
	r.weights, r.quota = column.Units, int(g.Apart.Rule.Threshold(column.Total).Int64())
	for voter := range g.Size {
		if slices.ContainsFunc(g.Apart.Pairs, func(pair [2]int) bool { return pair[0] == voter || pair[1] == voter }) {
			r.paired = append(r.paired, voter)
		} else {
			r.free = append(r.free, voter)
		}
	}
	return r, r.quota > 0 && len(r.paired) <= mostPaired
}

// findBest lets the last member of each set either stay out, or join and keep their rivals out.
func (r *refusals) findBest(pairs [][2]int) {
	earlierRivals := make([]int, len(r.paired))
	for _, pair := range pairs {
		earlierRivals[slices.Index(r.paired, pair[1])] |= 1 << slices.Index(r.paired, pair[0])
	}
	r.best = make([]int32, 1<<len(r.paired))
	for place, voter := range r.paired {
		for earlier := range 1 << place {
			joined := r.best[earlier&^earlierRivals[place]] + int32(r.weights[voter])
			r.best[1<<place|earlier] = max(r.best[earlier], min(joined, int32(r.quota)))
		}
	}
}

// refusalsToss finds the powers when every voter votes yes and no with the given chances. It stops early if ctx ends.
type refusalsToss struct {
	refusals
	ctx     context.Context
	yes, no float64
	powers  []float64
}

func (t *refusalsToss) run() outcomeChances {
	nobody := make([]float64, t.quota+1)
	nobody[0] = 1
	ofBest := t.solvePaired(t.joined(nobody, t.free))
	t.solveFree(ofBest, t.free)
	ofAll := t.joined(ofBest, t.free)
	return outcomeChances{wide.Of(ofAll[t.quota]), wide.Of(floats.Sum(ofAll[:t.quota]))}
}

// joined returns the chances of each weight at yes, once some free voters have voted too.
func (t *refusalsToss) joined(chances []float64, voters []int) []float64 {
	chances = slices.Clone(chances)
	for _, voter := range voters {
		weight := int(t.weights[voter])
		for sum := t.quota - 1; sum >= 0 && weight > 0; sum-- {
			chances[min(sum+weight, t.quota)] += float64(t.yes * chances[sum])
			chances[sum] *= t.no
		}
	}
	return chances
}

// solveFree takes the chances without the voters. Halving them lets each be left out without a subtraction.
func (t *refusalsToss) solveFree(without []float64, voters []int) {
	if len(voters) == 1 {
		t.powers[voters[0]] = floats.Sum(without[max(t.quota-int(t.weights[voters[0]]), 0):t.quota])
	} else if half := len(voters) / 2; half > 0 && t.ctx.Err() == nil {
		t.solveFree(t.joined(without, voters[half:]), voters[:half])
		t.solveFree(t.joined(without, voters[:half]), voters[half:])
	}
}

// solvePaired takes the chances of the free weight, and returns those of the best.
func (t *refusalsToss) solvePaired(ofFree []float64) (ofBest []float64) {
	// fails[b] and passes[b] are the chances of the outcomes when the paired voters bring b.
	fails, passes := make([]float64, t.quota+1), make([]float64, t.quota+1)
	passes[0] = ofFree[t.quota]
	for b := 1; b <= t.quota; b++ {
		passes[b], fails[t.quota-b] = passes[b-1]+ofFree[t.quota-b], fails[t.quota-b+1]+ofFree[b-1]
	}
	count := len(t.paired)
	bySize := make([]float64, count+1)
	for size := range bySize {
		bySize[size] = math.Pow(t.yes, float64(size)) * math.Pow(t.no, float64(count-size))
	}
	ofBest, swings := make([]float64, t.quota+1), make([]float64, count)
	for set, best := range t.best {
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
		for absent := uint(len(t.best) - 1 - set); absent != 0; absent &= absent - 1 {
			place := bits.TrailingZeros(absent)
			swings[place] += float64(chance * math.Abs(rarer[t.best[set|1<<place]]-rarer[best]))
		}
	}
	for place, voter := range t.paired {
		t.powers[voter] = swings[place] / t.no // each chance held the voter's own no
	}
	return ofBest
}
