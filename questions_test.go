package liquidpower_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// Unlike the edits of whatif, two games may differ in everything: order, system, chances and rule.
func TestCompareHoldsTheChangeBetweenUnrelatedGames(t *testing.T) {
	for seed := range 16 {
		random := testgame.Seeded(seed)
		before, after := testgame.Varied(random), testgame.Varied(random)
		if len(after.Weights) > len(before.Weights) {
			before, after = after, before
		}
		origin := random.Perm(len(before.Weights))[:len(after.Weights)]
		after.IDs = nil
		for _, was := range origin {
			after.IDs = append(after.IDs, before.ID(was))
		}
		then, now := testgame.Enumerate(testgame.Compiled(before)), testgame.Enumerate(testgame.Compiled(after))
		for _, options := range []liquidpower.Options{{}, {Method: liquidpower.Sample, Samples: 2000, Confidence: 0.99999}} {
			compared, err := liquidpower.Compare(t.Context(), before, after, options)
			if err != nil {
				t.Errorf("seed %d: %v", seed, err)
				continue
			}
			for voter, change := range compared.Change {
				if truth := now.Power[voter] - then.Power[origin[voter]]; !within(change.Low, truth, change.High) {
					t.Errorf("seed %d, %s: voter %d changes by %v, not %+v", seed, compared.After.Engine, voter, truth, change)
				}
			}
		}
	}
}

func TestCompareSharesItsRandomNumbers(t *testing.T) {
	before := game.Game{Weights: slices.Repeat(game.Whole(1), 40), Network: testgame.Must(network.Gnp(40, 0.1, 1))}
	after := before
	after.OwnChance = map[int]float64{0: 0.6}
	compared := testgame.Must(liquidpower.Compare(t.Context(), &before, &after, liquidpower.Options{Samples: 2000}))
	if change, power := compared.Change[9], compared.After.Voters[9]; change.High-change.Low > (power.High-power.Low)/2 {
		t.Errorf("the change %+v is hardly tighter than the power %+v", change, power)
	}
}

func TestSweepMeasuresTheGamesThatItNames(t *testing.T) {
	g := &game.Game{Weights: game.Whole(3, 2, 2, 1, 1), Abstain: 0.3}
	plan := liquidpower.Plan{Vary: []string{"quorum=1/3,0.9", "p=0.2,0.8"}, Rule: "yes > no and cast >= quorum of total", Network: "gnp:seed=4"}
	points := testgame.Must(liquidpower.Sweep(t.Context(), g, plan, liquidpower.Options{}))
	if len(points) != 4 || g.Network != nil || g.Rule != (game.Rule{}) {
		t.Fatalf("got %d points, and left the game as %+v", len(points), g)
	}
	for i, point := range points {
		same, chance := *g, []float64{0.2, 0.8}[i%2]
		same.Rule = testgame.Must(game.ParseRule(fmt.Sprintf("yes > no and cast >= %s of total", []string{"1/3", "0.9"}[i/2])))
		same.Network = testgame.Must(network.Gnp(5, chance, 4))
		if want := measure(t, &same, liquidpower.Options{}); point.Values[1].FloatString(1) != fmt.Sprint(chance) || !slices.Equal(point.Result.Voters, want.Voters) {
			t.Errorf("at %v got %v, want %v", point.Values, point.Result.Voters, want.Voters)
		}
	}
}

func TestSweepKeepsFinishedPoints(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := liquidpower.Options{Method: liquidpower.Sample, Samples: 1000, Threads: 1, Progress: func(done float64) {
		if done > 0.5 {
			cancel()
		}
	}}
	points, err := liquidpower.Sweep(ctx, &game.Game{Weights: game.Whole(3, 2, 2)}, liquidpower.Plan{Vary: []string{"lean=0.1:0.9:0.1"}}, options)
	if !errors.Is(err, context.Canceled) || len(points) == 0 || len(points) == 9 {
		t.Errorf("got %d points and %v", len(points), err)
	}
}

func TestDesignHasTheMissThatItStates(t *testing.T) {
	g := &game.Game{Weights: game.Whole(9, 7, 4, 4, 3, 1)}
	design := testgame.Must(liquidpower.FindDesign(t.Context(), g, liquidpower.Goal{FreeQuota: true, Sum: 50}, liquidpower.Options{}))
	miss := 0.0
	for i, voter := range measure(t, &game.Game{Weights: design.Weights, Rule: design.Rule}, liquidpower.Options{}).Voters {
		miss = max(miss, math.Abs(voter.Share/(g.Weights[i].Float64()/28)-1))
		if share := design.Shares[i]; !within(share.Low, voter.Share, share.High) {
			t.Errorf("voter %d has the share %v, not %v", i, voter.Share, share)
		}
	}
	if !within(design.Miss, miss, design.Miss) {
		t.Errorf("the miss is %v, not %v", miss, design.Miss)
	}
}

func checkReadsBack[T any](t *testing.T, answer T) {
	t.Helper()
	var back T
	text := testgame.Must(json.Marshal(answer))
	if err := json.Unmarshal(text, &back); err != nil || !reflect.DeepEqual(back, answer) {
		t.Errorf("%s is read as %+v, %v", text, back, err)
	}
}

func TestAnswersReadBackFromJSON(t *testing.T) {
	g := &game.Game{Weights: game.Whole(4, 3, 2, 1)}
	checkReadsBack(t, measure(t, g, liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Shapley}}))
	checkReadsBack(t, testgame.Must(liquidpower.FindCoalitions(t.Context(), g, liquidpower.Listing{})))
	checkReadsBack(t, testgame.Must(liquidpower.FindDesign(t.Context(), g, liquidpower.Goal{Sum: 20}, liquidpower.Options{})))
	checkReadsBack(t, testgame.Must(liquidpower.ReadHistory(t.Context(), liquidpower.Source{Ballots: "examples/dao/history.csv"})))
}

func TestSweepKeepsItsValuesExact(t *testing.T) {
	plan := liquidpower.Plan{Vary: []string{"quota=1000000000000000001,2/3"}}
	points := testgame.Must(liquidpower.Sweep(t.Context(), &game.Game{Weights: game.Whole(1e18, 1)}, plan, liquidpower.Options{}))
	if got := points[0].Values[0].RatString() + " " + points[1].Values[0].RatString(); got != "1000000000000000001 2/3" {
		t.Errorf("got %s", got)
	}
}

func TestDegreesAndTheDefaultNumberOfSuggestions(t *testing.T) {
	arcs := testgame.Must(network.New(3, []network.Arc{{From: 1, To: 0}}))
	g := &game.Game{Weights: game.Whole(1, 1, 1), Network: arcs}
	advice := testgame.Must(liquidpower.Suggest(t.Context(), g, 0, 0, liquidpower.Options{}))
	if want := testgame.Must(liquidpower.Suggest(t.Context(), g, 0, 10, liquidpower.Options{})); !slices.Equal(advice.Arcs, want.Arcs) {
		t.Errorf("got %v, want %v", advice.Arcs, want.Arcs)
	}
	if v := advice.Before.Voters; [4]int{v[0].InDegree, v[0].OutDegree, v[1].InDegree, v[1].OutDegree} != [4]int{1, 0, 0, 1} {
		t.Errorf("got %+v", v)
	}
}

func TestQuestionsThatCannotBeAsked(t *testing.T) {
	ctx, g, options := t.Context(), &game.Game{Weights: game.Whole(2, 1)}, liquidpower.Options{}
	for want, errs := range map[string][]error{
		"the game is nil": {
			errorOf(liquidpower.Measure(ctx, nil, options)),
			errorOf(liquidpower.Compare(ctx, g, nil, options)),
			errorOf(liquidpower.Sweep(ctx, nil, liquidpower.Plan{Vary: []string{"quota=2"}}, options)),
			errorOf(liquidpower.Suggest(ctx, nil, 0, 1, options)),
			errorOf(liquidpower.FindCoalitions(ctx, nil, liquidpower.Listing{})),
			errorOf(liquidpower.FindDesign(ctx, nil, liquidpower.Goal{}, options)),
		},
	} {
		for i, err := range errs {
			if _, ok := errors.AsType[*liquidpower.Error](err); !ok || !strings.Contains(err.Error(), want) {
				t.Errorf("call %d: got %v, want %q", i, err, want)
			}
		}
	}
}

func TestReadGivesNames(t *testing.T) {
	open := func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("voter,shown,weight\na,Ada,1\n")), nil
	}
	read := testgame.Must(liquidpower.Read(t.Context(), liquidpower.Source{Voters: "voters", NameColumn: "shown", Open: open}))
	if read.Names["a"] != "Ada" {
		t.Errorf("got %v", read.Names)
	}
}
