//go:build slow

package web

import (
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/internal/dev/browsertest"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// The size that docs/web.md promises.
const mostFirstBytes = 5_500_000

func TestSiteInBrowser(t *testing.T) {
	browsertest.Require(t)
	root, program := t.TempDir(), filepath.Join(t.TempDir(), "liquidpower")
	execute(t, "scripts/site", filepath.Join(root, "some", "folder"))
	execute(t, "go", "build", "-o", program, "./cmd/liquidpower")
	var served atomic.Int64
	loadingSeen := make(chan struct{})
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet || !strings.HasPrefix(r.URL.Path, "/some/folder/") || strings.Contains(r.URL.Path, "/api/") {
			t.Errorf("the host was asked to %s %s", r.Method, r.URL)
		}
		if file, err := os.Stat(filepath.Join(root, r.URL.Path)); err == nil && !file.IsDir() {
			served.Add(file.Size())
		}
		// Some hosts have the browser unpack such a file.
		if strings.HasSuffix(r.URL.Path, ".gz") && strings.HasSuffix(r.Referer(), "?unpacking") {
			w.Header().Set("Content-Encoding", "gzip")
		}
		if strings.HasSuffix(r.URL.Path, ".gz") {
			w = &pausing{ResponseWriter: w, after: 1 << 20, until: loadingSeen, gone: r.Context().Done()}
		}
		http.FileServer(http.Dir(root)).ServeHTTP(w, r)
	}))
	t.Cleanup(host.Close)

	tab := browsertest.Open(t, host.URL+"/some/folder/")
	tab.Expect(`[$("#activity span").textContent, $("#activity progress").position > 0.05]`, "Loading…,true")
	tab.Shoot("loading")
	close(loadingSeen)
	tab.Expect(strongest, "a,0.510532")
	served.Add(testgame.Must(os.Stat(filepath.Join(root, "some", "folder", indexFile))).Size())
	t.Logf("a first visit loads %d bytes", served.Load())
	if served.Load() > mostFirstBytes {
		t.Errorf("that is more than %d", mostFirstBytes)
	}
	tab.Shoot("site")
	matchCommand(t, tab, program)
	readWorkbook(t, tab)
	addFile(t, tab, "friends.dot", "digraph { charset=big5; \xa4\x40 -> b }")
	tab.Expect(`$("body").innerText.includes("save it as UTF-8")`, "true")
	cancelInWorker(tab)
	tab.Open(host.URL + "/some/folder/?unpacking")
	tab.Expect(strongest, "a,0.510532")
	expectRequestsTo(t, tab, host.URL)
}

// pausing holds an answer back after some bytes, as a slow line would.
type pausing struct {
	http.ResponseWriter
	after       int
	until, gone <-chan struct{}
}

func (p *pausing) Write(content []byte) (int, error) {
	p.after -= len(content)
	if p.after < 0 {
		select {
		case <-p.until:
		case <-p.gone:
		}
	}
	return p.ResponseWriter.Write(content)
}

// execute runs a program in the root of the project.
func execute(t *testing.T, program string, args ...string) string {
	t.Helper()
	run := exec.Command(program, args...)
	run.Dir = filepath.Join("..", "..")
	var complaints strings.Builder
	run.Stderr = &complaints
	output, err := run.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", run, err, &complaints)
	}
	return string(output)
}

// matchCommand runs the command that the page shows, for exact, numeric and sampled results of several kinds.
func matchCommand(t *testing.T, tab *browsertest.Tab, program string) {
	match := func(mark string) {
		t.Helper()
		tab.Expect(command+`.includes("`+mark+`") && !$("#answer").inert`, "true")
		line := strings.Replace(tab.Eval(command), "liquidpower", `"$0"`, 1)
		if got, want := download(tab, "[data-extension=csv]"), execute(t, "bash", "-c", line+" --format csv", program); !sameNumbers(got, want) {
			t.Errorf("%s: the page has\n%.600s\nand the command\n%.600s", line, got, want)
		}
	}
	match("arcs.csv")
	ask(tab, "sweep")
	match("--vary quota")
	choose(tab, "DAO")
	match("--delegations")
	choose(tab, "Past")
	match("history")
	choose(tab, "EEC")
	match("council.csv")
	picture := download(tab, ".pictures :last-child")
	local := browsertest.Open(t, start(t, statedLimits).URL)
	choose(local, "EEC")
	local.Expect(strongest, "France,0.3125")
	if picture != download(local, ".pictures :last-child") {
		t.Error("the PNG is not that of the server")
	}
	ask(tab, "coalitions")
	match("coalitions")
	ask(tab, "design")
	match("design")
	choose(tab, "proxy")
	match("proxy:3")
	tab.Fill("#family", "none")
	ask(tab, "coalitions")
	// A search among so many would recurse deeper than a browser's stack allows, unless it yields.
	tab.Fill(cell(4, 2), "30000x1")
	tab.Expect(command+`.includes("30000x1")`, "true")
	choose(tab, "proxy")
	match("proxy:3")
	tab.Fill("#samples", "10000")
	tab.Fill("#family", "preferential:m=$")
	tab.Fill(cell(4, 2), "100x1")
	match("100x1")
	if json := download(tab, "[data-extension=json]"); !strings.Contains(json, `"method": "sample"`) {
		t.Errorf("the last game was not sampled: %.200s", json)
	}
}

// sameNumbers allows for the last bits, as the functions of package math differ between processors.
func sameNumbers(got, want string) bool {
	cells := func(text string) []string { return strings.Split(strings.ReplaceAll(text, "\n", ","), ",") }
	return slices.EqualFunc(cells(got), cells(want), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && math.Abs(x-y) <= 1e-9*math.Abs(y)
	})
}

func readWorkbook(t *testing.T, tab *browsertest.Tab) {
	book := excelize.NewFile()
	for place, row := range map[string][]string{"A1": {"party", "seats"}, "A2": {"Red", "2"}, "A3": {"Blue", "1"}, "A4": {"Green", "1"}} {
		if err := book.SetSheetRow("Sheet1", place, &row); err != nil {
			t.Fatal(err)
		}
	}
	choose(tab, "EEC")
	tab.Expect(strongest, "France,0.3125")
	addFile(t, tab, "seats.xlsx", testgame.Must(book.WriteToBuffer()).String())
	tab.Expect(strongest, "Red,0.75")
}

func cancelInWorker(tab *browsertest.Tab) {
	startLongRun(tab)
	tab.Click("#activity button")
	tab.Expect(`$("#activity span").textContent`, "Cancelled.")
	// The worker takes one request at a time, so this answer shows that the run has ended.
	choose(tab, "EEC")
	tab.Expect(`[$("#answer").inert, `+strongest+`]`, "false,France,0.3125")

	// A run that does not hear the request is ended by force, and a new worker takes over.
	tab.Eval(`Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {apply: (post, worker, args) => args[0] === "cancel" || post.apply(worker, args)})`)
	startLongRun(tab)
	choose(tab, "paper")
	tab.Expect(strongest, "a,0.510532")
}
