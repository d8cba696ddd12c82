package network_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/network"
)

func listArcs(arcs func(func(int, int) bool)) string {
	var list strings.Builder
	for from, to := range arcs {
		fmt.Fprintf(&list, "%d>%d ", from, to)
	}
	return list.String()
}

func TestFunctionsAgreeWithSpecs(t *testing.T) {
	must := func(n *network.Network, err error) *network.Network {
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	for text, n := range map[string]*network.Network{
		"none":                               must(network.New(12, []network.Arc{{From: 3, To: 3}})),
		"complete":                           must(network.Complete(12)),
		"proxy:2":                            must(network.Proxy(12, []int{1, 0, 1})),
		"layers:3":                           must(network.Layers(12, 3)),
		"gnp:p=0.3,seed=7":                   must(network.Gnp(12, 0.3, 7)),
		"preferential:m=2,seed=7":            must(network.Preferential(12, 2, 7)),
		"smallworld:k=4,p=0.5,seed=7":        must(network.SmallWorld(12, 4, 0.5, 7)),
		"spatial:k=3,seed=7":                 must(network.Spatial(12, 3, network.Uniform, 7)),
		"spatial:k=3,points=gaussian,seed=7": must(network.Spatial(12, 3, network.Gaussian, 7)),
	} {
		spec, err := generate.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		g, err := spec.Build(12, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := listArcs(n.Arcs()), listArcs(g.Arcs()); got != want || n.Size() != 12 {
			t.Errorf("%s: %d voters and %s, want %s", text, n.Size(), got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	refuses := func(want string) func(*network.Network, error) {
		return func(n *network.Network, err error) {
			t.Helper()
			if n != nil || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	refuses("empty")(network.New(0, nil))
	refuses("leaves the network")(network.New(2, []network.Arc{{From: 0, To: 2}}))
	refuses("leaves the network")(network.New(2, []network.Arc{{From: -1, To: 0}}))
	refuses("limit")(network.Complete(math.MaxInt))
	refuses("no proxies")(network.Proxy(2, nil))
	refuses("not one of the 2 voters")(network.Proxy(2, []int{2}))
	refuses("equal layers")(network.Layers(5, 2))
	refuses("equal layers")(network.Layers(5, 0))
	refuses("not a chance")(network.Gnp(5, math.NaN(), 1))
	refuses("empty")(network.Gnp(-1, 0.5, 1))
	refuses("does not fit")(network.Preferential(5, 0, 1))
	refuses("not a chance")(network.SmallWorld(5, 2, -0.1, 1))
	refuses("does not fit")(network.Spatial(5, 5, network.Uniform, 1))
}
