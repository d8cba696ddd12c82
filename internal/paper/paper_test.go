package paper

import (
	"bytes"
	"context"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/study"
)

var quick = sync.OnceValue(func() *Reproduction {
	e := effort{networks: fullEffort.networks, samples: 2500, everyQuota: 8, sizes: []int{20, 101}}
	return testgame.Must(reproduce(context.Background(), e, measure.Options{Seed: 1}))
})

func TestOurValuesAreThePublishedOnes(t *testing.T) {
	compared := 0
	for _, e := range quick().exhibits {
		compared += e.Compared
		if e.Agreeing != e.Compared {
			t.Errorf("%s: %s values agree", e.Name, e.Agreement())
		}
	}
	// Example 1, the tables, the three exact figures, two figures by rank and the scatter plots.
	if want := 17 + 15 + 9 + 44 + 30 + 94 + 2*600 + 6; compared != want {
		t.Errorf("compared %d values, want %d", compared, want)
	}
}

func TestAgreementTellsOtherGamesApart(t *testing.T) {
	wrong := completeByWeight
	wrong.sweeps = []sweep{{setup.Spec{Weights: "50x1,30x2,20x4", Network: "proxy:10"}, wrong.sweeps[0].voters}}
	if e := testgame.Must(wrong.redo(t.Context(), measure.Options{})).exhibit(measure.Exact); e.Agreeing > e.Compared/2 {
		t.Errorf("for another game, %s values agree", e.Agreement())
	}
	// The preferential networks that the paper's text describes.
	five := family{name: "preferential", spec: "preferential:m=5"}
	networks := testgame.Must(five.draw(t.Context(), effort{networks: 12, samples: 100}, measure.Options{}))
	c := testgame.Must(inDegreeByRank.redo(slices.Repeat([][]drawn{networks}, len(families))))
	c.series = slices.DeleteFunc(c.series, func(s series) bool { return s.name != five.name })
	if e := c.exhibit(measure.Sample); e.Agreeing > e.Compared/2 {
		t.Errorf("with five links, %s in-degrees agree", e.Agreement())
	}
}

func TestTheorem1FailsOnCycles(t *testing.T) {
	if got := quick().theorem; math.Abs(got.Power-3.0/8)+math.Abs(got.Positive-7.0/64)+math.Abs(got.Negative-7.0/64) > 1e-12 {
		t.Errorf("got %+v, want 3/8 and twice 7/64", got)
	}
}

func TestConjecture(t *testing.T) {
	c := quick().conjecture
	if exceptions := c.exceptions(); len(exceptions) > 0 {
		t.Errorf("power does not rise for %s", c.describe(exceptions[0]))
	}
	if got, want := distinctQuotas(5), []string{"1/2", "3/5", "2/3", "3/4", "4/5", "1"}; !slices.Equal(got, want) {
		t.Errorf("the quotas of 5 voters are %v, want %v", got, want)
	}
	// Three voters under a simple majority have the power (1 + d^2) / 2.
	three := c.trends[slices.IndexFunc(c.trends, func(t trend) bool { return t.voters == 3 })]
	for i, log := range three.logs {
		if d := c.chances.Values[i].Float64(); math.Abs(math.Pow(10, log)-(1+d*d)/2) > 1e-12 {
			t.Errorf("at chance %v, three voters have power %v", d, math.Pow(10, log))
		}
	}
}

func TestACounterexampleWouldBeReported(t *testing.T) {
	// The heaviest voter of Table 2 loses power at first.
	c := conjecture{chances: testgame.Must(study.ParseVariation("delegate=0,0.5,0.9"))}
	logs := testgame.Must(follow(t.Context(), setup.Spec{Weights: exampleWeights, Network: "complete"}, c.chances, measure.Options{}))
	c.trends = []trend{{13, "1/2", logs}, {2, "1", []float64{-1, -1, 0}}}
	if c.trends[0].verdict() != falls || c.trends[1].verdict() != undecided || !strings.HasPrefix(c.finding(), "In 2 of 2 games") {
		t.Errorf("the verdicts are %q and %q: %s", c.trends[0].verdict(), c.trends[1].verdict(), c.finding())
	}
}

func TestTheIndexLinksEveryFile(t *testing.T) {
	var written []string
	var content bytes.Buffer
	for _, file := range quick().Files() {
		content.Reset()
		if err := file.Write(&content); err != nil || content.Len() == 0 {
			t.Fatalf("%s has %d bytes: %v", file.Name, content.Len(), err)
		}
		written = append(written, file.Name)
	}
	linked := []string{IndexName}
	for _, match := range regexp.MustCompile(`href="([^"#:]+)"`).FindAllStringSubmatch(content.String(), -1) {
		linked = append(linked, match[1])
	}
	slices.Sort(linked)
	slices.Sort(written)
	if !slices.Equal(slices.Compact(linked), written) {
		t.Errorf("the index links %v, but the files are %v", linked, written)
	}
	for _, want := range []string{"0.363, 0.212, 0.128", "7.68", "0.5112 (0.511)"} {
		if !strings.Contains(content.String(), want) {
			t.Errorf("the index lacks %q", want)
		}
	}
}

func BenchmarkReproduce(b *testing.B) {
	for b.Loop() {
		testgame.Must(Reproduce(b.Context(), measure.Options{Seed: 1}))
	}
}
