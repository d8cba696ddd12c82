package measure

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// successByCounting finds the indices that follow from the power by visiting every election.
func successByCounting(source *game.Game) map[index.Name][]float64 {
	g := testgame.Compiled(source)
	accepts, votes := testgame.Decider(g), make([]game.Vote, g.Size)
	holding, agreeing, winning, all := make([]float64, g.Size), make([]float64, g.Size), 0.0, math.Ldexp(1, g.Size)
	for coalition := range 1 << g.Size {
		for voter := range votes {
			votes[voter] = [...]game.Vote{game.No, game.Yes}[coalition>>voter&1]
		}
		outcome := game.No
		if accepts(votes) {
			outcome, winning = game.Yes, winning+1
		}
		for voter, vote := range votes {
			if vote == outcome {
				agreeing[voter]++
				holding[voter] += float64(coalition >> voter & 1)
			}
		}
	}
	over := func(counts []float64, whole float64) []float64 {
		return floats.ScaleTo(make([]float64, g.Size), 1/whole, counts)
	}
	return map[index.Name][]float64{
		index.Banzhaf: testgame.Enumerate(g).Power, index.Rae: over(agreeing, all), index.Nevison: over(holding, all/2),
		index.Inclusiveness: over(holding, winning), index.PublicHelp: over(holding, floats.Sum(holding)),
	}
}

func TestIndicesOfSuccessMatchTheirDefinitions(t *testing.T) {
	// Under a governor the engines can usually do without those who weigh nothing.
	sources := []*game.Game{{Weights: game.Whole(3, 0, 2, 2, 0), System: game.Governor, Undelegated: game.UndelegatedVotes}}
	for seed := range 30 {
		source := testgame.Random(testgame.Seeded(seed), 6)
		source.Network, source.OwnChance, source.Abstain = nil, nil, 0
		sources = append(sources, source)
	}
	for at, source := range sources {
		want := successByCounting(source)
		for _, method := range []Method{Exact, Sample} {
			options := Options{Method: method, Samples: 2000, Confidence: 1 - 1e-7, Seed: uint64(at),
				Indices: []index.Name{index.Banzhaf, index.Rae, index.Inclusiveness, index.Nevison, index.PublicHelp}}
			for _, column := range testgame.Must(Run(t.Context(), source, options)).Indices {
				for voter, truth := range want[column.Index] {
					if e := column.Values[voter].Nearest(); e.Low > truth*(1+1e-12) || e.High < truth*(1-1e-12) || method == Exact && e.Low != e.High {
						t.Errorf("game %d, %s, %s of voter %d: got %v, want %v", at, method, column.Index, voter, e, truth)
					}
				}
			}
		}
	}
}

func TestSampledIndicesHoldTheWeakestVoterAndIgnoreThreads(t *testing.T) {
	source := &game.Game{Weights: game.Whole(1, 900, 700, 410, 330, 250, 170, 90, 61, 42, 23, 14, 9, 5), Rule: testgame.Must(game.Quota("0.6"))}
	source.Blocs = slices.Repeat([]string{"a", "b", "", "c", "a", "", "d"}, 2)
	options := Options{Indices: []index.Name{index.Owen, index.BanzhafOwen, index.CoalitionalBanzhaf, index.PublicHelpXi}, Threads: 1}
	truth := testgame.Must(Run(t.Context(), source, options)).Indices
	options.Method, options.Estimator, options.Samples = Sample, Count, 600
	// If 5% miss, then over 12 of 100 do so once in 700 times.
	const runs, mostMisses = 100, 12
	misses := map[index.Name]int{}
	var last *Result
	for seed := range uint64(runs) {
		options.Seed = seed
		last = testgame.Must(Run(t.Context(), source, options))
		for i, column := range last.Indices {
			if got, want := column.Values[0], truth[i].Values[0].Value; want.Less(got.Low) || got.High.Less(want) {
				misses[column.Index]++
			}
		}
	}
	options.Threads = 3
	for i, column := range testgame.Must(Run(t.Context(), source, options)).Indices {
		if truth[i].Values[0].Value.Fraction == 0 || misses[column.Index] > mostMisses {
			t.Errorf("%s: %d of %d intervals miss %v", column.Index, misses[column.Index], runs, truth[i].Values[0].Value.Float64())
		}
		if !slices.Equal(column.Values, last.Indices[i].Values) {
			t.Errorf("%s depends on the threads", column.Index)
		}
	}
}

func TestIndicesOutOfReachSayWhy(t *testing.T) {
	var tokens []uint64
	for voter := range uint64(60) {
		tokens = append(tokens, 1<<50+voter*voter)
	}
	small := game.Whole(3, 2, 2, 1)
	for _, c := range []struct {
		source game.Game
		name   index.Name
		method Method
		want   string
	}{
		{game.Game{Weights: small}, index.Owen, Auto, "this game has none"},
		{game.Game{Weights: small, Abstain: 0.1}, index.Rae, Auto, "delegate or abstain"},
		{game.Game{Weights: small, Apart: [][2]int{{0, 1}}}, index.Shift, Auto, "will not act together"},
		{game.Game{Weights: small}, index.Felsenthal, Sample, "can only be computed exactly"},
		{game.Game{Weights: game.Whole(tokens...)}, index.Shift, Auto, "too many digits"},
	} {
		_, err := Run(t.Context(), &c.source, Options{Indices: []index.Name{c.name}, Method: c.method})
		if fault, refused := errors.AsType[*problem.Error](err); !refused || !strings.Contains(fault.Cause, c.want) {
			t.Errorf("%s: got %v, want a refusal with %q", c.name, err, c.want)
		}
	}
}

func TestBlocsThatNoIndexReadsAreNoted(t *testing.T) {
	source := &game.Game{Weights: game.Whole(3, 2, 2), Blocs: []string{"a", "a", ""}}
	for name, notes := range map[index.Name]int{index.Shapley: 1, index.Owen: 0} {
		if got := testgame.Must(Run(t.Context(), source, Options{Indices: []index.Name{name}})).Notes; len(got) != notes {
			t.Errorf("%s: got the notes %q, want %d", name, got, notes)
		}
	}
}
