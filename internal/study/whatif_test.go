package study

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

func arcs(ends ...int) (list []network.Arc) {
	for pair := range slices.Chunk(ends, 2) {
		list = append(list, network.Arc{From: pair[0], To: pair[1]})
	}
	return list
}

func connected(voters int, ends ...int) *network.Network {
	return testgame.Must(network.New(voters, arcs(ends...)))
}

func equalWeights(voters int) []game.Weight { return slices.Repeat(game.Whole(1), voters) }

func byDefinition(g *game.Game) []float64 { return testgame.Enumerate(testgame.Compiled(g)).Power }

func expectRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if fault, ok := errors.AsType[*problem.Error](err); !ok || !strings.Contains(fault.Cause, words) || fault.Cure == "" {
		t.Errorf("got %v, want a refusal with a cure that says %q", err, words)
	}
}

func TestWhatIfMatchesTheGameWrittenOut(t *testing.T) {
	rule := testgame.Must(game.ParseRule("yes > 1/2 of cast and yes(seats) >= 3"))
	before := &game.Game{
		Weights: game.Whole(4, 3, 2, 2, 1), Columns: map[string][]game.Weight{"seats": game.Whole(1, 2, 3, 1, 2)}, Rule: rule,
		Network: connected(5, 0, 1, 1, 2, 2, 0, 2, 3, 3, 1, 4, 3), OwnChance: map[int]float64{1: 0.1, 4: 0.9},
	}
	after := &game.Game{
		Weights: game.Whole(4, 2, 5, 1), Columns: map[string][]game.Weight{"seats": game.Whole(1, 3, 1, 2)}, Rule: rule,
		Network: connected(4, 1, 2, 3, 2, 0, 3), OwnChance: map[int]float64{3: 0.9},
	}
	edits := Edits{AddArcs: arcs(0, 4), RemoveArcs: arcs(2, 0), SetWeights: []result.NewWeight{{Voter: 3, Weight: game.Whole(5)[0]}}, RemoveVoters: []int{1}}
	had, has := byDefinition(before), slices.Insert(byDefinition(after), 1, 0)

	for method, tolerance := range map[measure.Method]float64{measure.Exact: 1e-12, measure.Sample: 0.01} {
		effect := testgame.Must(WhatIf(t.Context(), before, edits, measure.Options{Method: method, Samples: 60_000}))
		for voter, shift := range effect.Voters {
			worst := max(math.Abs(effect.Before.Voters[voter].Power.Nearest().Value-had[voter]), math.Abs(effect.PowerAfter(voter).Nearest().Value-has[voter]), math.Abs(shift.Change.Nearest().Value-has[voter]+had[voter]))
			if worst > tolerance || shift.Removed != (voter == 1) {
				t.Errorf("%s: voter %d has %+v, want %v and then %v", method, voter, shift, had[voter], has[voter])
			}
		}
		if want := []string{"1", "3", "4", "5"}; !slices.Equal(effect.Edited.IDs, want) {
			t.Errorf("the voters left are %v, want %v", effect.Edited.IDs, want)
		}
	}
	if !slices.Equal(byDefinition(before), had) {
		t.Error("the edits changed the game that they were given")
	}
}

func TestASmallSampledChangeHasATightInterval(t *testing.T) {
	g := &game.Game{Weights: equalWeights(60), Network: testgame.Network(testgame.Seeded(1), 60, 6)}
	from, to := 0, 1
	for model.GraphOf(g).HasArc(from, to) {
		to++
	}
	effect := testgame.Must(WhatIf(t.Context(), g, Edits{AddArcs: arcs(from, to)}, measure.Options{Method: measure.Sample, Estimator: measure.Count, Samples: 5000}))
	var changes, powers float64
	for voter, shift := range effect.Voters {
		changes += shift.Change.Nearest().High - shift.Change.Nearest().Low
		powers += effect.Before.Voters[voter].Power.Nearest().High - effect.Before.Voters[voter].Power.Nearest().Low
	}
	// Independent samples would make the changes wider than the powers.
	if changes > powers*0.75 {
		t.Errorf("the changes' intervals sum to %v, and the powers' to %v", changes, powers)
	}
	if own := effect.Voters[from].Change; !result.Unclear(own) && own.Value.Fraction != 0 {
		t.Errorf("a voter's own arc changed their power by %+v", own)
	}
}

func TestEditsKeepImplicitNetworksImplicit(t *testing.T) {
	const voters = 100_000
	for shape, implicit := range map[graph.Shape]*network.Network{
		graph.Complete: testgame.Must(network.Complete(voters)),
		graph.Proxy:    testgame.Must(network.Proxy(voters, testgame.Seeded(1).Perm(1000))),
	} {
		g := &game.Game{Weights: equalWeights(voters), Network: implicit}
		after, _, err := Edits{RemoveVoters: []int{0}}.apply(g)
		if err != nil {
			t.Fatal(err)
		}
		if edited := model.GraphOf(after); edited.Shape() != shape || edited.OutDegree(voters-2) != model.GraphOf(g).OutDegree(voters-1)-1 {
			t.Errorf("shape %d became %d, with out-degree %d", shape, edited.Shape(), edited.OutDegree(voters-2))
		}
		_, _, err = Edits{RemoveArcs: arcs(5000, 1)}.apply(g)
		expectRefusal(t, err, "past the limit of 50000000")
	}
}

func TestSenselessEditsAreRefused(t *testing.T) {
	g := &game.Game{Weights: game.Whole(2, 1, 0), Network: connected(3, 0, 1), Rule: testgame.Must(game.Quota("2"))}
	one := game.Whole(1)[0]
	for words, edits := range map[string]Edits{
		"no edit":                         {},
		"cannot delegate to themselves":   {AddArcs: arcs(1, 1)},
		"already in the network":          {AddArcs: arcs(0, 1)},
		"given twice":                     {AddArcs: arcs(1, 2, 1, 2)},
		`"3" is not in the network`:       {RemoveArcs: arcs(0, 2)},
		"but the arc back is":             {RemoveArcs: arcs(1, 0)},
		"touches a removed voter":         {AddArcs: arcs(1, 2), RemoveVoters: []int{2}},
		"removed twice":                   {RemoveVoters: []int{2, 2}},
		"remove every voter":              {RemoveVoters: []int{0, 1, 2}},
		"both removed and given a weight": {RemoveVoters: []int{2}, SetWeights: []result.NewWeight{{Voter: 2, Weight: one}}},
		"given a weight twice":            {SetWeights: []result.NewWeight{{Voter: 2, Weight: one}, {Voter: 2, Weight: one}}},
		"after the edits, every weight":   {RemoveVoters: []int{0, 1}},
		"never":                           {RemoveVoters: []int{0}},
	} {
		_, err := WhatIf(t.Context(), g, edits, measure.Options{})
		expectRefusal(t, err, words)
	}
}

func TestIDsMayHoldSeparators(t *testing.T) {
	ids := []string{"a", "b", "c", "a,b", "b,c", "Korea, South", "x=y"}
	find := func(id string) (int, error) {
		if voter := slices.Index(ids, id); voter >= 0 {
			return voter, nil
		}
		return 0, problem.New("%q is not a voter", id).Hint("check it")
	}
	edits, err := EditText{
		AddArc:    []string{"a,b", "a, c", "Korea, South,x=y", "c,Korea, South", `"a,b",c`, `a, "b,c"`},
		SetWeight: []string{"x=y=2.5"}, RemoveVoter: []string{"a,b"},
	}.Resolve(find)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(arcs(0, 1, 0, 2, 5, 6, 2, 5, 3, 2, 0, 4), edits.AddArcs); diff != "" {
		t.Error(diff)
	}
	if set := edits.SetWeights[0]; set.Voter != 6 || set.Weight.String() != "2.5" || edits.RemoveVoters[0] != 3 {
		t.Errorf("got %+v", edits)
	}
	for words, text := range map[string]EditText{
		"more than one pair":       {AddArc: []string{"a,b,c"}},
		`"z" is not a voter`:       {RemoveArc: []string{"a,z"}},
		"does not name two voters": {AddArc: []string{"a"}},
		"gives no weight":          {SetWeight: []string{"a"}},
		"negative":                 {SetWeight: []string{"a=-1"}},
	} {
		_, err := text.Resolve(find)
		expectRefusal(t, err, words)
	}
}

func TestAChangeOfTinyPowersIsKept(t *testing.T) {
	// Under unanimity each of n voters has the power 2^(1-n), so losing one voter doubles it.
	const voters = 3000
	g := &game.Game{Weights: equalWeights(voters), Rule: testgame.Must(game.Quota("1"))}
	effect := testgame.Must(WhatIf(t.Context(), g, Edits{RemoveVoters: []int{0}}, measure.Options{}))
	for voter, want := range []float64{-1, 1} {
		if got := effect.Voters[voter].Change.Value.Scaled(1 - voters); math.Abs(got-want) > 1e-9 {
			t.Errorf("voter %d changes by %v times their power, want %v", voter, got, want)
		}
	}
}
