package web

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func memory() (stats runtime.MemStats) {
	// The second collection empties pools.
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestLargeGamesAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	s := start(t, statedLimits)
	table := withFile("voters", []byte("voter,weight\n"+numbered("v%d,1\n", 9000)))
	for body, limit := range map[string]string{
		`{"weights": "40000000x1"}`:                        "1,000,000 voters",
		`{"weights": "[900000x1 900000×2]"}`:               "1,000,000 voters",
		`{"network": "complete:n=4e7"}`:                    "1,000,000 voters",
		`{"network": "gnp:p=0.5,n=9000"}`:                  "10,000,000 arcs",
		`{"weights": "9000x1", "network": "spatial:8000"}`: "10,000,000 arcs",
		`{"network": "preferential:m=3000", ` + table[1:]:  "10,000,000 arcs",

		withFile("network", []byte("digraph { {{"+numbered("a%d ", 7000)+"}} -> {{"+numbered("b%d ", 7000)+"}} }")):                 "10,000,000 arcs",
		withFile("network", []byte("digraph { "+numbered("a%d,", 7000)+"a -> "+numbered("b%d,", 7000)+"b }")):                       "10,000,000 arcs",
		withFile("network", []byte("graph { subgraph s {"+numbered("a%d ", 3000)+"} "+numbered("subgraph s {} -- b%d;", 3000)+"}")): "10,000,000 arcs",

		withFile("network", []byte("*Vertices 40000000\n*Arcs\n1 2\n")):                                                    "1,000,000 voters",
		withFile("network", []byte("%%MatrixMarket matrix coordinate pattern general\n% 2\n40000000 40000000 1\n1 2\n")):   "1,000,000 voters",
		withFile("network", []byte("digraph { {"+numbered("a%d ", 7000)+"} -> subgraph b {"+numbered("b%d;", 7000)+"} }")): "10,000,000 arcs",
	} {
		before := memory().TotalAlloc
		s.call(t, "/api/power", body).expect(t, 422, "page's limit of "+limit)
		if taken := memory().TotalAlloc - before; taken > 20<<20 {
			t.Errorf("refusing %.50s took %d MiB", body, taken>>20)
		}
	}
}

func TestSizeLimits(t *testing.T) {
	small := statedLimits
	small.UploadBytes, small.UnpackedBytes, small.Voters, small.Arcs = 1<<20, 2<<20, 50, 100
	small.HeldBytes = 1 << 20
	s := start(t, small)

	blank := bytes.Repeat([]byte("\n"), 3<<20)
	var gzipped, zipped bytes.Buffer
	packer, archive := gzip.NewWriter(&gzipped), zip.NewWriter(&zipped)
	testgame.Must(archive.Create("xl/workbook.xml"))
	testgame.Must(io.MultiWriter(packer, testgame.Must(archive.Create("xl/_rels/workbook.xml.rels"))).Write(blank))
	packer.Close()
	archive.Close()
	s.call(t, "/api/power", withFile("voters", gzipped.Bytes())).expect(t, 413, "1 MiB for JSON and workbooks")
	s.call(t, "/api/power", withFile("voters", zipped.Bytes())).expect(t, 413, "1 MiB for JSON and workbooks")
	s.call(t, "/api/power", withFile("voters", blank[:1<<20+1])).expect(t, 413, "limit of 1 MiB")
	unannounced := s.request(t.Context(), "/api/power", string(blank[:small.bodyBytes()+1]))
	unannounced.ContentLength = -1
	s.do(t, unannounced).expect(t, 413, "limit of 1 MiB")
	s.call(t, "/api/power", withFile("voters", []byte("voter,weight\n"+numbered("v%d,1\n", 51)))).expect(t, 422, "limit of 50 voters")

	s.call(t, "/api/power", withFile("network", []byte(strings.Repeat("a,b\n", 1000)+"never,read,at,all,\n"))).expect(t, 422, "limit of 100 arcs")

	implied := s.call(t, "/api/power", `{"network": "complete:n=11"}`).expect(t, 200)
	s.call(t, "/api/results/"+implied.ID+"/whatif", `{"remove-arc": ["1,2"]}`).expect(t, 422, "limit of 100 arcs")
	s.call(t, "/api/results/"+implied.ID+"/whatif", `{"set-weight": [`+numbered(`"1=%d",`, 100)+`"2=1"]}`).expect(t, 422, "edits are past")
}

func TestRunPastTheTimeLimit(t *testing.T) {
	brief := statedLimits
	brief.Time = time.Nanosecond
	start(t, brief).call(t, "/api/power", endless).expect(t, 422, "page's limit of 1e-09 seconds")

	// A slow machine may need longer to draw its first samples.
	for brief.Time = 200 * time.Millisecond; brief.Time < time.Minute; brief.Time *= 2 {
		if got := start(t, brief).call(t, "/api/power", endless); got.status != 422 {
			got.expect(t, 200, "Sampling stopped at the page&#39;s limit")
			return
		}
	}
	t.Error("a sampled run never gave what it had reached")
}

func TestBusyServerRefusesUntilAClientGoesAway(t *testing.T) {
	single := statedLimits
	single.runs, single.wait = 1, 50*time.Millisecond
	s := start(t, single)
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	request := s.request(ctx, "/api/power", endless)
	request.Header.Set("Accept", jsonLines)
	answer := testgame.Must(s.Client().Do(request))
	defer answer.Body.Close()
	if line := testgame.Must(bufio.NewReader(answer.Body).ReadString('\n')); !strings.HasPrefix(line, `{"progress":`) {
		t.Fatalf("the first line is %.200s", line)
	}

	s.call(t, "/api/power", smallGame).expect(t, 429, "limit of 1 run at once")
	s.call(t, "/", "").expect(t, 200)
	leave()
	s.awaitRuns(t, 0)
	s.call(t, "/api/power", smallGame).expect(t, 200)
}

func TestMemorySettlesAfterABurst(t *testing.T) {
	tight := statedLimits
	tight.KeptBytes, tight.wait = 1<<19, time.Minute
	s := start(t, tight)
	const kept = `{"weights": "1000x1"}`
	first := s.call(t, "/api/power", kept).expect(t, 200)
	before, goroutines := memory().HeapAlloc, runtime.NumGoroutine()

	var clients sync.WaitGroup
	for range 8 {
		clients.Go(func() {
			for range 2 {
				s.call(t, "/api/power", kept).expect(t, 200)
				s.call(t, "/api/power", `{"weights": "`+strings.Repeat("9", 200_000)+`"}`).expect(t, 400)
				s.call(t, "/api/power", `{"weights": `).expect(t, 400)
				s.call(t, "/api/power", `{"weights": "40000000x1"}`).expect(t, 422)
				s.call(t, "/api/results/none/voter", "").expect(t, 404)
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
				if answer, err := s.Client().Do(s.request(ctx, "/api/power", endless)); err == nil {
					t.Errorf("an endless run ended with %s", answer.Status)
					answer.Body.Close()
				}
				cancel()
			}
		})
	}
	clients.Wait()
	s.awaitRuns(t, 0)

	s.call(t, "/api/power", smallGame).expect(t, 200)
	s.call(t, "/api/results/"+first.ID+"/power.csv", "").expect(t, 404)
	s.Client().CloseIdleConnections()
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > goroutines; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines before the burst, %d after", goroutines, runtime.NumGoroutine())
		}
	}
	if after := memory().HeapAlloc; after > before+1<<20 {
		t.Errorf("the heap grew from %d to %d bytes", before, after)
	}
}
