package fourier

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// convolved works out the truth for some voters under a rule of one test, from the blocks of a forest.
// A root has the game's three chances, or if abstention is settled, the two to vote.
func convolved(g *model.Game, f Forest, voters []int, abstentionIsSettled bool) trial {
	test := g.Rule.Tests[0]
	points := [...]int64{test.No.Int64(), 0, test.Yes.Int64()}
	chancesOf := func(root int32) []float64 {
		chances := []float64{g.No[root], g.Abstain[root], g.Yes[root]}
		if abstentionIsSettled {
			chances[abstains] = 0
		}
		floats.Scale(1/floats.Sum(chances), chances)
		return chances
	}
	// between returns the chance of a score from start up to end, for blocks of the given weights.
	scores := func(weights []int64) (between func(start, end int64) float64) {
		all, lowest := []float64{1}, int64(0)
		for _, root := range f.Roots {
			if weight := weights[root]; weight > 0 {
				next := make([]float64, int64(len(all))+(points[votesYes]-points[votesNo])*weight)
				for choice, chance := range chancesOf(root) {
					floats.AddScaled(next[(points[choice]-points[votesNo])*weight:][:len(all)], chance, all)
				}
				all, lowest = next, lowest+points[votesNo]*weight
			}
		}
		index := func(score int64) int64 { return min(max(score-lowest, 0), int64(len(all))) }
		return func(start, end int64) float64 { return floats.Sum(all[index(start):index(end)]) }
	}
	least, whole := test.Least.Int64(), scores(f.Carried)
	tr := trial{g: g, truth: map[string]float64{"accept": whole(least, math.MaxInt32), "reject": whole(math.MinInt32, least)}}
	for _, voter := range voters {
		if g.IsAssumed(voter) {
			continue
		}
		tr.voters = append(tr.voters, voter)
		weights, carried, root := slices.Clone(f.Carried), f.Carried[voter], f.Block[voter]
		start, end := least-points[votesYes]*carried, least-points[votesNo]*carried
		if root < 0 {
			for p := 0; slices.Contains(f.Following, int32(voter)) && p < g.Graph.OutDegree(voter); p++ {
				at := int(g.Parcels.Start[voter]) + p
				weights[g.Parcels.Delegate[at]] -= g.Rule.Columns[0].Parts.Units[at]
			}
			tr.truth[name("power", voter)] = scores(weights)(start, end)
			continue
		}
		weights[root] = 0
		others, critical := scores(weights), chancesOf(root)
		for choice := range critical {
			rest := points[choice] * (f.Carried[root] - carried)
			critical[choice] *= others(start-rest, end-rest)
		}
		tr.truth[name("power", voter)] = floats.Sum(critical)
		tr.truth[name("positive", voter)], tr.truth[name("negative", voter)] = critical[votesYes], critical[votesNo]
	}
	return tr
}

// drawnForest draws which voters of a game with one hop follow and abstain. Without a source of chance,
// all follow and none abstains.
func drawnForest(random *rand.Rand, g *model.Game) Forest {
	column := g.Rule.Columns[0]
	f := Forest{Carried: slices.Clone(column.Units), Block: slices.Repeat([]int32{-1}, g.Size)}
	var plain []int
	for voter := range g.Size {
		draw := 0.0
		if random != nil {
			draw = random.Float64()
		}
		switch {
		case draw < g.Delegate[voter] && g.IsSplit(voter):
			f.Following = append(f.Following, int32(voter))
			for p := g.Parcels.Start[voter]; p < g.Parcels.Start[voter+1]; p++ {
				f.Carried[g.Parcels.Delegate[p]] += column.Parts.Units[p]
			}
		case draw < g.Delegate[voter]:
			plain = append(plain, voter)
			f.Carried[g.Graph.Neighbours(voter)[0]] += column.Units[voter]
		case random == nil || draw >= g.Delegate[voter]+g.Abstain[voter]:
			f.Block[voter], f.Roots = int32(voter), append(f.Roots, int32(voter))
		}
	}
	for _, voter := range plain {
		f.Block[voter] = f.Block[g.Graph.Neighbours(voter)[0]]
	}
	return f
}

var behaviours = []string{"abstention", "rare votes", "lean", "own leans", "own chances", "extreme chances", "assumed"}

// behave gives the game a rule of one test, and its voters a kind of behaviour.
func behave(random *rand.Rand, g *game.Game, behaviour string) {
	g.Rule = testgame.Must(game.ParseRule(testgame.Pick(random, "yes > 1/2 of cast", "yes > 2/3 of cast", "yes > 0.4 of cast", "yes > 20% of total")))
	own := func(draw func() float64) map[int]float64 {
		chances := map[int]float64{}
		for voter := range g.Weights {
			chances[voter] = draw()
		}
		return chances
	}
	moderate := func() float64 { return 0.1 + 0.8*random.Float64() }
	switch behaviour {
	case "abstention":
		g.Abstain = testgame.Pick(random, 0.1, 0.5, 0.8)
	case "rare votes":
		g.OwnAbstain, g.OwnLean = own(func() float64 { return 0.9 + 0.09*random.Float64() }), own(moderate)
	case "lean":
		g.Lean = new(testgame.Pick(random, 0.1, 0.4, 0.55, 0.7, 0.95))
	case "own leans":
		g.OwnLean = own(moderate)
	case "own chances":
		g.OwnAbstain, g.OwnLean = own(moderate), own(moderate)
	case "extreme chances":
		g.OwnAbstain = own(func() float64 { return testgame.Pick(random, 0, 0, 0.3, 0.5, 0.999, 1) })
		g.OwnLean = own(func() float64 { return testgame.Pick(random, 0, 1e-6, 0.3, 0.5, 0.6, 1) })
	case "assumed":
		g.Assume = map[int]game.Vote{0: testgame.Pick(random, game.Yes, game.No, game.Abstain), len(g.Weights) / 2: testgame.Pick(random, game.Yes, game.No)}
	}
}

func someVoters(random *rand.Rand, f Forest) []int {
	size := len(f.Block)
	return []int{0, size - 1, random.IntN(size), slices.Index(f.Carried, slices.Max(f.Carried)), max(slices.Index(f.Block, -1), 0)}
}

// served counts the answers to some trials, by their precision.
type served struct{ precise, integrated int }

// check demands of every answer that it hold the truth.
func (s *served) check(t *testing.T, label string, tr trial) {
	t.Helper()
	answer, err := Engine.Run(t.Context(), tr.g, fullRequest)
	if err != nil {
		return
	}
	checkAnswer(t, label, tr, answer, math.Inf(1))
	if !slices.ContainsFunc(tr.voters, func(voter int) bool { return exceeds(answer.Values[voter], 1e-6) }) {
		s.precise++
	}
}

func (s *served) expect(t *testing.T, floor served) {
	t.Helper()
	t.Logf("served %+v", *s)
	if *seeds >= defaultSeeds && (s.precise < floor.precise || s.integrated < floor.integrated) {
		t.Errorf("served %+v, want at least %+v", *s, floor)
	}
}

func TestUnlikeVotersMatchConvolution(t *testing.T) {
	for kind, behaviour := range behaviours {
		t.Run(behaviour, func(t *testing.T) {
			var count served
			for seed := range *seeds / 2 {
				random, label := testgame.Seeded(100*kind+seed), fmt.Sprint("seed ", seed)
				l := awkward(random, []string{"equal", "even spread", "heavy tail", "lattice and misfits", "dominant", "few blocks"}[seed%6])
				for i := range l.coarse {
					l.coarse[i] = 1 + l.coarse[i]/(1+slices.Max(l.coarse)/150) // keeps the convolution short
				}
				source := withFixedDelegations(random, &game.Game{Weights: l.weights()}, testgame.Pick(random, 0, 0.3))
				behave(random, source, behaviour)
				g := testgame.Compiled(source)
				f := forestOf(g)
				voters := someVoters(random, f)
				tr := convolved(g, f, voters, false)
				count.check(t, label, tr)
				checkWithShortLists(t, label, tr)
				if !g.Abstains() && checkIntegrator(t, label, tr) {
					count.integrated++
				}
			}
			floor := served{precise: 5}
			if behaviour == "lean" || behaviour == "own leans" {
				floor.integrated = 4
			}
			count.expect(t, floor)
		})
	}
}

// The crowd nearly always votes as one, and yet cannot make up for a large holder who dissents.
func TestACrowdThatLeansBesideLargeHoldersMatchesConvolution(t *testing.T) {
	var count served
	for seed := range 16 {
		random := testgame.Seeded(seed)
		weights, crowd := []uint64{25 + random.Uint64N(20)}, uint64(0)
		for range 45 + random.IntN(20) {
			weights = append(weights, 2+random.Uint64N(19))
			crowd += weights[len(weights)-1]
		}
		weights = append(weights, crowd/3+random.Uint64N(crowd), crowd/3+random.Uint64N(crowd/4))
		lean, quota := testgame.Pick(random, 0.995, 0.999), testgame.Pick(random, "0.85", "0.9")
		if seed%2 == 1 {
			lean, quota = 1-lean, testgame.Pick(random, "0.1", "0.15")
		}
		rule := testgame.Must(game.ParseRule("yes > " + quota + " of cast"))
		g := testgame.Compiled(&game.Game{Weights: game.Whole(weights...), Rule: rule, Lean: &lean})
		count.check(t, fmt.Sprint("seed ", seed), convolved(g, forestOf(g), []int{0, 1, 2}, false))
	}
	count.expect(t, served{precise: 16})
}

// staked draws holders with up to four parcels among some delegates, who come first. A few of each are heavy.
func staked(random *rand.Rand, delegates int) *game.Game {
	holders := 3 * delegates
	g := &game.Game{Weights: make([]game.Weight, delegates+holders), System: game.Cosmos}
	dominant := testgame.Pick(random, 0, 0, 3)
	for voter := range g.Weights {
		var total uint64
		for range 1 + random.IntN(4) {
			amount, to := uint64(min(1/math.Pow(random.Float64(), 0.7), 100)), random.IntN(delegates)
			if voter < delegates {
				to = voter
			} else if dominant > 0 && random.IntN(2) == 0 {
				to = random.IntN(dominant)
			}
			g.Delegations, total = append(g.Delegations, game.Delegation{From: voter, To: to, Share: game.Whole(amount)[0]}), total+amount
		}
		g.Weights[voter] = game.Whole(total)[0]
	}
	return g
}

func TestSplitFollowersMatchConvolution(t *testing.T) {
	var count served
	for kind, behaviour := range []string{"fair", "abstention", "own leans", "own chances", "extreme chances", "assumed"} {
		t.Run(behaviour, func(t *testing.T) {
			for seed := range *seeds / 3 {
				random, label := testgame.Seeded(100*kind+seed), fmt.Sprint("seed ", seed)
				source := staked(random, []int{6, 12, 40, 90}[seed%4])
				behave(random, source, behaviour)
				g := testgame.Compiled(source)
				f := drawnForest(nil, g)
				heaviest := slices.MaxFunc(f.Following, func(a, b int32) int { return int(f.Carried[a] - f.Carried[b]) })
				voters := append(someVoters(random, f), int(heaviest), int(testgame.Pick(random, f.Following...)))
				tr := convolved(g, f, voters, false)
				count.check(t, label, tr)
				checkWithShortLists(t, label, tr)

				source.Delegate = game.SameChance(0.8)
				g = testgame.Compiled(source)
				f = drawnForest(random, g)
				if checkForest(t, label, convolved(g, f, voters, true), f) {
					count.integrated++
				}
			}
		})
	}
	count.expect(t, served{23, 16})
}

// Light followers are served by interpolation, which the sum with changed factors must bear out.
func TestLightSplitFollowersMatchTheFullSum(t *testing.T) {
	for seed, behaviour := range []string{"fair", "own leans", "own chances", "assumed"} {
		random := testgame.Seeded(seed)
		source := staked(random, 200)
		for i := range 200 {
			source.Weights[i] = game.Whole(uint64(3e4 / math.Pow(random.Float64(), 0.3)))[0]
		}
		source.Delegations = slices.CompactFunc(source.Delegations, func(a, b game.Delegation) bool { return a.From == a.To && b.From == a.From })
		behave(random, source, behaviour)
		g := testgame.Compiled(source)
		r, s := solve(t.Context(), g)
		s.efforts[0].searchWork = 1 << 12
		interpolated := 0
		for _, voter := range r.forest.Following {
			var f follower
			r.follower(g, voter, &f)
			settled := f.carried
			for _, p := range f.parcels {
				settled -= p.weight
			}
			if quick, ok := s.interpolated(&f, settled); ok && interpolated < 5 {
				interpolated++
				full := s.solvedAfresh(&f).at(quick.exponent)
				if math.Abs(quick.value-full.value) > quick.slack+full.slack || quick.relativeError() > 1e-6 {
					t.Errorf("%s: voter %d has %+v, and %+v in a game of their own", behaviour, voter, quick, full)
				}
			}
		}
		if interpolated < 5 {
			t.Errorf("%s: only %d followers were interpolated", behaviour, interpolated)
		}
	}
}

func TestUnlikeVotersMatchTheDefinition(t *testing.T) {
	answered := 0
	for seed := range 20 * *seeds {
		random := testgame.Seeded(seed)
		size := 2 + random.IntN(5)
		source := testgame.Observed(random, size, game.Cosmos, game.Snapshot)
		source.Delegate = nil
		if seed%2 == 0 {
			source = withFixedDelegations(random, &game.Game{Weights: testgame.Weights(random, size, seed%6 == 0), Rule: testgame.OneColumnRule(random)}, 0.4)
		}
		testgame.Unlike(random, source)
		g, err := model.Compile(source)
		if err != nil {
			continue
		}
		if _, applies := Engine.Offer(g, fullRequest); !applies {
			continue
		}
		tr := enumerated(g)
		if answer, err := Engine.Run(t.Context(), g, fullRequest); err == nil {
			answered++
			checkAnswer(t, fmt.Sprint("seed ", seed), tr, answer, math.Inf(1))
		}
		if !g.Abstains() && g.Parcels == nil {
			checkIntegrator(t, fmt.Sprint("seed ", seed), tr)
		}
	}
	t.Log(answered)
	if answered < 13**seeds {
		t.Errorf("only %d games were answered", answered)
	}
}

// The large holders seldom vote, and some weigh the same, so that the small ones count mostly in ties.
func TestIntervalsCoverTheTermsLeftOutAtLowTurnout(t *testing.T) {
	for seed := range *seeds / 2 {
		random := testgame.Seeded(seed)
		l := new(layered).add(10+random.IntN(30), func() int64 { return 1 + random.Int64N(2000) }, always(0))
		l.add(random.IntN(8), always(500), always(0)).add(random.IntN(40)+2, func() int64 { return 1 + random.Int64N(5) }, always(0))
		source := &game.Game{Weights: l.weights()}
		behave(random, source, testgame.Pick(random, "rare votes", "rare votes", "own chances", "abstention", "lean"))
		g := testgame.Compiled(source)
		r := wholeGameOf(g).rounded()
		s := r.solver(t.Context(), engineEfforts(g.Size))
		s.forest, s.least, s.efforts[0].terms = r.forest, r.thresholds[0], 64<<random.IntN(7)
		s.aim(nil)
		s.adopt(plan{})
		checkAnswer(t, fmt.Sprint("seed ", seed), convolved(g, forestOf(g), []int{0, g.Size - 1}, false), r.answer(g, s, true), math.Inf(1))
	}
}
