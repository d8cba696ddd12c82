package fourier

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// tiered is a game without delegation, with a few classes of equal voters.
type tiered struct {
	classes []class
	source  game.Game
}

func (c *tiered) add(count int, weight int64) {
	c.classes = append(c.classes, class{weight: weight, count: int64(count)})
	c.source.Weights = append(c.source.Weights, slices.Repeat(game.Whole(uint64(weight)), count)...)
}

// everySum adds one voter after another, and drops nothing. Weights are in the game's units.
func everySum(classes []class, points [choices]int64, chances [choices]float64) outcomes {
	all := outcomes{{chance: 1}}
	for _, k := range classes {
		own := []float64{1}
		for range k.count {
			next := make([]float64, int64(len(own))+points[votesYes]-points[votesNo])
			for i, chance := range own {
				for choice, p := range chances {
					next[int64(i)+points[choice]-points[votesNo]] += chance * p
				}
			}
			own = next
		}
		var both outcomes
		for i, p := range own {
			for _, o := range all {
				if p > 0 {
					both = append(both, outcome{weight: o.weight + (int64(i)+k.count*points[votesNo])*k.weight, chance: o.chance * p})
				}
			}
		}
		slices.SortFunc(both, func(a, b outcome) int { return cmp.Compare(a.weight, b.weight) })
		all = all[:0]
		for _, o := range both {
			if last := len(all) - 1; last >= 0 && all[last].weight == o.weight {
				all[last].chance += o.chance
			} else {
				all = append(all, o)
			}
		}
	}
	return all
}

// powers returns that of a voter in the first class and in each of the last two, under a rule of one test.
func (c *tiered) powers(g *model.Game) map[int]float64 {
	test, truth := g.Rule.Tests[0], map[int]float64{}
	points, chances := [...]int64{test.No.Int64(), 0, test.Yes.Int64()}, [...]float64{g.No[0], g.Abstain[0], g.Yes[0]}
	classes, first := slices.Clone(c.classes), make([]int, len(c.classes)+1)
	for i, k := range classes {
		classes[i].weight, first[i+1] = g.Rule.Columns[0].Units[first[i]], first[i]+int(k.count)
	}
	for _, i := range [...]int{0, len(classes) - 2, len(classes) - 1} {
		k := classes[i]
		classes[i].count--
		outer, inner := everySum(classes[:2], points, chances), everySum(classes[2:], points, chances)
		classes[i].count++
		if len(inner) < len(outer) {
			outer, inner = inner, outer
		}
		start, end := test.Least.Int64()-points[votesYes]*k.weight, test.Least.Int64()-points[votesNo]*k.weight
		var power float64
		for _, o := range outer {
			for _, other := range inner[inner.from(start-o.weight):inner.from(end-o.weight)] {
				power += o.chance * other.chance
			}
		}
		truth[first[i]] = power
	}
	return truth
}

var tieredKinds = []string{"tiers", "tiers above a crowd", "nearly equal tiers", "round tiers", "sums of amounts", "ladder above a crowd"}

func drawTiered(random *rand.Rand, kind string) *tiered {
	c := new(tiered)
	between := func(low, high int) int { return low + random.IntN(high-low+1) }
	count := func() int { return testgame.Pick(random, 2*between(15, 50), between(30, 100), 64) }
	large := func() int64 { return int64(between(1e8, 1e9)) }
	switch kind {
	case "tiers", "tiers above a crowd":
		for range between(2, 3) {
			c.add(count(), large())
		}
		if kind != "tiers" {
			c.add(between(5, 30), int64(math.Pow(10, 7*random.Float64())))
		}
	case "nearly equal tiers":
		base := large()
		for range between(2, 3) {
			c.add(count(), base*int64(between(1, 3))+int64(math.Pow(10, 7*random.Float64())))
		}
	case "round tiers":
		for range between(2, 3) {
			c.add(count(), int64(between(1, 400))*1e6)
		}
		c.add(between(1, 3), large())
	case "sums of amounts":
		// Each voter has a base amount, and bonuses.
		base, bonus := large(), large()
		for range between(4, 9) {
			c.add(between(4, 16), base*int64(between(1, 2))+bonus*int64(between(0, 3)))
		}
	case "ladder above a crowd":
		crowd, weight := between(100, 500), int64(between(1, 1000))
		c.add(crowd, weight)
		rung, ratio := float64(int64(crowd)*weight)*math.Pow(10, 2*random.Float64()-1.5), testgame.Pick(random, 2, 2, 3, 1.5, 1+random.Float64())
		for range between(2, 6) {
			c.add(between(1, 2), int64(rung)+1)
			rung *= ratio
		}
	}
	c.add(1, testgame.Pick(random, 1, 1, int64(math.Pow(10, 8*random.Float64()))))
	c.source.Rule = testgame.Must(game.ParseRule(testgame.Pick(random,
		"yes > 1/2 of cast", "yes > 1/2 of cast", "yes >= 1/2 of cast", "yes > 2/3 of cast", "yes > 3/4 of cast", "yes > 20% of total")))
	c.source.Abstain = testgame.Pick(random, 0, 0, 0, 0, 0, 1e-4, 0.05, 0.5, 0.9, 0.99)
	c.source.Lean = new(testgame.Pick(random, 0.5, 0.5, 0.5, 0.5, 0.5, 0.1, 0.55, 0.75))
	return c
}

// The tiers matter only when all five large holders stay away.
func TestTiersBelowALadderKeepTheirDigits(t *testing.T) {
	c := &tiered{source: game.Game{Abstain: 1e-5}}
	c.add(80, 970001)
	c.add(80, 1010003)
	for rung := range 5 {
		c.add(1, 1e10<<rung)
	}
	g := testgame.Compiled(&c.source)
	got, want := testgame.Must(Engine.Run(t.Context(), g, fullRequest)).Values[0], c.powers(g)[0]
	if math.Abs(got.Value.Float64()/want-1) > 1e-9 || exceeds(got, 1e-7) {
		t.Errorf("got %v, want %g", got, want)
	}
}

func TestTiersAndLaddersMatchTheirBinomials(t *testing.T) {
	for _, kind := range tieredKinds {
		t.Run(kind, func(t *testing.T) {
			var judged, declined, warned int
			for seed := range *seeds / 6 {
				c := drawTiered(testgame.Seeded(seed), kind)
				g := testgame.Compiled(&c.source)
				label := fmt.Sprintf("seed %d, %v, %v, abstain %g, lean %g", seed, c.classes, c.source.Rule, c.source.Abstain, *c.source.Lean)
				answer, err := Engine.Run(t.Context(), g, fullRequest)
				if refusal := new(model.Declined); errors.As(err, &refusal) {
					declined++
					t.Log("declined", label)
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				if answer.Warnings != nil {
					warned++
					t.Log("warned", label, answer.Warnings[0][:40])
				}
				chances := roomFor(g.Size)
				isIntegrated := c.source.Abstain == 0 && NewIntegrator(g).Integrate(forestOf(g), chances)
				for voter, truth := range c.powers(g) {
					judged++
					if got := math.Ldexp(chances.Power[voter], chances.Exponent); isIntegrated && math.Abs(got-truth) > truth*sampleTolerance/sampleLeniency {
						t.Errorf("%s: the integrator finds %g for voter %d, want %g", label, got, voter, truth)
					}
					// The oracle underflows below this.
					const least = 1e-280
					if e := answer.Values[voter]; e.Low.Float64() > truth*(1+1e-12)+least || e.High.Float64() < truth*(1-1e-12)-least {
						t.Errorf("%s: voter %d has %g, outside %g..%g; warnings: %d", label, voter, truth, e.Low.Float64(), e.High.Float64(), len(answer.Warnings))
					}
				}
			}
			t.Logf("%d voters judged, %d games declined, %d warned of", judged, declined, warned)
			if declined > *seeds/40 {
				t.Errorf("%d games were declined", declined)
			}
		})
	}
}
