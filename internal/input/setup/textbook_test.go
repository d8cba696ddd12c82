package setup

import (
	"strings"
	"testing"
)

func TestTextbookGames(t *testing.T) {
	for text, want := range map[string]string{
		"[51: 50, 49, 1]": "yes >= 51: 1=50 2=49 3=1",
		"(3; 2, 2x1)":     "yes >= 3: 1=2 2=1 3=1",
		"[2/3: 1,1,1]":    "yes >= 2/3 of total: 1=1 2=1 3=1",
		"[60%: 2,1]":      "yes >= 60% of total: 1=2 2=1",
		"1: 1 1":          "yes >= 1: 1=1 2=1",
		"[0.5:0.5,0.25]":  "yes >= 0.5: 1=0.5 2=0.25",
	} {
		l, err := load(Spec{Weights: text}, "")
		if err != nil {
			t.Fatal(err)
		}
		if got := l.Game.Rule.String() + ": " + weightsOf(l.Game); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
	checkRefusals(t, []refusal{
		{Spec{Weights: "[3: 2, 1]", Quota: "2"}, "", "starts with the quota 3", "weights"},
		{Spec{Weights: "3;2;1"}, "", "not a number", "weights"},
	})
}

func TestTotalSettlesShortPercentages(t *testing.T) {
	l, err := load(Spec{Voters: "f", Total: "100"}, "a,40%\nb,19%\n")
	if err != nil || strings.Contains(strings.Join(l.Notes, "\n"), "add up to") {
		t.Errorf("got %v, %v", l, err)
	}
}
