package page_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

func measured(t *testing.T, g *game.Game, options measure.Options) report.Power {
	t.Helper()
	result, err := measure.Run(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return report.Power{Game: g, Result: result}
}

func written(t *testing.T, p report.Power) string {
	t.Helper()
	var page strings.Builder
	if err := document.Power(p).WriteHTML(&page, 0); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

var tags = regexp.MustCompile(`<[^>]*>`)

func TestFindings(t *testing.T) {
	sampled := measure.Options{Method: result.Sample, Estimator: measure.Count, Samples: 500, Seed: 1}
	equal := func(voters int) []game.Weight { return slices.Repeat(game.Whole(1), voters) }
	quota := func(text string) game.Rule { return testgame.Must(game.Quota(text)) }
	for name, test := range map[string]struct {
		game    game.Game
		options measure.Options
		want    []string
	}{
		"the Council of 1958": {
			game: game.Game{Weights: game.Whole(4, 4, 4, 2, 2, 1), IDs: strings.Fields("France Germany Italy Belgium Netherlands Luxembourg"), Rule: quota("12")},
			want: []string{
				"France, Germany and Italy are the strongest, each with 23.8% of the power.",
				"Belgium has more say than weight: 14.3% of the power from 11.8% of the weight.",
				"Luxembourg has no power at all",
			},
		},
		"a dictator": {
			game: game.Game{Weights: game.Whole(1, 6, 1)},
			want: []string{"Voter 2 is the strongest, with 100% of the power and 75% of the weight.", "Voter 1 and Voter 3 have no power at all", "more concentrated"},
		},
		"equals":       {game: game.Game{Weights: equal(7)}, want: []string{"All 7 voters have the same power.", "about as evenly"}},
		"noise":        {game: game.Game{Weights: equal(7)}, options: sampled, want: []string{"cannot tell any of the 7 voters", "too wide"}},
		"nothing seen": {game: game.Game{Weights: equal(60), Rule: quota("1")}, options: sampled, want: []string{"could not tell any voter’s power from zero"}},
	} {
		t.Run(name, func(t *testing.T) {
			text := tags.ReplaceAllString(written(t, measured(t, &test.game, test.options)), "")
			for _, want := range test.want {
				if !strings.Contains(text, want) {
					p := measured(t, &test.game, test.options)
					t.Errorf("%q is not among %q", want, page.PowerSummary(p, 0).Findings)
				}
			}
		})
	}
}

// manyVoters is an invented result whose weights and powers are scattered over many decades.
func manyVoters(voters int) report.Power {
	random := testgame.Seeded(1)
	p := report.Power{Game: &game.Game{}, Result: &result.Result{Method: result.Exact, PowerMethod: result.Exact}}
	for range voters {
		power := 1 / float64(1+random.Uint64N(1<<random.IntN(30)))
		p.Game.Weights = append(p.Game.Weights, game.Whole(random.Uint64N(1<<random.IntN(40)))...)
		p.Result.Voters = append(p.Result.Voters, result.Voter{Power: testgame.Between(power, power, power), Share: power / float64(voters)})
	}
	return p
}

func TestLargeReportStaysSmall(t *testing.T) {
	page := written(t, manyVoters(50_000))
	if len(page) > 1<<20 {
		t.Errorf("the report has %d bytes", len(page))
	}
	if want := "2,000 strongest of 50,000 voters"; !strings.Contains(page, want) {
		t.Errorf("the report does not say %q", want)
	}
}

func TestWarningsAreShownAsText(t *testing.T) {
	p := manyVoters(3)
	p.Result.Partial, p.Result.Warnings = true, []string{"take <more> samples"}
	page := written(t, p)
	for _, want := range []string{"take &lt;more&gt; samples", "interrupted"} {
		if !strings.Contains(page, want) {
			t.Errorf("the report does not say %q", want)
		}
	}
}

func BenchmarkReportOfAMillion(b *testing.B) {
	p := manyVoters(1_000_000)
	for b.Loop() {
		if _, err := document.Power(p).HTML(0); err != nil {
			b.Fatal(err)
		}
	}
}
