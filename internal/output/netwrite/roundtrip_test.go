package netwrite

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// contents lists the voters and arcs by name, since rows do not keep the voters' order.
func contents(n Network) []string {
	var items []string
	for voter := range n.Graph.Size() {
		items = append(items, n.ID(voter))
	}
	for from, to := range n.Graph.Arcs() {
		items = append(items, fmt.Sprintf("%q>%q", n.ID(from), n.ID(to)))
	}
	return slices.Sorted(slices.Values(items))
}

func TestEveryFormatLoadsAsTheSameNetwork(t *testing.T) {
	networks := []Network{chain(slices.DeleteFunc(slices.Clone(hostile), func(id string) bool { return id == "=1+1" }))}
	for seed := range 120 {
		g, err := generate.Gnp(1+seed%8, float64(seed%5)/10, true, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		networks = append(networks, Network{Graph: g, ID: func(voter int) string { return strconv.Itoa(voter + 1) }})
	}
	for format := range syntaxes {
		for _, n := range networks {
			text := written(t, format, n)
			open := func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
			loaded, err := setup.Load(t.Context(), setup.Spec{Network: "file"}, open)
			if err != nil {
				t.Errorf("%v in\n%s", err, text)
			} else if got := contents(Network{Graph: model.GraphOf(loaded.Game), ID: loaded.Game.ID}); !slices.Equal(got, contents(n)) {
				t.Errorf("%q came of\n%s", got, text)
			}
		}
	}
}
