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
	for _, estimator := range []string{"count", "integrate"} {
		stem := filepath.Join("..", "cluster", "shard", "testdata", "v1", estimator)
		stored := leaves(testgame.Must(os.ReadFile(stem + ".json")))
		merged := leaves(printedBy(t, "merge", stem+"-0.shard", stem+"-1.shard", "--format", "json"))
		for path, want := range stored {
			got, isThere := merged[path]
			a, errA := strconv.ParseFloat(got, 64)
			b, errB := strconv.ParseFloat(want, 64)
			// Processors may round elementary functions differently.
			if isNear := errA == nil && errB == nil && math.Abs(a-b) <= 1e-12*math.Abs(b); !isThere || got != want && !isNear {
				t.Errorf("%s: %s is %s, and was %s", estimator, path, got, want)
			}
		}
		if len(stored) < 50 {
			t.Errorf("%s: only %d values were compared", estimator, len(stored))
		}
		if table := printedBy(t, "inspect", "--voters", stem+".json"); !strings.Contains(string(table), "5, of total weight 8.5") {
			t.Errorf("the stored result opens as:\n%s", table)
		}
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
