package api

import (
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func TestQuestionTakesEachKindOfField(t *testing.T) {
	var q question
	err := commands["power"].fields(&q).decode([]byte(`{"Quota": "2/3", "where": ["a=1", "b=2"], "undirected": true, "rule": null, "seed": 0}`))
	want := []string{"--undirected", "--where", "a=1", "--where", "b=2", "--quota", "2/3"}
	if err != nil || !slices.Equal(q.spec.Args(), want) || q.seed == nil {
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
}
