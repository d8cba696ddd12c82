package testgame

import (
	"fmt"
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// Must unwraps a result that a test's own input cannot fail to give.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Seeded returns a random source for a test.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x6c69717569640a)) }

// Pick returns one of the options.
func Pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

// Weights draws small weights, so that zeros and ties are common. With dust, some of them gain a
// few parts in 10^27, so that ties hinge on digits that no int64 or float64 holds.
func Weights(random *rand.Rand, voters int, dust bool) []game.Weight {
	weights, largest := make([]game.Weight, voters), Pick(random, 2, 4, 10)
	for i := range weights {
		whole := random.IntN(largest)
		if i == 0 {
			whole++
		}
		text := fmt.Sprint(whole)
		if dust {
			text = fmt.Sprintf("%d000000000.%018d", whole, random.IntN(3))
		}
		weights[i] = Must(game.ParseWeight(text))
	}
	random.Shuffle(voters, func(i, j int) { weights[i], weights[j] = weights[j], weights[i] })
	return weights
}

// OneColumnRule draws a rule on the main column.
func OneColumnRule(random *rand.Rand) game.Rule {
	return Must(game.ParseRule(Pick(random,
		"yes > 1/2 of cast", "yes > 1/2 of cast", "yes > 2/3 of cast", "yes > 0.3 of cast",
		"yes >= 1/2 of cast", "yes >= 100% of cast", "yes > 40% of total", "yes >= 1",
		"yes > 50% of cast and cast >= 60% of total", "no < 1/3 of total", "cast > 1/2 of total",
		"yes > 3/4 of cast or yes >= 1/2 of total", "no <= 1/4 of cast and yes >= 1/5 of total",
	)))
}

// AnyRule draws a rule that may also count heads or use the column "seats".
func AnyRule(random *rand.Rand) game.Rule {
	if random.IntN(3) > 0 {
		return OneColumnRule(random)
	}
	return Must(game.ParseRule(Pick(random,
		"yes(voters) >= 55% of total and yes >= 65% of total or no(voters) < 2",
		"yes > 1/2 of cast and yes(seats) > 1/2 of cast",
		"(yes(seats) > 1/3 of total or yes(voters) > 1/2 of cast) and cast >= 1/2 of total",
	)))
}

// Network draws up to maxDegree neighbours for each voter.
func Network(random *rand.Rand, voters, maxDegree int) *network.Network {
	var arcs []network.Arc
	for from := range voters {
		for range random.IntN(maxDegree + 1) {
			arcs = append(arcs, network.Arc{From: from, To: random.IntN(voters)})
		}
	}
	return Must(network.New(voters, arcs))
}

// Random draws a game with any of cycles, zero weights, ties, dust, abstention and certain delegation.
func Random(random *rand.Rand, voters int) *game.Game {
	g := &game.Game{
		Weights: Weights(random, voters, random.IntN(4) == 0),
		Columns: map[string][]game.Weight{"seats": Weights(random, voters, false)},
		Network: Network(random, voters, 3),
		Abstain: Pick(random, 0, 0, 0.25),
		Rule:    AnyRule(random),
	}
	switch random.IntN(4) {
	case 0:
		g.Delegate = game.SameChance(Pick(random, 0, 0.3, 0.9, 1))
	case 1:
		g.OwnChance = map[int]float64{}
		for voter := range voters {
			g.OwnChance[voter] = Pick(random, 0, 0.2, 0.7, 1)
		}
	}
	return g
}

// Compiled compiles a game that is known to be valid.
func Compiled(g *game.Game) *model.Game { return Must(model.Compile(g)) }
