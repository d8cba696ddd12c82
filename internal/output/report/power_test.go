package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// awkwardPower is a partial, sampled result whose names would trouble a careless writer.
func awkwardPower() report.Power {
	weights := game.Whole(3, 1200, 0, 0)
	weights[2] = testgame.Must(game.ParseWeight("1.000000000000000001"))
	return report.Power{
		Game:  &game.Game{IDs: []string{"=1+1", "東京", "\x1b[2J\u202e", "a \"b\",\n\\"}, Weights: weights},
		Words: result.Words{Network: "no delegation"},
		Result: &result.Result{
			Rule: "yes > 1/2 of cast", Method: result.Sample, PowerMethod: result.Sample, Engine: "count",
			Samples: 10000, Seed: math.MaxUint64, Confidence: 0.95, Partial: true, Accept: testgame.Between(0.49, 0.5, 0.51),
			Voters: []result.Voter{
				{Power: testgame.Between(0.192, 0.2, 0.208), Share: 0.25, ShareLow: 0.239, ShareHigh: 0.261},
				{Power: testgame.Between(0.59, 0.6, 0.61), Share: 0.75, ShareLow: 0.739, ShareHigh: 0.761},
				{Power: testgame.FromLogs(math.Inf(-1), -400, -399.5)},
				{Power: testgame.Between(0, 0, 0.00037), ShareHigh: 0.00047},
			},
			Indices: []result.IndexColumn{{Index: index.Shapley, Method: result.Exact, Engine: "convolution",
				Values: []model.Estimate{testgame.Exactly(0.25), testgame.Exactly(0.75), {}, {}}}},
			Concentration: result.Concentration{
				WeightGini: 0.748, PowerGini: 0.625, WeightTop1: 0.9967, PowerTop1: 0.75,
				WeightHHI: 0.9934, PowerHHI: 0.625, WeightEntropy: 0.032, PowerEntropy: 0.811,
			},
			Warnings: []string{"too few \x07 samples"},
		},
	}
}

func written(t *testing.T, write func(io.Writer) error) *bytes.Buffer {
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestPowerTable(t *testing.T) {
	got := written(t, func(w io.Writer) error { return document.Power(awkwardPower()).WriteTable(w, 3) }).String()
	const want = `Voters   4, of total weight 1,204.0000…
Network  no delegation
Rule     a proposal passes when the weight voting yes is more than half of the weight cast
Method   PARTIAL, interrupted before its goal; sampled (count estimator); shapley is exact
         (convolution engine); 10,000 samples, seed 18446744073709551615; each margin holds with 95%
         confidence
Passes   with chance 0.50 ± 0.01

#  voter                  weight   power           shapley  weight share  power share
1  東京           1,200           0.60    ±0.01       0.75      99.7%             75%  ████████████████████
2  =1+1               3           0.200   ±0.008      0.25       0.249%           25%  ██████▋
3  \x1b[2J\u202e      1.0000000…  1e-400  ±3e-400     0          0.0831%          ~0%
… and 1 more voter. See them with --all, --top N or --format csv.

Gini     0.748 for weight, about 0.62 for power
HHI      0.993 for weight, about 0.63 for power
Entropy  0.03 bits for weight, about 0.8 for power
Top 1    99.7% of the weight, about 75% of the power

Warning:  too few \a samples
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestPowerJSONReadsBack(t *testing.T) {
	p := awkwardPower()
	text := written(t, document.Power(p).WriteJSON).String()
	var got struct {
		Format   int
		Seed     uint64
		Partial  bool
		Warnings []string
		Methods  map[string]struct{ Method, Engine string }
		Voters   []map[string]any
	}
	if err := json.Unmarshal([]byte(text), &got); err != nil || safetext.Lines(text) != text {
		t.Fatalf("not plain JSON (%v):\n%q", err, text)
	}
	if got.Format != 1 || got.Seed != math.MaxUint64 || !got.Partial || !slices.Equal(got.Warnings, p.Result.Warnings) || got.Methods["shapley"].Method != "exact" {
		t.Errorf("got %+v", got)
	}
	want := []map[string]any{
		{"id": p.Game.IDs[2], "weight": "1.000000000000000001", "power": 0., "low": 0., "high": 0., "share": 0., "share_low": 0., "share_high": 0.,
			"log10_power": -400., "log10_low": nil, "log10_high": -399.5, "shapley": 0., "shapley_low": 0., "shapley_high": 0.},
		{"id": p.Game.IDs[3], "weight": "0", "power": 0., "low": 0., "high": 0.00037, "share": 0., "share_low": 0., "share_high": 0.00047,
			"shapley": 0., "shapley_low": 0., "shapley_high": 0.},
	}
	if diff := cmp.Diff(want, got.Voters[2:]); diff != "" {
		t.Error(diff)
	}
}

func TestPowerCSVStaysText(t *testing.T) {
	var got []string
	for _, row := range testgame.Must(csv.NewReader(written(t, document.Power(awkwardPower()).WriteCSV)).ReadAll()) {
		got = append(got, strings.Join(row, "|"))
	}
	want := []string{
		"id|weight|power|low|high|share|log10_power|log10_low|log10_high|shapley|shapley_low|shapley_high|share_low|share_high|partial",
		"'=1+1|3|0.2|0.192|0.208|0.25||||0.25|0.25|0.25|0.239|0.261|true",
		"東京|1200|0.6|0.59|0.61|0.75||||0.75|0.75|0.75|0.739|0.761|true",
		`\x1b[2J\u202e|1.000000000000000001|0|0|0|0|-400||-399.5|0|0|0|0|0|true`,
		"a \"b\",\n\\|0|0|0|0.00037|0||||0|0|0|0|0.00047|true",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAWorkbookKeepsNamesAndDigitsAndRows(t *testing.T) {
	p := awkwardPower()
	book := testgame.Must(excelize.OpenReader(written(t, func(w io.Writer) error { return report.WriteXLSXInSheets(p.Records(), w, "power", p.Facts(), 3) })))
	if formula := testgame.Must(book.GetCellFormula("power", "A2")); formula != "" {
		t.Errorf("a name became the formula %q", formula)
	}
	for cell, want := range map[[2]string]string{
		{"power", "A2"}: "=1+1", {"power", "B3"}: "1200", {"power", "B4"}: "1.000000000000000001", {"power", "C2"}: "0.2",
		{"power", "A5"}: "", {"power 2", "A1"}: "id", {"power 2", "A2"}: p.Game.IDs[3], {"about", "B3"}: "no delegation",
	} {
		if got := testgame.Must(book.GetCellValue(cell[0], cell[1])); got != want {
			t.Errorf("%v holds %q, want %q", cell, got, want)
		}
	}
}

func TestRankingIgnoresRounding(t *testing.T) {
	r := &result.Result{Voters: []result.Voter{{}, {Power: testgame.Exactly(0.25 - 1e-16)}, {Power: testgame.FromLogs(-500, -500, -500)}, {Power: testgame.Exactly(0.25)}, {Power: testgame.FromLogs(-400, -400, -400)}, {Power: testgame.Exactly(0.3)}}}
	p := report.Power{Game: &game.Game{Weights: game.Whole(1, 1, 1, 1, 1, 1)}, Result: r}
	if got, want := p.Standing().Ranking(), []int{5, 1, 3, 4, 2, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func manyVoters(voters int) report.Power {
	p, random := awkwardPower(), testgame.Seeded(1)
	p.Game = &game.Game{Weights: slices.Repeat(game.Whole(7), voters)}
	p.Result.Voters, p.Result.Indices = make([]result.Voter, voters), nil
	for i := range voters {
		power := random.Float64() / 100
		p.Result.Voters[i] = result.Voter{Power: testgame.Between(0.99*power, power, 1.01*power), Share: 200 * power / float64(voters)}
	}
	return p
}

func writers(p report.Power) map[string]func(io.Writer) error {
	return map[string]func(io.Writer) error{
		"table": func(w io.Writer) error { return document.Power(p).WriteTable(w, 0) }, "csv": document.Power(p).WriteCSV, "json": document.Power(p).WriteJSON, "xlsx": document.Power(p).WriteXLSX,
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	_, closed := io.Pipe()
	closed.Close()
	for name, write := range writers(manyVoters(1000)) {
		if err := write(closed); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}

func BenchmarkWriteAMillionVoters(b *testing.B) {
	for name, write := range writers(manyVoters(1_000_000)) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := write(io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestOnlyProvedZerosAreLeftOutOfAComparison(t *testing.T) {
	g := &game.Game{Weights: game.Whole(1, 1, 1), System: game.Snapshot, Delegations: []game.Delegation{{From: 0, To: 2}, {From: 1, To: 2}}}
	unseen := testgame.FromLogs(math.Inf(-1), math.Inf(-1), -400)
	r := &result.Result{Voters: []result.Voter{{Power: testgame.Exactly(0.5)}, {Power: unseen, Votes: 0.5}, {Power: testgame.Exactly(1), Votes: 1}}}
	s := report.Power{Game: g, Words: result.Words{Observed: true}, Result: r}.Standing()
	if got, want := s.Ranking(), []int{2, 1, 0}; !slices.Equal(got, want) || s.Compared != 2 {
		t.Errorf("got %v with %d compared, want %v with 2", got, s.Compared, want)
	}
	if power, share := report.Known(unseen).Value, report.KnownShare(s.Of(1)); power != "< 1e-400" || share != "~0%" {
		t.Errorf("a power that may be above 0 shows as %s and %s", power, share)
	}
}
