package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// The JSON files are what the release that wrote those shards merged them to, and so are samples of
// the first format of results too. A later release may add fields, but keeps these and their values.
func TestStoredShardsMergeToTheStoredResult(t *testing.T) {
	for _, name := range []string{"v1/count", "v1/integrate", "v2/count", "v2/integrate", "v2-designs/tilt", "v2-designs/flow", "v2-designs/counted-flow"} {
		stem := filepath.Join("..", "cluster", "shard", "testdata", name)
		stored := leaves(testgame.Must(os.ReadFile(stem + ".json")))
		merged := leaves(printedBy(t, "merge", stem+"-0.shard", stem+"-1.shard", "--format", "json"))
		for path, want := range stored {
			got, isThere := merged[path]
			a, errA := strconv.ParseFloat(got, 64)
			b, errB := strconv.ParseFloat(want, 64)
			// Processors may round elementary functions differently.
			if isNear := errA == nil && errB == nil && math.Abs(a-b) <= 1e-12*math.Abs(b); !isThere || got != want && !isNear {
				t.Errorf("%s: %s is %s, and was %s", name, path, got, want)
			}
		}
		if len(stored) < 50 {
			t.Errorf("%s: only %d values were compared", name, len(stored))
		}
	}
	stored := filepath.Join("..", "cluster", "shard", "testdata", "v1", "count.json")
	if table := printedBy(t, "inspect", "--voters", stored); !strings.Contains(string(table), "5, of total weight 8.5") {
		t.Errorf("the stored result opens as:\n%s", table)
	}
}

func printedBy(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := Main(t.Context(), args, strings.NewReader(""), &stdout, &stderr); status != exitDone {
		t.Fatalf("%v: %s", args, &stderr)
	}
	return stdout.Bytes()
}

// leaves lists the plain values of a JSON document by their paths.
func leaves(document []byte) map[string]string {
	found := map[string]string{}
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		var object map[string]json.RawMessage
		var list []json.RawMessage
		if json.Unmarshal(value, &object) != nil && json.Unmarshal(value, &list) != nil || len(object)+len(list) == 0 {
			found[path] = string(value)
		}
		for key, member := range object {
			walk(path+"/"+key, member)
		}
		for at, item := range list {
			walk(path+"/"+strconv.Itoa(at), item)
		}
	}
	walk("", document)
	return found
}
