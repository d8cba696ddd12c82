package sample

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// mixture makes rare choices of the heavy voters common. Every second sample comes from one of its laws,
// and the others from the game's. With q the mixture of all these and p the game's law, a sample weighs p / q.
// That is at most 2, and keeps the mean of any function of the forest, the residual of the flow included.
type mixture struct {
	heavy  []int32
	laws   []forest.Steering
	shares []float64 // of the laws; they sum to 1
	// typical is the mean of the trial's plain samples, by column and times 2^exponent. It stands in for the weight
	// that a block's samples lack. That has mean zero, and its noise would otherwise blur the strong voters.
	typical        [][]float64
	exponent       int
	accept, reject wide.Float
}

// weight is p / q for the forest that was steered last, where that share of the samples is steered.
func (m *mixture) weight(s *forest.Steerer, steered float64) wide.Float {
	ratio := wide.Of(1 - steered)
	for at, law := range m.laws {
		ratio = ratio.Add(s.Ratio(law).Times(steered * m.shares[at]))
	}
	return wide.Of(1).Div(ratio)
}

// pick turns a uniform number into a law.
func (m *mixture) pick(uniform float64) forest.Steering {
	at := 0
	for ; at < len(m.laws)-1 && uniform >= m.shares[at]; at++ {
		uniform -= m.shares[at]
	}
	return m.laws[at]
}

func ownWeights(g *model.Game) []float64 {
	weights := make([]float64, g.Size)
	for voter, units := range g.Rule.Columns[0].Units {
		weights[voter] = float64(units)
	}
	return weights
}

// heavyVoters lists, heaviest first, the voters down to the last who outweighs the deviation of all after them.
// Such a voter can put the quota out of the others' reach. steps lists the places, from 1, of all who do.
func heavyVoters(g *model.Game, weights []float64) (heavy []int32, steps []int) {
	const mostHeavy = 1024 // bounds the cost of weighing a sample
	// Voters up to the floor are known not to be among the heaviest, which spares sorting a crowd.
	rest, floor := 0.0, 0.0
	variance := func(voter int32) float64 { return weights[voter] * weights[voter] * (1 - g.Abstain[voter]) }
	keepHeaviest := func() {
		slices.SortFunc(heavy, func(a, b int32) int { return cmp.Or(cmp.Compare(weights[b], weights[a]), cmp.Compare(a, b)) })
		for len(heavy) > mostHeavy {
			floor, rest, heavy = weights[heavy[len(heavy)-1]], rest+variance(heavy[len(heavy)-1]), heavy[:len(heavy)-1]
		}
	}
	for voter := range int32(g.Size) {
		switch {
		case g.IsAssumed(int(voter)):
		case weights[voter] <= floor:
			rest += variance(voter)
		default:
			heavy = append(heavy, voter)
		}
		if len(heavy) == 2*mostHeavy {
			keepHeaviest()
		}
	}
	keepHeaviest()
	for at, voter := range slices.Backward(heavy) {
		// The lightest voters outweigh the nothing that comes after them.
		if weights[voter] > math.Sqrt(rest) && weights[voter] > weights[heavy[len(heavy)-1]] {
			steps = append(steps, at+1)
		}
		rest += variance(voter)
	}
	if steps == nil {
		return nil, nil
	}
	slices.Reverse(steps)
	return heavy[:steps[len(steps)-1]], steps
}

// hardlyDrawn is the chance of a choice that a run of some thousand samples may well never show.
const hardlyDrawn = 1e-3

// candidate is a mixture of every law that might help, in equal shares. It is nil if nobody is heavy.
func (e *integrating) candidate() *mixture {
	const mostSteps = 8 // keeps each law's share of the samples worth having
	g, weights := e.g, ownWeights(e.g)
	heavy, steps := heavyVoters(g, weights)
	// A delegate of many light voters is heavy too. Those of heavy voters are steered as part of their chains.
	if g.Graph.ArcCount() > 0 {
		light := slices.Clone(weights)
		for _, voter := range heavy {
			light[voter] = 0
		}
		floats.Add(weights, e.system().Received(light))
		heavy, steps = heavyVoters(g, weights)
	}
	if heavy == nil {
		return nil
	}
	if len(steps) > mostSteps {
		steps = slices.Delete(steps, mostSteps/2, len(steps)-mostSteps/2)
	}
	m, one := &mixture{heavy: heavy}, 1/float64(len(heavy))
	for _, first := range append([]int{0}, steps...) {
		if first > 0 {
			m.laws = append(m.laws, forest.Steering{First: first})
		}
		// Equal voters may cancel out only once one of them is away.
		if others := len(heavy) - first; others > 2 {
			m.laws = append(m.laws, forest.Steering{First: first, Away: 1 / float64(others)})
		}
	}
	// A light voter may break only the ties that are left when a middling one alone is away.
	for at := 1; at < len(steps) && heavySeldomChoose(g, hardlyDrawn); at++ {
		m.laws = append(m.laws, forest.Steering{First: steps[at], Spared: steps[at-1]})
	}
	if len(heavy) > 1 {
		m.laws = append(m.laws, forest.Steering{Away: 0.5})
	}
	if slices.ContainsFunc(heavy, func(voter int32) bool { return g.Delegate[voter] > 0 && g.Delegate[voter] < 0.5 }) {
		m.laws = append(m.laws, forest.Steering{Follow: one})
	}
	if slices.ContainsFunc(heavy, func(voter int32) bool { return g.Abstain[voter] > 0.5 }) {
		m.laws = append(m.laws, forest.Steering{Vote: 0.5}, forest.Steering{Vote: 1})
	}
	m.shares = slices.Repeat([]float64{1 / float64(len(m.laws))}, len(m.laws))
	return m
}

// A class is the voters whose weights have as many bits. Those whom a heavy voter follows form one more.
const (
	followedClass = 64
	classes       = followedClass + 1
)

// trial is what steered samples show of one class, whose sum of chances in a sample is m.
type trial struct {
	// plain is the part of E[m^2] that rare forests hold, and mixed is all of E[m^2 p / q], the mixture's second moment.
	plain, mixed wide.Float
	// found is the part of E[m] that each law found in rare forests.
	found []wide.Float
}

// chooseMixture tries each law on samples that are no part of the result. It keeps a mixture only if that cuts
// the second moment of some class, and then favours the laws that found the power of such classes.
func (e *integrating) chooseMixture(ctx context.Context) error {
	const (
		// A mixture halves the plain samples, so it must gain more than that.
		leastGain = 3
		// The flow corrects for a heavy voter's visits, unless a run would hardly show any.
		leastGainIfFollowed = 100
		// evenShare is spread over all laws, for what the trial missed.
		evenShare = 0.25
	)
	if !hasRandomForest(e.g) {
		return nil
	}
	m := e.candidate()
	if m == nil {
		return nil
	}
	trials, err := e.try(ctx, m)
	needs := make([]float64, len(m.laws))
	for class, t := range trials {
		gain := float64(leastGain)
		if class == followedClass {
			gain = leastGainIfFollowed
		}
		if !t.mixed.Times(gain).Less(t.plain) {
			continue
		}
		var all wide.Float
		for _, part := range t.found {
			all = all.Add(part)
		}
		for law, part := range t.found {
			needs[law] = max(needs[law], part.Div(all).Float64())
		}
	}
	// The trial is too short to rule out that such a choice matters, and the plain samples would never tell.
	if floats.Sum(needs) == 0 && heavySeldomChoose(e.g, hardlyDrawn) {
		copy(needs, m.shares)
	}
	if total := floats.Sum(needs); total > 0 {
		for law, need := range needs {
			// Rounding keeps the last digits of the Fourier sums from changing what is drawn.
			m.shares[law] = math.Round(1024 * (evenShare*m.shares[law] + (1-evenShare)*need/total))
		}
		floats.Scale(1/floats.Sum(m.shares), m.shares)
		e.mixture, e.design.Mix = m, true
	}
	return err
}

// try draws some samples from each law and from the game's. It also sets the mixture's typical chances.
func (e *integrating) try(ctx context.Context, m *mixture) ([]trial, error) {
	const (
		trialBlock = -5  // the other parts of the pilot have -1 to -4
		rare       = 0.5 // the weight below which a forest counts as rare
	)
	// The trial has about 2^18 voters in all, as the pilot has.
	each := min(max(1<<18/(e.g.Size*len(m.laws)), 1), 16)
	trials := make([]trial, classes)
	for class := range trials {
		trials[class].found = make([]wide.Float, len(m.laws))
	}
	w := e.newIntegrator()
	w.exponent = noExponent
	w.elections.mixWith(e.g, m)
	w.elections.restart(trialBlock)
	for at, law := range append(slices.Clone(m.laws), forest.Steering{}) {
		isPlain, share := at == len(m.laws), 0.5/float64(each)
		if !isPlain {
			share *= m.shares[at]
		}
		for range each {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			w.elections.next(law, 0.5)
			weight := w.elections.weight
			isRare := !isPlain && weight.Less(wide.Of(rare))
			if !isRare && !isPlain {
				continue
			}
			w.integrateSample()
			for class, sum := range w.sumsByClass() {
				t, chance := &trials[class], wide.New(sum, w.chances.Exponent)
				part := chance.Mul(weight).Times(share)
				t.mixed = t.mixed.Add(part.Mul(chance).Mul(weight))
				if isRare {
					t.plain, t.found[at] = t.plain.Add(part.Mul(chance)), t.found[at].Add(part)
				}
			}
			if isPlain {
				w.weigh(wide.Of(1 / float64(each)))
				w.addChances()
			}
		}
	}
	m.typical, m.exponent, m.accept, m.reject = w.sums, w.exponent, w.accept, w.reject
	return trials, nil
}

func (w *integrator) sumsByClass() (sums [classes]float64) {
	for voter, units := range w.g.Rule.Columns[0].Units {
		class := bits.Len64(uint64(units))
		if w.elections.steerer.IsFollowed(voter) {
			class = followedClass
		}
		sums[class] += w.chances.Power[voter]
	}
	return sums
}
