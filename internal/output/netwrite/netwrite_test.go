package netwrite

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/formats/dot"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
)

var hostile = []string{
	"a b", `say "hi"`, `back\`, `\N`, `\"`, "<script>&amp;]]>", "a -> b;", "node", "x,y", "#1", "two\nlines", "tab\tbed", "é😀", "007", "=1+1", "alone",
}

// chain joins each voter to the next, and leaves the last alone.
func chain(ids []string) Network {
	var arcs graph.Builder
	for voter := range int32(len(ids) - 2) {
		arcs.Add(voter, voter+1)
	}
	g, _ := arcs.Build(len(ids))
	return Network{Graph: g, ID: func(voter int) string { return ids[voter] }}
}

func written(t *testing.T, format Format, n Network) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, format, n); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestStructuredFormatsRoundTrip(t *testing.T) {
	n := chain(hostile)
	numbers := append([]string{"1e-300", "0.25", "123456789012345678901234567890", "NaN", "1,5"}, make([]string, len(hostile)-5)...)
	n.Attributes = []Attribute{
		{Name: "power", Numeric: true, Value: func(voter int) string { return numbers[voter] }},
		{Name: `a "name" <b>`, Value: func(voter int) string { return "'" + hostile[voter] }},
	}
	for format, otherParser := range map[Format]func([]byte) error{
		GraphML: func(text []byte) error { return xml.Unmarshal(text, new(struct{})) },
		JSON:    func(text []byte) error { return json.Unmarshal(text, new(struct{})) },
		DOT: func(text []byte) error {
			// gonum's parser alone refuses a line break in quotes.
			_, err := dot.ParseString(strings.ReplaceAll(string(text), "two\n", "two"))
			return err
		},
	} {
		text := written(t, format, n)
		if err := otherParser(text); err != nil {
			t.Errorf("%s is not well formed: %v", format, err)
		}
		detected, _ := netfile.Detect(text)
		read, err := netfile.Read(bytes.NewReader(text), detected, "file", netfile.Options{Bounds: limit.Stated()})
		if err != nil {
			t.Fatalf("%s: %v", format, err)
		}
		if !slices.Equal(read.IDs, hostile) || len(read.Notes) > 0 {
			t.Fatalf("%s: the ids %q and the notes %q", format, read.IDs, read.Notes)
		}
		for voter, text := range read.Attribute(n.Attributes[1].Name) {
			if text != "'"+hostile[voter] || !slices.Equal(read.Graph.Neighbours(voter), n.Graph.Neighbours(voter)) {
				t.Errorf("%s: voter %d has %q and the neighbours %v", format, voter, text, read.Graph.Neighbours(voter))
			}
		}
		if got := read.Attribute("power")[:5]; !slices.Equal(got, append(numbers[:3:3], "", "")) {
			t.Errorf("%s: the powers %q", format, got)
		}
	}
}

func TestRowsHoldEveryVoterAndNoFormula(t *testing.T) {
	for format, separator := range map[Format]rune{CSV: ',', EdgeList: '\t'} {
		reader := csv.NewReader(bytes.NewReader(written(t, format, chain(hostile))))
		reader.Comma = separator
		rows, err := reader.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		var want [][]string
		for voter := range len(hostile) - 3 {
			want = append(want, hostile[voter:voter+2])
		}
		want = append(want, []string{"007", "'=1+1"}, []string{"alone", ""})
		if !slices.EqualFunc(rows[1:], want, slices.Equal) {
			t.Errorf("%s: %q", format, rows)
		}
	}
}

func TestControlCharactersAreNeverWritten(t *testing.T) {
	for format := range syntaxes {
		text := string(written(t, format, chain([]string{"\x1b[2J", "a\u202e\x00\r", "\xff\u009b"})))
		if safetext.Lines(text) != text {
			t.Errorf("%s: %q", format, text)
		}
	}
}

func TestRefusesWhatCouldNotBeReadBack(t *testing.T) {
	for want, n := range map[string]Network{
		"written alike": chain([]string{"\x1b", `\x1b`}),
		"limit":         {Graph: graph.NewComplete(40_000)},
	} {
		var out bytes.Buffer
		if err := Write(&out, DOT, n); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, out.Len(), want)
		}
	}
}

func TestAFailedWriteEndsTheWork(t *testing.T) {
	closed, pipe := io.Pipe()
	closed.Close()
	for format := range syntaxes {
		if err := Write(pipe, format, Network{Graph: graph.NewComplete(30_000)}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func BenchmarkTenMillionArcs(b *testing.B) {
	g, err := generate.Gnp(1e6, 1e-5, true, 1)
	if err != nil {
		b.Fatal(err)
	}
	for format := range syntaxes {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, format, Network{Graph: g}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
