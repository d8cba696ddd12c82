package fourier

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// layered is a set of voters whose weights are coarse*10^digits + fine. However many the digits, the
// sums keep the order of coarse*(all fine + 1) + fine, which is small enough to convolve.
type layered struct {
	coarse, fine []int64
	digits       int64
}

func (l *layered) add(count int, coarse, fine func() int64) *layered {
	for range count {
		l.coarse, l.fine = append(l.coarse, coarse()), append(l.fine, fine())
	}
	return l
}

func (l *layered) whole(coarse, fine int64) *big.Int {
	weight := new(big.Int).Exp(big.NewInt(10), big.NewInt(l.digits), nil)
	return weight.Add(weight.Mul(weight, big.NewInt(coarse)), big.NewInt(fine))
}

func (l *layered) weights() (weights []game.Weight) {
	for i := range l.coarse {
		weights = append(weights, testgame.Must(game.ParseWeight(l.whole(l.coarse[i], l.fine[i]).String())))
	}
	return weights
}

func always(n int64) func() int64 { return func() int64 { return n } }

// awkward draws each kind of weights that a Fourier sum can get wrong.
func awkward(random *rand.Rand, kind string) *layered {
	between := func(low, high int64) func() int64 { return func() int64 { return low + random.Int64N(high-low+1) } }
	pareto := func() int64 { return int64(min(3/math.Pow(random.Float64(), 0.9), 600)) }
	some, none := func(low, high int64) int { return int(between(low, high)()) }, always(0)
	l := &layered{digits: testgame.Pick[int64](random, 5, 9, 14, 25)}
	switch kind {
	case "equal":
		return l.add(some(50, 900), always(1), none)
	case "even spread":
		return l.add(some(45, 150), between(1, 300), none)
	case "heavy tail":
		return l.add(some(60, 500), pareto, none)
	case "few blocks":
		return l.add(some(8, 30), between(1, 5000), none)
	case "dominant":
		return l.add(some(1, 6), between(300, 3000), none).add(some(60, 300), between(1, 9), none)
	case "large and tiny":
		return l.add(some(1, 9), between(1, 4), none).add(some(50, 200), none, between(1, 9))
	case "lattice and misfits":
		return l.add(some(60, 600), always(10), none).add(some(1, 4), between(1, 15), none)
	case "lattice and tiny":
		return l.add(some(50, 200), between(1, 5), none).add(some(1, 5), none, between(1, 7))
	case "near a lattice":
		return l.add(some(50, 110), between(1, 3), between(0, 4))
	}
	panic(kind)
}

var kinds = []string{
	"equal", "even spread", "heavy tail", "few blocks", "dominant", "large and tiny", "lattice and misfits", "lattice and tiny", "near a lattice",
}

func awkwardRule(random *rand.Rand) game.Rule {
	return testgame.Must(game.ParseRule(testgame.Pick(random,
		"yes > 1/2 of cast", "yes > 1/2 of cast", "yes >= 1/2 of cast", "yes > 2/3 of cast", "yes > 0.9 of cast", "yes > 0.47 of cast",
		"yes >= 100% of cast", "yes >= 4% of total", "yes > 1/2 of cast and cast >= 80% of total",
		"yes > 1/2 of cast and yes >= 45% of total", "yes > 0.6 of cast or yes > 1/2 of total",
	)))
}

// withFixedDelegations lets each voter delegate, with the given chance, to one who is near or anywhere.
func withFixedDelegations(random *rand.Rand, g *game.Game, chance float64) *game.Game {
	voters := len(g.Weights)
	reach, targets := testgame.Pick(random, 2, voters), slices.Repeat([]int{-1}, voters)
	for from := range targets {
		if random.Float64() < chance {
			targets[from] = (from + 2*voters - reach + random.IntN(2*reach+1)) % voters
		}
	}
	return delegating(g, targets)
}

// delegating fixes each voter's delegate; -1 is for none.
func delegating(g *game.Game, targets []int) *game.Game {
	var arcs []network.Arc
	for from, to := range targets {
		if to >= 0 {
			arcs = append(arcs, network.Arc{From: from, To: to})
		}
	}
	g.Network, g.Delegate = testgame.Must(network.New(len(targets), arcs)), game.SameChance(1)
	return g
}

// oracle convolves, and asks the rule itself which sums pass.
type oracle struct {
	*layered
	g       *model.Game
	radix   int64
	divisor *big.Int
	block   []int32
	carried []int64
	cast    int64
}

func newOracle(l *layered, g *model.Game) *oracle {
	o := &oracle{layered: l, g: g, radix: 1, divisor: new(big.Int), block: make([]int32, g.Size), carried: make([]int64, g.Size)}
	for i, fine := range l.fine {
		o.radix += fine
		o.divisor.GCD(nil, nil, o.divisor, l.whole(l.coarse[i], fine))
	}
	for voter := range g.Size {
		weight, visited := l.coarse[voter]*o.radix+l.fine[voter], []int32(nil)
		o.block[voter] = -1
		for at := int32(voter); !slices.Contains(visited, at); at = g.Graph.Neighbours(int(at))[0] {
			visited, o.carried[at] = append(visited, at), o.carried[at]+weight
			if g.Delegate[at] == 0 {
				o.block[voter], o.cast = at, o.cast+weight
				break
			}
		}
	}
	return o
}

// least returns the least yes weight that passes.
func (o *oracle) least(cast int64) int64 {
	exact := func(weight int64) []*big.Int {
		whole := o.whole(weight/o.radix, weight%o.radix)
		return []*big.Int{whole, big.NewInt(1)}
	}
	all := exact(cast)[0]
	all.Quo(all, o.divisor)
	return int64(sort.Search(int(cast+1), func(weight int) bool {
		yes := exact(int64(weight))
		yes[0].Quo(yes[0], o.divisor)
		return o.g.Rule.Accepts(yes, []*big.Int{new(big.Int).Sub(all, yes[0]), new(big.Int)})
	}))
}

// without returns a function for the chance that all blocks but one give from start up to end.
func (o *oracle) without(left int32) func(start, end int64) float64 {
	chances := append(make([]float64, 0, o.cast+1), 1)
	for root, weight := range o.carried {
		if o.block[root] != int32(root) || int32(root) == left {
			continue
		}
		chances = chances[:int64(len(chances))+weight]
		for y := int64(len(chances)) - 1; y >= 0; y-- {
			if y >= weight {
				chances[y] += chances[y-weight]
			}
			chances[y] /= 2
		}
	}
	return func(start, end int64) (sum float64) {
		for y := max(start, 0); y < min(end, int64(len(chances))); y++ {
			sum += chances[y]
		}
		return sum
	}
}

// truth returns some voters' chances, and those of the outcomes, by the names that claims uses.
func (o *oracle) truth(voters []int) map[string]float64 {
	least, all := o.least(o.cast), o.without(-1)
	truth := map[string]float64{"accept": all(least, o.cast+1), "reject": all(0, least)}
	for _, voter := range voters {
		var power, yes, no float64
		if carried, root := o.carried[voter], o.block[voter]; root < 0 {
			own := o.least(o.cast + carried)
			power = all(own-carried, own)
		} else {
			others, start := o.without(root), least-o.carried[root]
			yes, no = others(start, start+carried)/2, others(least-carried, least)/2
			power = yes + no
		}
		truth[name("power", voter)], truth[name("positive", voter)], truth[name("negative", voter)] = power, yes, no
	}
	return truth
}

func name(quantity string, voter int) string { return fmt.Sprint(voter, " ", quantity) }

// trial is a game, and the truth about some of its voters.
type trial struct {
	g      *model.Game
	voters []int
	truth  map[string]float64
}

func awkwardTrial(seed int, kind string) trial {
	random := testgame.Seeded(seed)
	l := awkward(random, kind)
	source := &game.Game{Weights: l.weights(), Rule: awkwardRule(random)}
	g := testgame.Compiled(withFixedDelegations(random, source, testgame.Pick(random, 0, 0, 0.2, 0.6)))
	o := newOracle(l, g)
	voters := []int{0, g.Size - 1, random.IntN(g.Size), slices.Index(o.carried, slices.Max(o.carried)), max(slices.Index(o.block, -1), 0)}
	return trial{g, voters, o.truth(voters)}
}

// smallTrial is judged by the plain definition. It has zero weights, and ties in the 27th digit.
func smallTrial(seed int) trial {
	random := testgame.Seeded(seed)
	size := 1 + random.IntN(8)
	source := &game.Game{Weights: testgame.Weights(random, size, random.IntN(3) == 0), Rule: testgame.OneColumnRule(random)}
	return enumerated(testgame.Compiled(withFixedDelegations(random, source, testgame.Pick(random, 0, 0.5, 0.9))))
}

func enumerated(g *model.Game) trial {
	plain := testgame.Enumerate(g)
	t := trial{g: g, truth: map[string]float64{"accept": plain.Accept, "reject": plain.Reject}}
	for voter := range g.Size {
		if g.IsAssumed(voter) {
			continue
		}
		t.voters = append(t.voters, voter)
		t.truth[name("power", voter)] = plain.Power[voter]
		t.truth[name("positive", voter)], t.truth[name("negative", voter)] = plain.Positive[voter], plain.Negative[voter]
	}
	return t
}

// scale is what the error of a quantity is measured against: a side counts as a part of the voter's power.
func (t trial) scale(quantity string) float64 {
	var voter int
	if _, err := fmt.Sscan(quantity, &voter); err == nil {
		return t.truth[name("power", voter)]
	}
	return t.truth[quantity]
}
