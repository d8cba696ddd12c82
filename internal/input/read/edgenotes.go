package read

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

var (
	konectHeader  = regexp.MustCompile(`^%\s*(sym|asym|bip)\b`)
	directionWord = regexp.MustCompile(`(?i)\b(un)?directed\b|^%\s*a?sym\b`)
	snapCounts    = regexp.MustCompile(`^#\s*Nodes: \d+,? Edges: (\d+)`)
)

// readPreamble reads what KONECT and SNAP say in their comments.
func (e *edgeList) readPreamble() error {
	t := e.in.table
	e.mayBeUndirected = !e.undirected && e.direction == none
	if netfile.MayBeLGL(e.in.file.Head) {
		e.in.note("read the lines that start with # as comments; if this is LGL, where they name the sources, export GraphML instead")
	}
	for _, comment := range t.Comments {
		if match := konectHeader.FindStringSubmatch(comment); match != nil {
			t.Format, e.checkLength = "KONECT", false
			if match[1] == "bip" {
				return e.in.fault(0, "this KONECT network is bipartite, so the same number means two things in its two columns").
					Hint("use a network among voters of one kind")
			}
			if match[1] == "sym" {
				e.undirected = true
				e.in.note("the header says sym, so each pair is an arc both ways")
			}
		}
		word := strings.ToLower(directionWord.FindString(comment))
		e.mayBeUndirected = e.mayBeUndirected && word == ""
		if word == "undirected" && !e.undirected {
			e.in.note("a comment calls the graph undirected, but each pair is one arc unless you give --undirected")
		}
	}
	return nil
}

func (e *edgeList) negativeCure() string {
	if t := e.in.table; e.value != none && e.value < len(t.Header) {
		return "--where " + shellword.Quote(t.Label(e.value)+">0") + " leaves such arcs out"
	}
	return "leave such arcs out of the file"
}

func (e *edgeList) report() {
	t := e.in.table
	e.reportValues(e.cure)
	if e.lone.Count > 0 {
		e.in.note("read %s", e.lone.Phrase("row without a target as a voter without an arc", "rows without a target as voters without arcs"))
	}
	for _, comment := range t.Comments {
		if match := snapCounts.FindStringSubmatch(comment); match != nil && match[1] != strconv.Itoa(t.Rows) {
			e.in.note("a comment speaks of %s edges, but the file has %s", match[1], english.PlainPlural(t.Rows, "row"))
		}
	}
	first := &t.Sample[0]
	if t.HasHeader || e.listed > 0 || e.in.options.To.Name != "" {
		return
	}
	// In three rows or fewer, the count would too often match by chance.
	if string(first.Cell(1)) == strconv.Itoa(t.Rows-1) && t.Rows > 3 && len(t.Comments) == 0 {
		e.in.note("read line %d as an arc; if it counts the nodes and edges, start it with #", first.Line)
	} else if e.in.kind(e.from) == table.Text {
		e.in.note("read line %d as an arc; if it is a header, give --from-column %s --to-column %s", first.Line,
			shellword.Quote(problem.Clip(string(first.Cell(0)))), shellword.Quote(problem.Clip(string(first.Cell(1)))))
	}
}
