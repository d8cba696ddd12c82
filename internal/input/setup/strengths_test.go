package setup

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// picksOf gives the chance of each arc, for a voter who delegates.
func picksOf(g *game.Game) string {
	var words []string
	arcs := model.GraphOf(g)
	for from := range arcs.Size() {
		for at, to := range arcs.Neighbours(from) {
			words = append(words, fmt.Sprintf("%s>%s:%.3g", g.ID(from), g.ID(int(to)), arcs.Part(1, from, at)))
		}
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

// In each form, voter 1 gives voter 2 the strength 1 and voter 3 the strength 3, of which X is a part.
// The arc from 2 to 3 has strength 0.
var strengthForms = []struct {
	name, column, text string
	lineOfX            int
}{
	{"table", "trust", "from,to,age,trust\n1,2,7,1\n1,3,8,X\n1,3,9,0.5\n2,3,9,0\n", 3},
	{"no header", "3", "1 2 1\n1 3 X\n1 3 .5\n2 3 0\n", 2},
	{"NetworkX", "weight", "1 2 {'weight': 1}\n1 3 {'weight': X}\n1 3 {'weight': 0.5}\n2 3 {'weight': 0}\n", 2},
	{"GML", "trust", `graph [ directed 1 node [id 1] node [id 2] edge [source 1 target 2 age 7]
		edge [source 1 target 3 trust X] edge [source 1 target 3 trust 0.5] node [id 3] edge [source 2 target 3 trust 0] ]`, 2},
	{"GraphML", "trust", `<graphml><key id="d" for="edge" attr.name="trust"><default>0.5</default></key><graph edgedefault="directed">
		<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="3"><data key="d">X</data></edge><edge source="1" target="3"/>
		<edge source="1" target="2"><data key="d">1</data></edge><edge source="2" target="3"><data key="d">0</data></edge></graph></graphml>`, 2},
	{"GEXF weight", "weight", `<gexf><graph defaultedgetype="directed"><nodes><node id="1"/><node id="2"/><node id="3"/></nodes><edges>
		<edge source="1" target="2"/><edge source="1" target="3" weight="X"/><edge source="1" target="3" weight="0.5"/>
		<edge source="2" target="3" weight="0"/></edges></graph></gexf>`, 2},
	{"GEXF attribute", "trust", `<gexf><graph defaultedgetype="directed"><nodes><node id="1"/><node id="2"/><node id="3"/></nodes>
		<attributes class="edge"><attribute id="0" title="trust"><default>0.5</default></attribute></attributes><edges>
		<edge source="1" target="3" weight="9"><attvalues><attvalue for="0" value="X"/></attvalues></edge><edge source="1" target="3"/>
		<edge source="1" target="2"><attvalues><attvalue for="0" value="1"/></attvalues></edge>
		<edge source="2" target="3"><attvalues><attvalue for="0" value="0"/></attvalues></edge></edges></graph></gexf>`, 3},
	{"DOT", "trust", "digraph { 1 -> 2;\n1 -> 3 [trust=X]\nedge [trust=0.5]; 1 -> 3; 2 -> 3 [trust=0] }", 2},
	{"JSON", "trust", `{"links": [{"source": "1", "target": "2", "trust": 1},
		{"source": "1", "target": "3", "data": {"trust": X}}, {"source": "1", "target": "3", "trust": 5e-1},
		{"source": "2", "target": "3", "trust": 0}], "nodes": [{"id": "1"}, {"id": "2"}, {"id": "3"}]}`, 2},
	{"Pajek", "value", "*Vertices 3\n*Arcs\n1 2 c Red\n1 3 X c Blue\n1 3 0.5\n2 3 0\n", 4},
	{"Matrix Market", "value", "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 1\n1 3 X\n1 3 5D-1\n2 3 0\n", 4},
	{"matrix", "value", ",1,2,3\n1,0,0.8333333,X\n2,0,0,0\n3,0,0,0\n", 2},
}

func TestStrengthsInEveryFormat(t *testing.T) {
	for _, form := range strengthForms {
		// The further voters make the reader number the arcs anew.
		for _, spec := range []Spec{{}, {Weights: "4x1"}, {Total: "5", Rest: "1"}} {
			spec.Network, spec.ArcWeightColumn = "f", form.column
			loaded, err := load(spec, strings.Replace(form.text, "X", "2.5", 1))
			if err != nil {
				t.Errorf("%s: %v", form.name, err)
			} else if got := picksOf(loaded.Game); got != "1>2:0.25 1>3:0.75" {
				t.Errorf("%s: got %s", form.name, got)
			}
		}
		_, err := load(Spec{Network: "f", ArcWeightColumn: form.column}, strings.Replace(form.text, "X", "-2", 1))
		if err == nil || !strings.Contains(err.Error(), "-2 is negative") || problem.From(err).Line != form.lineOfX {
			t.Errorf("%s, with a negative value: got %v", form.name, err)
		}
		_, err = load(Spec{Network: "f", ArcWeightColumn: "love"}, strings.Replace(form.text, "X", "2.5", 1))
		if err == nil || problem.From(err).Flag != "arc-weight-column" {
			t.Errorf("%s, with an unknown name: got %v", form.name, err)
		}
	}
}

func TestStrengthsOfObservedDelegations(t *testing.T) {
	for column, weights := range map[string]string{"trust": "a=1 b=1 c=1", "amount": "a=4 b=0 c=0"} {
		loaded, err := load(Spec{Delegations: "f", ArcWeightColumn: column, Duplicates: "sum"}, "delegator,delegate,"+column+"\na,b,1\na,c,3\n")
		if err != nil {
			t.Fatal(err)
		}
		if picksOf(loaded.Game) != "a>b:0.25 a>c:0.75" || weightsOf(loaded.Game) != weights {
			t.Errorf("%s: got %s and %s", column, picksOf(loaded.Game), weightsOf(loaded.Game))
		}
	}
}
