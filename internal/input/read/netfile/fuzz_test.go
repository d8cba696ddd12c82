package netfile

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// largeSize matches a declared size that is within the limits but would make the fuzzer crawl.
var largeSize = regexp.MustCompile(`(^|\D)0*[1-9]\d{4,7}(\D|$)`)

func fuzzFormat(f *testing.F, format Format, samples []sample) {
	for _, s := range samples {
		if len(s.text) < 5000 {
			f.Add(s.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if (format == Pajek || format == MatrixMarket) && largeSize.MatchString(text) {
			t.Skip()
		}
		Detect([]byte(text))
		whole := summarise(t, strings.NewReader(text), format, text)
		if trickled := summarise(t, iotest.OneByteReader(strings.NewReader(text)), format, text); trickled != whole {
			t.Fatalf("read whole: %s\nread by the byte: %s", whole, trickled)
		}
	})
}

// summarise checks what Read promises, and returns all that it gave.
func summarise(t *testing.T, r io.Reader, format Format, text string) string {
	n, err := Read(r, format, "file", Options{Bounds: limit.Stated()})
	if err != nil {
		if fault, ok := errors.AsType[*problem.Error](err); !ok || fault.Line > strings.Count(text, "\n")+1 || fault.Cure == "" {
			t.Fatalf("a poor error: %#v", err)
		}
		return err.Error()
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(n.IDs)))
	if voters := n.Graph.Size(); len(n.IDs) != voters || len(distinct) != voters || len(n.Lines) != voters || distinct[0] == "" {
		t.Fatalf("%d voters have the ids %q and the lines %v", voters, n.IDs, n.Lines)
	}
	summary := fmt.Sprint(n.IDs, n.FileIDs, n.Lines, arcsOf(n), n.Dropped, n.Notes)
	for _, name := range n.AttributeNames() {
		summary += fmt.Sprint(name, n.Attribute(name))
	}
	return summary
}

func FuzzGraphML(f *testing.F)      { fuzzFormat(f, GraphML, graphMLSamples) }
func FuzzGEXF(f *testing.F)         { fuzzFormat(f, GEXF, gexfSamples) }
func FuzzGML(f *testing.F)          { fuzzFormat(f, GML, gmlSamples) }
func FuzzPajek(f *testing.F)        { fuzzFormat(f, Pajek, pajekSamples) }
func FuzzDOT(f *testing.F)          { fuzzFormat(f, DOT, dotSamples) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, MatrixMarket, matrixMarketSamples) }
func FuzzLGL(f *testing.F)          { fuzzFormat(f, LGL, lglSamples) }
func FuzzNodeLink(f *testing.F)     { fuzzFormat(f, NodeLink, nodeLinkSamples) }

// FuzzText holds the XML and JSON readers to the standard library, on text that it writes and reads.
func FuzzText(f *testing.F) {
	f.Add("a <b> & \"c\" 'd' ]]> \\ \n\t é 😀 \u2028")
	f.Fuzz(func(t *testing.T, text string) {
		type element struct {
			Attribute string `xml:"a,attr"`
			Content   string `xml:",chardata"`
		}
		var want element
		document, _ := xml.Marshal(element{text, text})
		if err := xml.Unmarshal(document, &want); err != nil {
			t.Fatal(err)
		}
		x := xmlReader{in: scanBytes(document)}
		x.root()
		if got := (element{string(x.attribute("a")), string(x.content())}); got != want {
			t.Errorf("XML gave %q, want %q", got, want)
		}

		document, _ = json.Marshal(text)
		if err := json.Unmarshal(document, &want.Content); err != nil {
			t.Fatal(err)
		}
		j := jsonReader{in: scanBytes(document)}
		if got := j.value(); !bytes.Equal(got, []byte(want.Content)) {
			t.Errorf("JSON gave %q, want %q", got, want.Content)
		}
		j = jsonReader{in: scanBytes([]byte(text))}
		if err := catch(j.skip); err != nil && json.Valid([]byte(text)) && !strings.Contains(err.Error(), "limit") {
			t.Errorf("valid JSON was refused: %v", err)
		}
	})
}
