package exact

import (
	"context"
	"errors"
	"math/big"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func eachEngine(t *testing.T, test func(t *testing.T, engine model.Engine, g *model.Game, request model.Request)) {
	for engine, source := range map[*model.Engine]*game.Game{
		&subsetsEngine:  {Weights: upTo(9, 11), Network: testgame.Network(testgame.Seeded(1), 11, 5), Abstain: 0.1},
		&proxyEngine:    proxyGameOf(upTo(6, 30), 7, 0.6),
		&completeEngine: completeGameOf(upTo(4, 24), 0.6),
	} {
		t.Run(engine.Name, func(t *testing.T) {
			test(t, *engine, testgame.Compiled(source), withSides)
			test(t, *engine, testgame.Compiled(source), shapley)
		})
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine model.Engine, g *model.Game, request model.Request) {
		many := request
		request.Threads, many.Threads = 1, 5
		cost, _ := engine.Offer(g, request)
		if other, _ := engine.Offer(g, many); cost != other {
			t.Errorf("the cost is %v on one thread and %v on five", cost, other)
		}
		if !reflect.DeepEqual(solve(t, engine, g, request), solve(t, engine, g, many)) {
			t.Error("the answers differ")
		}
	})
}

func TestProgressRisesToOne(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine model.Engine, g *model.Game, request model.Request) {
		var seen []float64
		request.Threads, request.Progress = 1, func(done float64) { seen = append(seen, done+1e-15*float64(len(seen))) }
		solve(t, engine, g, request)
		if last := seen[len(seen)-1]; !slices.IsSorted(seen) || last < 0.999 || last > 1.001 {
			t.Errorf("progress went %v", seen)
		}
	})
}

func TestEnginesStopWhenCancelled(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine model.Engine, g *model.Game, request model.Request) {
		for _, reports := range []int64{0, 1, 5} {
			ctx, cancel := context.WithCancel(context.Background())
			var seen atomic.Int64
			count := func(float64) {
				calls := seen.Add(1)
				if calls > reports {
					cancel()
				}
			}
			request.Progress = count
			count(0)
			if _, err := engine.Run(ctx, g, request); !errors.Is(err, context.Canceled) || seen.Load() > reports+3 {
				t.Errorf("cancelled after %d reports: %v after %d", reports, err, seen.Load())
			}
			cancel()
		}
	})
}

func TestEnginesDeclineWhatTheyCannotDo(t *testing.T) {
	ownChance, twoColumns, function := completeGameOf(upTo(3, 30), 0.5), proxyGameOf(upTo(3, 30), 4, 0.5), completeGameOf(upTo(3, 30), 0.5)
	ownChance.OwnChance = map[int]float64{3: 0.1}
	twoColumns.Rule = ruleOf("yes > 1/2 of cast and yes(voters) > 1/2 of cast")
	function.Accept = func(votes []game.Vote) bool { return votes[0] == game.Yes }
	for i, source := range []*game.Game{
		ownChance, twoColumns, function, completeGameOf(testgame.Weights(testgame.Seeded(1), 30, true), 0.5),
		{Weights: upTo(3, 30), Network: testgame.Network(testgame.Seeded(1), 30, 3)},
	} {
		for _, engine := range Engines {
			if _, ok := engine.Offer(testgame.Compiled(source), powerAlone); ok {
				t.Errorf("%s takes game %d", engine.Name, i)
			}
		}
	}
}

// precise does the arithmetic of the plain formulas with digits to spare.
func precise(value float64) *big.Float { return big.NewFloat(value).SetPrec(256) }

func product(factors ...*big.Float) *big.Float {
	result := precise(1)
	for _, factor := range factors {
		result.Mul(result, factor)
	}
	return result
}

func powerOf(base float64, exponent int) *big.Float {
	if exponent <= 0 {
		return precise(1)
	}
	half := powerOf(base, exponent/2)
	if exponent%2 == 1 {
		return product(half, half, precise(base))
	}
	return product(half, half)
}

func choose(n, k int) *big.Float { return precise(0).SetInt(new(big.Int).Binomial(int64(n), int64(k))) }

func expectFarTail(t *testing.T, what string, got model.Estimate, want *big.Float) {
	t.Helper()
	var fraction big.Float
	exponent := want.MantExp(&fraction)
	if exponent > -1100 {
		t.Fatalf("%s is in the range of a float64", what)
	}
	digits, _ := fraction.Float64()
	expectClose(t, what, []model.Estimate{got}, []model.Estimate{model.Exactly(wide.New(digits, exponent))})
}

// A delegator who holds half of the weight gives the score two modes, far from the quota between them.
func TestProxyKeepsItsDigitsInFarTails(t *testing.T) {
	const proxies, small, quota = 2, 4000, 3990
	source := proxyGameOf(repeated(proxies, 0, small, 1, 1, small+1), proxies, 0.5)
	source.Rule = ruleOf("yes >= 3990")
	want := precise(0)
	for yes, chance := range []float64{0.25, 0.5, 0.25} {
		atYes := 0.25 + 0.25*float64(yes)
		want.Add(want, product(precise(chance*(1-atYes)), choose(small-1, small-quota), powerOf(atYes, quota-1), powerOf(1-atYes, small-quota)))
	}
	expectFarTail(t, "a small delegator", solve(t, proxyEngine, testgame.Compiled(source), powerAlone).Values[proxies], want)

	source.Rule = ruleOf("yes >= 100% of total")
	answer := solve(t, proxyEngine, testgame.Compiled(source), powerAlone)
	allYes := func(atYes float64) *big.Float { return powerOf(atYes, small+1) }
	want = precise(0).Sub(allYes(0.75), allYes(0.25))
	expectFarTail(t, "a proxy", answer.Values[0], product(want, precise(0.5)))
}

func TestCompleteKeepsItsDigitsInFarTails(t *testing.T) {
	const others, slack, vote, arc = 8192, 6, 0.25, 0.5 / 8192
	source := completeGameOf(repeated(others+1, 1), 0.5)
	source.Rule = ruleOf("yes >= 8187")
	trees := func(voters int, root float64) *big.Float {
		if voters == 0 {
			return precise(1)
		}
		return product(precise(root), powerOf(root+float64(voters)*arc, voters-1))
	}
	want := precise(0)
	for lost := range slack + 1 {
		for no := range lost + 1 {
			yes, silent := others-lost, lost-no
			ways := product(choose(others, lost), choose(lost, no), powerOf(arc*float64(silent-1), silent))
			want.Add(want, product(ways, trees(yes, vote+arc), trees(no, vote)))
			if lost < slack {
				want.Sub(want, product(ways, trees(yes, vote), trees(no, vote+arc)))
			}
		}
	}
	expectFarTail(t, "power", solve(t, completeEngine, testgame.Compiled(source), powerAlone).Values[0], want)
}

func TestProxyGivesDummiesExactlyNothing(t *testing.T) {
	source := proxyGameOf(append(upTo(7, 200), game.Whole(5000)...), 12, 0.3)
	source.OwnChance = map[int]float64{200: 0}
	answer := solve(t, proxyEngine, testgame.Compiled(source), powerAlone)
	expectClose(t, "power", answer.Values, exactly(append(make([]float64, 200), 1)...))
}

// Without delegation the two networks are the same, and the two engines share no formula.
func TestProxyAgreesWithCompleteWithoutDelegation(t *testing.T) {
	for _, text := range []string{"yes > 1/2 of cast", "yes > 0.9 of cast", "yes >= 100"} {
		source := completeGameOf(repeated(4, 7, 12, 2, 100, 1), 0)
		source.Rule, source.Abstain = ruleOf(text), 0.3
		want := solve(t, completeEngine, testgame.Compiled(source), withSides)
		source.Network = testgame.Must(network.Proxy(len(source.Weights), []int{0, 5, 20}))
		expectSame(t, text, solve(t, proxyEngine, testgame.Compiled(source), withSides), want)
	}
}
