package netfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// A sample is a file and either what it holds or how it is refused.
type sample struct {
	name, text string
	// voters and arcs are in file order, as in "a|b" and "a>b b>a".
	voters, arcs string
	attributes   map[string]string // as in "3||1"
	notes        []string          // a part of each
	refusal      string            // a part of the message
	line         int
}

func arcsOf(n *Network) string {
	var arcs []string
	for from, to := range n.Graph.Arcs() {
		arcs = append(arcs, n.IDs[from]+">"+n.IDs[to])
	}
	return strings.Join(arcs, " ")
}

func sortedWords(text string) []string { return slices.Sorted(strings.FieldsSeq(text)) }

func checkSamples(t *testing.T, format Format, samples []sample) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			n, err := Read(iotest.OneByteReader(strings.NewReader(s.text)), format, "file", Options{Bounds: limit.Stated()})
			if s.refusal != "" {
				checkRefusal(t, err, s.refusal, s.line)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got, _ := Detect([]byte(s.text)); got != format {
				t.Errorf("detected as %q", got)
			}
			s.check(t, n)
			checkUndirected(t, format, s.text, n)
		})
	}
}

func (s sample) check(t *testing.T, n *Network) {
	if got := strings.Join(n.IDs, "|"); got != s.voters {
		t.Errorf("voters %q, want %q", got, s.voters)
	}
	if got := arcsOf(n); !slices.Equal(sortedWords(got), sortedWords(s.arcs)) {
		t.Errorf("arcs %q, want %q", got, s.arcs)
	}
	for name, want := range s.attributes {
		if got := strings.Join(n.Attribute(name), "|"); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	if !slices.EqualFunc(n.Notes, s.notes, strings.Contains) {
		t.Errorf("notes %q, want %q", n.Notes, s.notes)
	}
}

func checkUndirected(t *testing.T, format Format, text string, plain *Network) {
	n, err := Read(strings.NewReader(text), format, "file", Options{Undirected: true, Bounds: limit.Stated()})
	if err != nil {
		t.Fatal(err)
	}
	for from := range n.IDs {
		for to := range n.IDs {
			if want := plain.Graph.HasArc(from, to) || plain.Graph.HasArc(to, from); n.Graph.HasArc(from, to) != want {
				t.Errorf("undirected, the arc from %d to %d should be %v", from, to, want)
			}
		}
	}
}

func checkRefusal(t *testing.T, err error, part string, line int) {
	t.Helper()
	fault, ok := errors.AsType[*problem.Error](err)
	if !ok || !strings.Contains(fault.Error(), part) || fault.Line != line || fault.File != "file" || fault.Cure == "" {
		t.Errorf("got %v, want a problem on line %d with %q", err, line, part)
	}
}

func TestDetectLeavesTablesAlone(t *testing.T) {
	for _, text := range []string{
		"", "\n", "1 2\n2 3\n", "% asym unweighted\n1 2\n", "# graph {\n1 2\n",
		"graph,from,to\ng,a,b\n", "graph\tnode\n1\t2\n", "graph;weight\n", "digraph to\na b\n", "graph [id]\tweight\n1\t2\n",
		"graph x {}\nx y {}\n", "graph x {'weight': 2}\n", "a b\ngraph c\n", "strict,graph\n",
		"*name,weight\na,1\n", "*vertices,weight\n", "*network,weight\n", "% MatrixMarket users\n1 2\n",
		"<html><graphml/></html>", "<voter>,weight\n",
		`[{"id": "a", "nodes": [], "links": []}]`,
		`{"nodes": [{"id": "a", "weight": 3}]}`,
		`[{"data": {"id": "a", "weight": 3}}]`, `[{"id": "a"}, {"source": "a", "target": "b"}]`, `{"graphs": [1, {"id": "a"}]}`,
		"# directed\n1 2\n3\n", "# friends\na b\n# family\nb c\n",
		`{"nodes": 5, "links": 3, "edges": 2}`,
		`{"nodes": [{"id": "a"}], "links": {"next": null}}`,
		`{"nodes": [{"id": "a"}], "edges": [{"cursor": "x", "node": {"id": "a"}}]}`,
		`{"data": {"nodes": [{"id": "a"}], "edges": []}}`,
		`{"edges": [{"from": "a", "to": "b"}]}`,
		`{"source": "a", "target": "b"}` + "\n" + `{"source": "b", "target": "c"}`,
		(`{"delegates": [` + strings.Repeat(`{"id": "a", "links": []},`, HeadBytes))[:HeadBytes],
	} {
		if format, found := Detect([]byte(text)); found {
			t.Errorf("%.60q was taken for %s", text, format)
		}
	}
}

func TestADamagedStartIsNotTakenForAnEdgeList(t *testing.T) {
	for _, c := range []sample{
		{text: "%%MatrixMarket\u00a0matrix coordinate pattern general\n3 3 1\n1 2\n", refusal: "%%MatrixMarket and a space", line: 1},
		{text: "% a comment\n%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n", refusal: "banner first", line: 1},
		{text: "%%MatrixMarket matrx coordinate real general\n3 3 1\n1 2 1\n", refusal: `"matrx" where it should have matrix`, line: 1},
		{text: "%%MatrixMarkt matrix coordinate real general\n3 3 1\n1 2 1\n", refusal: "%%MatrixMarket and a space", line: 1},
		{text: "Vertices 2\n1 a\n*Arcs\n1 2\n", refusal: "before any vertices", line: 3},
		{text: "*Arcs\n1 2\n", refusal: "before any vertices", line: 1},
		{text: "digraph my club {\na -> b\n}\n", refusal: `"club" stands where a { should`, line: 1},
		{text: "Graph [\nNode [ Id 1 ]\n]\n", refusal: "lower case"},
	} {
		format, _ := Detect([]byte(c.text))
		_, err := Read(strings.NewReader(c.text), format, "file", Options{Bounds: limit.Stated()})
		checkRefusal(t, err, c.refusal, c.line)
	}
}

func TestDetectNeedsOnlyTheHead(t *testing.T) {
	for _, format := range formats {
		head := largeFile(format.name, 5000, 2, "voter")[:HeadBytes]
		if got, _ := Detect(head); got != format.name {
			t.Errorf("%s was taken for %q", format.name, got)
		}
	}
}

func TestALongListOfNodesMayBeATable(t *testing.T) {
	nodes := `"nodes": [` + strings.Repeat(`{"address": "a"},`, HeadBytes)
	for start, want := range map[string]bool{"{": true, `{"directed": true, `: false} {
		head := []byte(start + nodes)[:HeadBytes]
		if format, _ := Detect(head); format != NodeLink || MayBeTable(head) != want {
			t.Errorf("after %s: %q, and MayBeTable is not %v", start, format, want)
		}
	}
}

func TestFormatsAgreeOnALargerNetwork(t *testing.T) {
	var want []string
	for _, format := range formats[1:] { // Matrix Market has no names
		n, err := Read(bytes.NewReader(largeFile(format.name, 1000, 5, "voter")), format.name, "file", Options{Bounds: limit.Stated()})
		if err != nil {
			t.Fatal(err)
		}
		if got := sortedWords(arcsOf(n)); want == nil {
			want = got
		} else if !slices.Equal(got, want) || len(got) < 4900 {
			t.Errorf("%s gives %d arcs that differ from the first format's %d", format.name, len(got), len(want))
		}
	}
}

// A file that is cut short must not pass for a smaller network, where the format lets one tell.
func TestTruncatedFilesAreRefused(t *testing.T) {
	for _, format := range []Format{GraphML, GEXF, GML, DOT, NodeLink, MatrixMarket} {
		text := strings.TrimSpace(string(largeFile(format, 3, 2, "voter")))
		for length := range len(text) {
			if _, err := Read(strings.NewReader(text[:length]), format, "file", Options{Bounds: limit.Stated()}); err == nil {
				t.Errorf("%s: %q was accepted", format, text[:length])
			}
		}
	}
}

func TestReadErrorsPassThrough(t *testing.T) {
	broken := errors.New("the disk broke")
	for _, format := range formats {
		text := string(largeFile(format.name, 3, 2, "voter"))
		if _, err := Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), format.name, "file", Options{Bounds: limit.Stated()}); err != broken {
			t.Errorf("%s: got %v", format.name, err)
		}
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessInputMeetsALimit(t *testing.T) {
	for _, c := range []struct {
		format Format
		start  string
		filler endless
		limit  int
	}{
		{DOT, "digraph ", '{', limit.Nesting},
		{NodeLink, `{"x":`, '[', limit.Nesting},
		{GML, `graph [ label "`, 'a', limit.LineBytes},
		{GraphML, `<graphml a="`, 'a', limit.LineBytes},
	} {
		_, err := Read(io.MultiReader(strings.NewReader(c.start), c.filler), c.format, "file", Options{Bounds: limit.Stated()})
		checkRefusal(t, err, fmt.Sprint("limit of ", c.limit), 1)
	}
}

func TestLinesAndDroppedArcs(t *testing.T) {
	n, err := Read(strings.NewReader("graph {\n0 [label=a]\n\n1 [label=b]\n0 -- 0; 0 -- 1; 1 -- 0 }"), DOT, "file", Options{Bounds: limit.Stated()})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(n.IDs, n.FileIDs, n.Lines, n.Dropped, n.AttributeNames(), n.Attribute("none") == nil); got != "[a b] [0 1] [2 4] {1 2} [label] true" {
		t.Error(got)
	}
}

func TestIndexAgreesWithAMap(t *testing.T) {
	for _, ids := range []string{"0 1 2 02 3 1", "n1 n2 n0 n3 n2", "10 11 12 2 1 110", "1 2 3 4294967297 4", "a a b", "7 8 1"} {
		var index idIndex
		numbers := map[string]int32{}
		words := strings.Fields(ids)
		for i := range 100 {
			words = append(words, fmt.Sprint(i%60))
		}
		for _, id := range words {
			want, known := numbers[id]
			if !known {
				want = int32(len(numbers))
				numbers[id] = want
			}
			if got, added := index.add([]byte(id)); got != want || added == known {
				t.Fatalf("in %q, %s is number %d (new: %v), want %d", ids, id, got, added, want)
			}
		}
	}
}
