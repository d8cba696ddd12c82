package coalition

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func randomGame(random *rand.Rand) *game.Game {
	voters := 1 + random.IntN(8)
	if random.IntN(5) == 0 {
		g := testgame.Observed(random, voters+1, game.Governor, game.Snapshot, game.Cosmos, game.Split)
		g.Delegate, g.OwnChance, g.Assume = nil, nil, nil
		return g
	}
	g := &game.Game{
		Weights: testgame.Weights(random, voters, random.IntN(4) == 0), Rule: testgame.AnyRule(random),
		Columns: map[string][]game.Weight{"seats": testgame.Weights(random, voters, false)},
	}
	switch random.IntN(4) {
	case 0:
		g.Network, g.Delegate = testgame.Network(random, voters, 1), game.SameChance(1)
	case 1:
		for range 1 + random.IntN(4) {
			g.Apart = append(g.Apart, [2]int{random.IntN(voters), random.IntN(voters)})
		}
	case 2:
		g.Rule = testgame.Pick(random, g.Rule, testgame.Must(game.ParseRule("yes(seats) > 1/2 of cast")))
	}
	return g
}

// definition tallies every set of players, as bits by voter, against the others and against nobody.
type definition struct {
	all             uint
	wins, unopposed map[uint]bool
	weight          map[uint]game.Weight
}

func define(source *game.Game, g *model.Game) definition {
	d := definition{wins: map[uint]bool{}, unopposed: map[uint]bool{}, weight: map[uint]game.Weight{}}
	plain, ballots := *source, make([]game.Ballot, g.Size)
	plain.Apart = nil
	for voter, chance := range g.Delegate {
		switch {
		case chance == 0:
			d.all |= 1 << voter
		case source.System != game.Liquid:
			ballots[voter] = game.Absent()
		default:
			ballots[voter] = game.DelegateTo(int(g.Graph.Neighbours(voter)[0]))
		}
	}
	tally := func(set uint, others game.Ballot) *game.Outcome {
		for _, voter := range members(d.all) {
			ballots[voter] = others
			if set>>voter&1 == 1 {
				ballots[voter] = game.Direct(game.Yes)
			}
		}
		return testgame.Must(plain.Tally(ballots))
	}
	for set := range d.all + 1 {
		if set&^d.all != 0 {
			continue
		}
		isWilling := !slices.ContainsFunc(source.Apart, func(pair [2]int) bool { return set>>pair[0]&(set>>pair[1])&1 == 1 })
		outcome := tally(set, game.Direct(game.No))
		d.wins[set], d.weight[set] = isWilling && outcome.Accepted, outcome.Yes
		d.unopposed[set] = isWilling && tally(set, game.Ballot{}).Accepted
		for _, voter := range members(set) {
			d.wins[set] = d.wins[set] || !isWilling && d.wins[set&^(1<<voter)]
		}
	}
	return d
}

func members(set uint) (voters []int) {
	for ; set != 0; set &= set - 1 {
		voters = append(voters, bits.TrailingZeros(set))
	}
	return voters
}

func setOf(voters []int) (set uint) {
	for _, voter := range voters {
		set |= 1 << voter
	}
	return set
}

func (d definition) checkFewest(f *result.Fewest) error {
	veto := d.all
	for set, wins := range d.wins {
		if wins {
			veto &= set
		}
	}
	if dictates := bits.OnesCount(veto) == 1 && d.wins[veto]; !slices.Equal(f.Veto, members(veto)) || f.Dictator != dictates {
		return fmt.Errorf("got %+v; want the veto %v", f, members(veto))
	}
	for _, c := range []struct {
		example []int
		does    func(set uint) bool
	}{
		{f.Pass, func(set uint) bool { return d.wins[set] }},
		{f.Block, func(set uint) bool { return !d.wins[d.all&^set] }},
		{f.Unopposed, func(set uint) bool { return d.unopposed[set] }},
	} {
		for set := range d.wins {
			if !c.does(setOf(c.example)) || c.does(set) && bits.OnesCount(set) < len(c.example) {
				return fmt.Errorf("%v in %+v does not do, or %v is smaller", c.example, f, members(set))
			}
		}
	}
	return nil
}

func (d definition) checkList(found *result.Coalitions) error {
	var winning, minimal int64
	var want []uint
	for set, wins := range d.wins {
		if !wins {
			continue
		}
		winning++
		if !slices.ContainsFunc(members(set), func(voter int) bool { return d.wins[set&^(1<<voter)] }) {
			minimal++
			if setOf(found.With)&^set == 0 && setOf(found.Without)&set == 0 {
				want = append(want, set)
			}
		}
	}
	if found.Winning.Int64() != winning || found.MinimalWinning.Int64() != minimal {
		return fmt.Errorf("counted %v and %v; want %d and %d", found.Winning, found.MinimalWinning, winning, minimal)
	}
	var got []uint
	for _, c := range found.Listed {
		got = append(got, setOf(c.Members))
		if c.Weight.Cmp(d.weight[setOf(c.Members)]) != 0 || found.Quota != nil && c.Weight.Cmp(*found.Quota) < 0 {
			return fmt.Errorf("%v weighs %v, under a quota of %v", c, d.weight[setOf(c.Members)], found.Quota)
		}
	}
	inOrder := slices.IsSortedFunc(got, func(a, b uint) int {
		return cmp.Or(bits.OnesCount(a)-bits.OnesCount(b), d.weight[a].Cmp(d.weight[b]))
	})
	if !inOrder || !found.Complete || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		return fmt.Errorf("listed %b; want %b, in order", got, want)
	}
	return nil
}

func TestAgainstEnumeration(t *testing.T) {
	var checked int
	var seen model.Traits
	for seed := range 400 {
		random := testgame.Seeded(seed)
		source := randomGame(random)
		g, err := model.Compile(source)
		if err != nil {
			continue
		}
		d, options := define(source, g), Options{Top: math.MaxInt}
		for _, voter := range members(d.all) {
			switch random.IntN(16) {
			case 0:
				options.With = append(options.With, voter)
			case 1:
				options.Without = append(options.Without, voter)
			}
		}
		found, err := Find(t.Context(), source, options)
		if (err == nil) != d.wins[d.all] || (Fewest(g) == nil) == d.wins[d.all] {
			t.Fatalf("seed %d: %v, though all together win: %v", seed, err, d.wins[d.all])
		}
		if err != nil {
			continue
		}
		if err := errors.Join(d.checkFewest(&found.Fewest), d.checkFewest(Fewest(g)), d.checkList(found)); err != nil {
			t.Fatalf("seed %d, %v on %v: %v", seed, source.Rule, source.Weights, err)
		}
		options.Top = 1 + random.IntN(5)
		first := testgame.Must(Find(t.Context(), source, options))
		if !reflect.DeepEqual(first.Listed, found.Listed[:min(options.Top, len(found.Listed))]) || first.HasMore != (len(found.Listed) > options.Top) {
			t.Fatalf("seed %d: the first %d are %v, of %v", seed, options.Top, first.Listed, found.Listed)
		}
		checked, seen = checked+1, seen|g.Traits()
	}
	if want := model.Delegation | model.SplitFollowers | model.SeveralColumns | model.Refusals; checked < 300 || seen&want != want {
		t.Errorf("checked only %d games, with %s", checked, seen)
	}
}

func TestEqualVotersAreCountedByBinomials(t *testing.T) {
	found := testgame.Must(Find(t.Context(), &game.Game{Weights: slices.Repeat(game.Whole(1), 201)}, Options{}))
	if found.Winning.Cmp(new(big.Int).Lsh(one, 200)) != 0 || found.MinimalWinning.Cmp(new(big.Int).Binomial(201, 101)) != 0 {
		t.Errorf("counted %v and %v", found.Winning, found.MinimalWinning)
	}
	if len(found.Listed) != DefaultTop || !found.HasMore || found.Warnings != nil {
		t.Errorf("listed %d, with %q", len(found.Listed), found.Warnings)
	}
}

func TestASearchCutShortListsOnlyWhatIsSure(t *testing.T) {
	g := testgame.Compiled(&game.Game{Weights: game.Whole(40, 31, 23, 19, 17, 13, 11, 7, 5, 3)})
	p := playersOf(g, g.Rule.Columns)
	first := func(steps int) []set {
		return p.newSearch(p.passing(true), nil, p.order, 0, &budget{t.Context(), steps}).first(1000)
	}
	whole, lengths := first(searchSteps), map[int]bool{}
	for steps := 0; steps < 1000; steps += 10 {
		some := first(steps)
		lengths[len(some)] = true
		if some != nil && !reflect.DeepEqual(some, whole[:len(some)]) {
			t.Fatalf("%d steps give %v, which is not the start of %v", steps, some, whole)
		}
	}
	if len(lengths) < 3 {
		t.Errorf("the lists had only the lengths %v", lengths)
	}
}

func TestRefusals(t *testing.T) {
	three := game.Whole(1, 1, 1)
	for want, c := range map[string]struct {
		g       game.Game
		options Options
	}{
		"function":    {g: game.Game{Weights: three, Accept: func([]game.Vote) bool { return true }}},
		"assumed":     {g: game.Game{Weights: three, Assume: map[int]game.Vote{0: game.Yes}}},
		"no voter 3":  {game.Game{Weights: three}, Options{Without: []int{3}}},
		"both with":   {game.Game{Weights: three}, Options{With: []int{1}, Without: []int{1}}},
		"be negative": {game.Game{Weights: three}, Options{Top: -1}},
	} {
		if _, err := Find(t.Context(), &c.g, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, &game.Game{Weights: three}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
}
