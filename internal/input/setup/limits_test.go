package setup

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func TestTighterBounds(t *testing.T) {
	bounds := limit.Bounds{Voters: 3, Arcs: 2, Bytes: 1 << 18, HeldBytes: 1 << 17}
	for _, c := range []struct {
		spec    Spec
		content string
		past    problem.Limit
	}{
		{Spec{Weights: "2x1,2x3"}, "", problem.VoterLimit},
		{Spec{Network: "complete:n=4"}, "", problem.VoterLimit},
		{Spec{Network: "gnp:n=3,p=1"}, "", problem.ArcLimit},
		{Spec{Voters: "f"}, "a,1\nb,1\nc,1\nd,1\n", problem.VoterLimit},
		{Spec{Delegations: "f"}, "a,b\nc,d\n", problem.VoterLimit},
		{Spec{Network: "f"}, "a,b\nb,c\nc,a\n", problem.ArcLimit},
		{Spec{Network: "f"}, "graph { a -- b -- c }", problem.ArcLimit},
		{Spec{Network: "f"}, "*Vertices 4\n", problem.VoterLimit},
		{Spec{Voters: "f"}, gzipped(strings.Repeat("\n", 1<<20)), problem.ByteLimit},
		{Spec{Voters: "f"}, gzipped("[1" + strings.Repeat(" ", 1<<17) + "]"), problem.ByteLimit},
	} {
		_, err := LoadWithin(t.Context(), c.spec, files{"f": c.content}.open, bounds)
		if err == nil || problem.From(err).Past != c.past {
			t.Errorf("%v, %.30q: got %v", c.spec.Args(), c.content, err)
		}
	}
}

func TestJSONTooLargeToHoldIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.json")
	if err := os.WriteFile(path, []byte("[1"+strings.Repeat(",1", 1<<20)+"]"), 0o644); err != nil {
		t.Fatal(err)
	}
	bounds := limit.Stated()
	bounds.HeldBytes = 2 << 20
	refusedWithin(t, 1<<20, problem.ByteLimit, func() (*Loaded, error) {
		return LoadWithin(t.Context(), Spec{Voters: path}, func(name string) (io.ReadCloser, error) { return os.Open(name) }, bounds)
	})
}

func TestDOTProductsAreRefusedBeforeTheyAreStored(t *testing.T) {
	var nodes strings.Builder
	for node := range 25_000 {
		fmt.Fprint(&nodes, node, " ")
	}
	// Each product is within the limit, but not both of them, nor one that goes both ways.
	for _, body := range []string{"digraph { subgraph s {%s} -> subgraph s {} -> subgraph s {} }", "graph { subgraph s {%s} -- subgraph s {} }"} {
		refusedWithin(t, 20<<20, problem.ArcLimit, func() (*Loaded, error) { return load(Spec{Network: "f"}, fmt.Sprintf(body, &nodes)) })
	}
}

func TestSpecIsRefusedBeforeItsVotersAreMade(t *testing.T) {
	refusedWithin(t, 1<<20, problem.ArcLimit, func() (*Loaded, error) { return load(Spec{Network: "gnp:n=40000000,p=0.5"}, "") })
}

func TestEmptyCellsOfASheetTakeNoMemory(t *testing.T) {
	book, _ := excelize.OpenReader(strings.NewReader(workbook(sheet{"s", nil})))
	rows, _ := book.NewStreamWriter("s")
	rows.SetRow("A1", []any{"a", 1.234})
	for row := 2; row < 100; row++ {
		rows.SetRow(fmt.Sprint("XFD", row), []any{excelize.Cell{}})
	}
	rows.Flush()
	content, _ := book.WriteToBuffer()
	if taken := bytesTaken(func() { checkReadings(t, []reading{{Spec{Voters: "f"}, content.String(), "a=1.234", ""}}) }); taken > 20<<20 {
		t.Errorf("took %d MiB", taken>>20)
	}
}

func bytesTaken(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func refusedWithin(t *testing.T, bytes uint64, past problem.Limit, load func() (*Loaded, error)) {
	t.Helper()
	var err error
	if taken := bytesTaken(func() { _, err = load() }); err == nil || problem.From(err).Past != past || taken > bytes {
		t.Errorf("got %v after taking %d bytes", err, taken)
	}
}

func TestDOTProductsKeepTheNodesOfTheirMoment(t *testing.T) {
	l, err := load(Spec{Network: "f"}, "digraph { subgraph s {a b c {d e a}} -> f,g,h,i; subgraph s {z} -> j,k,l }")
	if err != nil {
		t.Fatal(err)
	}
	if arcs := arcsOf(l.Game); strings.Count(arcs, ">") != 5*4+6*3 || !strings.Contains(arcs, "e>i e>j") || !strings.HasSuffix(arcs, "e>l z>j z>k z>l") {
		t.Error(arcs)
	}
}
