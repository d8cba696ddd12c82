package generate

import (
	"errors"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func TestIsSpec(t *testing.T) {
	for text, want := range map[string]bool{
		"none": true, "Complete": true, "proxy:3": true, "gnp": true, "gnp:nonsense": true,
		"": false, "-": false, "complete.csv": false, "./proxy": false, `C:\proxy`: false, "layers/a:b": false,
	} {
		if IsSpec(text) != want {
			t.Errorf("IsSpec(%q) is not %v", text, want)
		}
	}
}

var described = map[string]string{
	"none":                        "no delegation",
	"complete:n=6":                "anyone may delegate to anyone",
	"proxy:1":                     "1 proxy and 5 delegators",
	"proxy":                       "2 proxies and 4 delegators",
	"layers:3,n=6":                "3 layers of 2 voters",
	"Layers: n = 6e0, K=6":        "6 layers of 1 voter",
	"gnp:1":                       "a random network that links each pair with chance 1 (seed 1), 30 arcs",
	"gnp:p=0,directed=true":       "a random network that has each arc with chance 0 (seed 1), 0 arcs",
	"preferential:m=2,seed=0":     "preferential attachment with 2 links a newcomer (seed 0), 16 arcs",
	"smallworld:k=2":              "a small world of 2 ring neighbours, rewired with chance 0.2 (seed 1), 12 arcs",
	"spatial:k=2,points=Gaussian": "the 2 nearest neighbours among Gaussian points (seed 1), 12 arcs",
}

var proxyColumn = []bool{false, true, false, false, true, false}

func TestDescribe(t *testing.T) {
	for text, want := range described {
		spec, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		g, err := spec.Build(len(proxyColumn), proxyColumn)
		if err != nil {
			t.Fatal(err)
		}
		if got := spec.Describe(g); got != want {
			t.Errorf("%s is %q, want %q", text, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text   string
		voters int
		want   string
	}{
		{"gpn:p=0.1", 5, "use one of none, complete"},
		{"gnp", 5, "p is missing"},
		{"gnp:p=1.5", 5, "not a chance"},
		{"gnp:p=nan", 5, "not a chance"},
		{"gnp:p=0,5", 5, `"5" has no name`},
		{"gnp:p=0.1,p=0.2", 5, "given twice"},
		{"gnp:p=0.1,k=2", 5, "gnp takes p, directed, n, seed"},
		{"gnp:p=0.1,seed=-1", 5, "whole number"},
		{"gnp:p=0.1,directed=maybe", 5, "true or false"},
		{"spatial:k=2,points=round", 5, "uniform or gaussian"},
		{"complete:5", 5, "has no name"},
		{"complete", 0, "has no size"},
		{"complete:n=4", 5, "n=4, but there are 5 voters"},
		{"complete:n=2.5", 0, "whole number"},
		{"complete:n=nan", 0, "whole number"},
		{"proxy:0", 5, "whole number from 1"},
		{"proxy:6", 5, "more proxies"},
		{"proxy", 5, "names no proxies"},
		{"layers:2", 5, "equal layers"},
		{"preferential:m=5", 5, "m=5 does not fit 5 voters"},
		{"smallworld:k=3", 5, "odd"},
		{"none:n=1e999", 0, "limit of 50000000 voters"},
		{"none", 50_000_001, "limit of 50000000"},
		{"gnp:p=0.5,n=50000000", 0, "limit of 1000000000"},
		{"preferential:m=11,n=50000000", 0, "limit of 1000000000"},
		{"smallworld:k=22,n=50000000", 0, "limit of 1000000000"},
		{"spatial:k=21,n=50000000", 0, "limit of 1000000000"},
	} {
		spec, err := Parse(c.text)
		if err == nil {
			_, err = spec.Build(c.voters, nil)
		}
		if fault, ok := errors.AsType[*problem.Error](err); !ok || !strings.Contains(err.Error(), c.want) || fault.Flag != "network" || fault.Cure == "" {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
}

func FuzzSpec(f *testing.F) {
	for text := range described {
		f.Add(text, uint8(5))
	}
	f.Fuzz(func(t *testing.T, text string, others uint8) {
		spec, err := Parse(text)
		if err != nil {
			return
		}
		voters := int(others%40) + 1
		if g, err := spec.Build(voters, proxyColumn); err == nil && (g.Size() != voters || spec.Describe(g) == "" || !IsSpec(text)) {
			t.Errorf("%q gives %d voters for %d", text, g.Size(), voters)
		}
	})
}
