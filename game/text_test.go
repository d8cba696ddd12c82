package game_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func checkReadsBack[T any](t *testing.T, value T) {
	t.Helper()
	var back T
	text := testgame.Must(json.Marshal(value))
	if err := json.Unmarshal(text, &back); err != nil || fmt.Sprint(back) != fmt.Sprint(value) {
		t.Errorf("%v is written as %s, and read as %v, %v", value, text, back, err)
	}
}

func TestJSONReadsBack(t *testing.T) {
	ballots := []game.Ballot{game.Direct(game.Yes), game.Direct(game.No), {}, game.Absent(), game.DelegateTo(0), game.DelegateTo(6), game.DelegateTo(5)}
	checkReadsBack(t, ballots)
	for seed := range 50 {
		random := testgame.Seeded(seed)
		g := game.Game{Weights: testgame.Weights(random, len(ballots), true)}
		checkReadsBack(t, testgame.AnyRule(random))
		checkReadsBack(t, game.Delegation{From: 1, To: game.Nobody, Share: g.Weights[0]})
		checkReadsBack(t, *testgame.Must(g.Tally(ballots)))
	}
	back := testgame.Must(game.Quota("2"))
	if err := back.UnmarshalText(testgame.Must(game.Rule{}.MarshalText())); err != nil || back != (game.Rule{}) {
		t.Errorf("the zero rule is read as %v, %v", back, err)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadInputIsAnError(t *testing.T) {
	g := game.Game{Weights: game.Whole(1, 2), IDs: []string{"a", "a"}}
	for i, err := range []error{
		errorOf(game.ParseWeight("-1")), errorOf(game.ParseRule("maybe")), errorOf(game.Quota("most")),
		new(game.Game).Validate(), errorOf(g.Tally(nil)), errorOf(g.Find("a")), errorOf(g.Find("b")),
		errorOf((&game.Game{Weights: g.Weights, IDs: []string{"a"}}).Find("a")),
		errorOf((&game.Game{Weights: g.Weights, Rule: testgame.Must(game.Quota("9"))}).Tally(make([]game.Ballot, 2))),
		json.Unmarshal([]byte(`"x"`), new(game.Weight)), json.Unmarshal([]byte(`"x"`), new(game.Rule)),
		json.Unmarshal([]byte(`"x"`), new(game.Ballot)), errorOf(json.Marshal(game.Direct(9))),
	} {
		if fault, ok := errors.AsType[*game.Error](err); !ok || fault.Cause == "" || fault.Cure == "" {
			t.Errorf("case %d gives %v", i, err)
		}
	}
}
