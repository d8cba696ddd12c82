package exact

import (
	"fmt"
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestUnanimityAgreesWithSubsets(t *testing.T) {
	served := 0
	for seed := range 200 {
		random := testgame.Seeded(seed)
		source := testgame.Random(random, 1+seed%6)
		if seed%2 == 0 {
			source.Rule = ruleOf(testgame.Pick(random, "yes >= 100% of cast", "no <= 0", "yes > 9/10 of cast"))
		}
		g := testgame.Compiled(source)
		for _, request := range []model.Request{powerAlone, withSides, shapley} {
			if _, ok := unanimityEngine.Offer(g, request); ok {
				served++
				expectSame(t, fmt.Sprint("seed ", seed), solve(t, unanimityEngine, g, request), solve(t, subsetsEngine, g, request))
			}
		}
	}
	if served < 60 {
		t.Errorf("only %d games were unanimous", served)
	}
}

func TestUnanimityKeepsItsDigitsAmongManyVoters(t *testing.T) {
	g := testgame.Compiled(&game.Game{Weights: repeated(3000, 1, 3, 2), Rule: ruleOf("yes >= 100% of cast"), Abstain: 0.1})
	got := solve(t, unanimityEngine, g, powerAlone)
	if want := 3002 * math.Log10(0.55); math.Abs(got.Values[0].Value.Log10()-want) > 1e-11 {
		t.Errorf("got 10^%v, want 10^%v", got.Values[0].Value.Log10(), want)
	}
}
