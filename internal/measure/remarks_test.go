package measure

import (
	"math"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestNotesSayWhyAnOutcomeIsAlmostCertain(t *testing.T) {
	cyclic := testgame.Must(network.Complete(200))
	for _, c := range []struct {
		rule string
		g    game.Game
		want string
	}{
		{"yes > no and cast >= 20% of total", game.Game{Abstain: 0.95}, `almost never passes: the expected turnout is 5% of the total, and the rule has "cast >= 20% of total"`},
		{"yes >= 80", game.Game{Abstain: 0.5, Total: game.Whole(400)[0]}, `yes vote is 12.5% of the total, and the rule has "yes >= 80", which is 20%`},
		{"yes > 2/3 of cast", game.Game{}, "the expected yes vote is 50% of the expected turnout"},
		{"yes > 3/4 of total", game.Game{Network: cyclic, Delegate: game.SameChance(0.2)}, "the expected yes vote is at most 50% of the total"},
		{"yes > 1/4 of total", game.Game{}, "almost always passes: the expected yes vote is 50%"},
		{"yes + abstain > 1/2 of total", game.Game{}, "a priori nobody casts a ballot that says abstain"},
		{"yes > no", game.Game{}, ""},
	} {
		c.g.Weights, c.g.Rule = equalVoters(200), testgame.Must(game.ParseRule(c.rule))
		found := testgame.Must(Run(t.Context(), &c.g, Options{}))
		if got := strings.Join(found.Notes, "\n"); !strings.Contains(got, c.want) || (got == "") != (c.want == "") || len(found.Warnings) > 0 {
			t.Errorf("%s: got the notes %q and the warnings %q, want %q", c.rule, got, found.Warnings, c.want)
		}
	}
}

func TestExpectedVotesAreRightOrUpperBounds(t *testing.T) {
	for seed := range 400 {
		g := testgame.Compiled(testgame.Varied(testgame.Seeded(seed)))
		if g.Rule == nil {
			continue
		}
		got, want := g.Expected()[0], testgame.Enumerate(g).YesWeight
		if tolerance := 1e-9 * float64(g.Rule.Columns[0].UnitTotal); got.Yes < want-tolerance || !got.AtMost && math.Abs(got.Yes-want) > tolerance {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
	}
}
