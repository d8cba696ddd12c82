package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/network"
)

// invented gives each voter the power 10^exponent(voter), and their number for a weight.
func invented(net *network.Network, exponent func(voter int) float64) report.Power {
	p := report.Power{Game: &game.Game{Network: net}, Result: &result.Result{PowerMethod: result.Exact}}
	for voter := range net.Size() {
		log := exponent(voter)
		power := math.Pow(10, log)
		v := result.Voter{Power: testgame.Between(power, power, power), Share: power}
		if log < -308 && finite(log) {
			v = result.Voter{Power: testgame.FromLogs(log, log, log), Share: 0.1}
		}
		v.ShareLow, v.ShareHigh = v.Share, v.Share
		p.Game.Weights, p.Result.Voters = append(p.Game.Weights, game.Whole(uint64(voter))...), append(p.Result.Voters, v)
	}
	return p
}

func complete(voters int) *network.Network { return testgame.Must(network.Complete(voters)) }

func written(t *testing.T, c Chart, format Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := c.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// texts returns what an SVG file writes, and fails unless it is well-formed and draws with finite numbers.
func texts(t *testing.T, svg []byte) (lines []string) {
	t.Helper()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Errorf("a number is not finite in %.2000s", svg)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return lines
		}
		if err != nil {
			t.Fatal(err)
		}
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "text" {
			var line string
			if err := decoder.DecodeElement(&line, &element); err != nil {
				t.Fatal(err)
			}
			lines = append(lines, line)
		}
	}
}

func TestEveryPlotOfAwkwardResults(t *testing.T) {
	random := testgame.Seeded(1)
	scattered := func(int) float64 { return -9 * random.Float64() }
	for name, p := range map[string]report.Power{
		"one voter":      invented(complete(1), func(int) float64 { return 0 }),
		"no power":       invented(complete(40), func(int) float64 { return math.Inf(-1) }),
		"tiny and equal": invented(complete(5), func(int) float64 { return -5000 }),
		"tiny and not":   invented(complete(70), func(voter int) float64 { return -100 * float64(voter) }),
		"a dummy":        invented(testgame.Must(network.Layers(9, 3)), func(voter int) float64 { return 9 * math.Log10(float64(voter)/9) }),
		"stored arcs":    invented(testgame.Network(random, 300, 4), scattered),
		"many proxies":   invented(testgame.Must(network.Proxy(500, random.Perm(100))), scattered),
		"a crowd":        invented(complete(30_000), scattered),
	} {
		for _, kind := range Kinds {
			t.Run(name+"/"+string(kind), func(t *testing.T) {
				c := Power(p, kind)
				svg := written(t, c, SVG)
				if lines := texts(t, svg); lines[0] != c.Title {
					t.Errorf("the title is %q", lines[0])
				}
				if len(svg) > 200<<10 {
					t.Errorf("the file has %d bytes", len(svg))
				}
			})
		}
	}
}

func TestNamesStayText(t *testing.T) {
	p := invented(complete(4), func(int) float64 { return -1 })
	p.Game.IDs = []string{"</text><script>&", "张伟", "a\x00\u202e\xff\nb", strings.Repeat("x", 1e5) + "end"}
	lines := texts(t, written(t, Power(p, Ranked), SVG))
	for _, want := range []string{"</text><script>&", "张伟", "a\ufffd b"} {
		if !slices.Contains(lines, want) {
			t.Errorf("%q is not among %q", want, lines)
		}
	}
	if !slices.ContainsFunc(lines, func(line string) bool { return len(line) < 50 && strings.HasSuffix(line, "xend") }) {
		t.Errorf("the long name is not cut in its middle: %q", lines)
	}
	if shown := (sheet{}).fit(Label{"张伟", "voter 2"}, labelFont, 100); shown != "voter 2" {
		t.Errorf("a font without those letters is given %q", shown)
	}
}

func TestFormatsAreValidAndRepeatable(t *testing.T) {
	p := invented(testgame.Network(testgame.Seeded(2), 12, 3), func(voter int) float64 { return -float64(voter) / 9 })
	for format, start := range map[Format]string{SVG: "<svg", PNG: "\x89PNG", PDF: "%PDF-"} {
		file := written(t, Power(p, Network), format)
		if !bytes.HasPrefix(file, []byte(start)) || !bytes.Equal(file, written(t, Power(p, Network), format)) {
			t.Errorf("%s starts with %q, or differs between two runs", format, file[:5])
		}
		if format == PNG && testgame.Must(png.DecodeConfig(bytes.NewReader(file))).Width != 1280 {
			t.Error("the PNG is not 1280 pixels wide")
		}
		if format == PDF && bytes.Count(file, []byte("Date (D:1970")) != 2 {
			t.Error("the PDF holds the time of day")
		}
	}
}

func TestPartialResultIsMarked(t *testing.T) {
	p := invented(complete(3), func(int) float64 { return -1 })
	p.Result.Partial = true
	if note := Power(p, Lorenz).Note; !strings.HasPrefix(note, "Partial") {
		t.Errorf("the note is %q", note)
	}
}

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		scale Scale
		reach span
		want  string
	}{
		{Linear, span{-0.11, 0.31}, "−0.1 0 0.1 0.2 0.3"},
		{Linear, span{0, 4.1e-9}, "0 1e-9 2e-9 3e-9 4e-9"},
		{Linear, span{0, 2.1e6}, "0 500k 1M 1.5M 2M"},
		{Whole, span{-0.1, 2.1}, "0 1 2"},
		{Percent, span{0, 1}, "0% 20% 40% 60% 80% 100%"},
		{Log, span{-0.1, 1.1}, "1 2 5 10"},
		{LogCount, span{-0.1, 3.1}, "0 1 10 100 1000"},
		{Exponent, span{-5200, -900}, "1e-5000 1e-4000 1e-3000 1e-2000 1e-1000"},
	} {
		var labels []string
		for _, tick := range test.scale.ticks(test.reach, 5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != test.want {
			t.Errorf("%+v gives %q", test, got)
		}
	}
}

func TestLorenzCurve(t *testing.T) {
	want := []Point{{}, {X: 0.25}, {X: 0.5, Y: 0.125}, {X: 0.75, Y: 0.375}, {X: 1, Y: 1}}
	if got := lorenzCurve([]float64{0, 1, 2, 5}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBinningCountsEveryPointAndKeepsOutliers(t *testing.T) {
	random := testgame.Seeded(3)
	var marks []mark
	for range 20_000 {
		marks = append(marks, mark{Point: vg.Point{X: vg.Length(300 * random.Float64()), Y: vg.Length(300 * random.Float64())}, count: 1})
	}
	outlier := mark{Point: vg.Point{X: 500, Y: 500}, count: 1, labels: []Label{{Text: "far"}}}
	kept, total := binned(append(marks, outlier)), 0
	for _, m := range kept {
		total += m.count
	}
	if len(kept) > 2000 || total != 20_001 || !reflect.DeepEqual(kept[len(kept)-1], outlier) {
		t.Errorf("%d marks stand for %d points; the last is %v", len(kept), total, kept[len(kept)-1])
	}
}

func TestTheStrongestAreNamedInACrowd(t *testing.T) {
	p := invented(complete(5000), func(voter int) float64 { return -math.Log10(float64(voter) + 9) })
	p.Game.IDs = make([]string, 5000)
	copy(p.Game.IDs, []string{"the strongest", "the second"})
	if lines := texts(t, written(t, Power(p, Ranked), SVG)); !slices.Contains(lines, "the strongest") || !slices.Contains(lines, "the second") {
		t.Errorf("the picture has only %q", lines)
	}
}
