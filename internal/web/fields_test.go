package web

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func TestQuestionTakesEachKindOfField(t *testing.T) {
	var q question
	err := json.Unmarshal([]byte(`{"Quota": "2/3", "where": ["a=1", "b=2"], "undirected": true, "rule": null, "seed": 0}`), &q)
	want := []string{"--undirected", "--where", "a=1", "--where", "b=2", "--quota", "2/3"}
	if err != nil || !slices.Equal(q.Spec.Args(), want) || q.Seed == nil {
		t.Errorf("got %+v, %v", q, err)
	}
}

func TestCuresOfferOnlyFieldsThatExist(t *testing.T) {
	for setting, want := range map[problem.Setting]string{
		problem.Set("delegate", "0"):    "--delegate 0",
		problem.Option("samples"):       "--samples",
		problem.Option("add-arc"):       "--add-arc",
		problem.Set("method", "sample"): "the command's --method sample",
	} {
		if got := asField(setting); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	start(t, statedLimits).call(t, "/api/power", `{"weights": "1,1", "network": "complete", "index": ["johnston"]}`).
		expect(t, 400, "use --delegate 0 and no --abstain")
}
