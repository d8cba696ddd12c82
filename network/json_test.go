package network_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestJSONReadsBack(t *testing.T) {
	random := testgame.Must(network.Gnp(20, 0.3, 1))
	for _, n := range []*network.Network{
		testgame.Must(network.New(3, nil)), testgame.Must(network.Complete(500)), testgame.Must(network.Proxy(500, []int{7, 3})),
		testgame.Must(network.Layers(500, 5)), random, testgame.Strengthened(testgame.Seeded(1), random),
	} {
		var back *network.Network
		text := testgame.Must(json.Marshal(n))
		if err := json.Unmarshal(text, &back); err != nil || !reflect.DeepEqual(back, n) || n.Size() == 500 && len(text) > 50 {
			t.Errorf("%.200s is not read back, or is too long: %v", text, err)
		}
	}
}

func errorOf(_ *network.Network, err error) error { return err }

func TestBadInputIsAnError(t *testing.T) {
	stray := []network.Arc{{From: 0, To: 9}}
	faults := []error{
		errorOf(network.New(2, stray)), errorOf(network.New(-1, nil)), errorOf(network.Weighted(2, stray, nil)), errorOf(network.Weighted(10, stray, []float64{-1})),
		errorOf(network.Complete(0)), errorOf(network.Proxy(0, nil)), errorOf(network.Proxy(2, nil)), errorOf(network.Proxy(2, []int{2})), errorOf(network.Layers(5, 2)),
		errorOf(network.Gnp(5, 2, 1)), errorOf(network.Preferential(5, 9, 1)), errorOf(network.SmallWorld(5, 3, 0, 1)), errorOf(network.Spatial(5, 9, network.Uniform, 1)),
		errorOf(network.Named([]string{"a", "a"}, nil)), errorOf(network.Named([]string{"a"}, []network.NamedArc{{From: "a", To: "b"}})),
	}
	for _, text := range []string{`{}`, `[]`, `{"Voters": 2, "Edges": []}`, `{"Voters": 2, "Complete": true, "Layers": 2}`} {
		faults = append(faults, json.Unmarshal([]byte(text), new(network.Network)))
	}
	for i, err := range faults {
		if fault, ok := errors.AsType[*network.Error](err); !ok || fault.Error() != err.Error() {
			t.Errorf("case %d gives %v", i, err)
		}
	}
}
