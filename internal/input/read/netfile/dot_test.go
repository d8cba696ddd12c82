package netfile

import (
	"strings"
	"testing"
)

func TestDOT(t *testing.T) { checkSamples(t, DOT, dotSamples) }

var dotSamples = []sample{
	{name: "character references", text: `digraph { 1 [label="&#268;ech"]; 2 [label="A &amp; B"] }`,
		voters: "Čech|A & B", notes: []string{"their label"}},
	{name: "statements", text: `/* a comment */ # another
STRICT DiGraph "my graph" { // one more
  rankdir = LR; graph [label=<<b>x</b> -- y>]
  a:p:n -> b -> "c" [weight=-1.5, color=red; style=bold][x=y]
  "no" + "de"; "say \"hi\"\
!"; -1.5 -> é; 0xAb
}`,
		voters: `a|b|c|node|say "hi"!|-1.5|é|0xAb`, arcs: "a>b b>c -1.5>é",
		notes: []string{"negative ones (2)"}},
	{name: "undirected", text: "graph{a--b--c;d}",
		voters: "a|b|c|d", arcs: "a>b b>a b>c c>b"},
	{name: "subgraphs as ends", text: "digraph { {a b a} -> subgraph {c -> d {e}} -> f; f -> {} }",
		voters: "a|b|c|d|e|f", arcs: "a>c a>d a>e b>c b>d b>e c>d c>f d>f e>f"},
	{name: "lists as ends", text: "digraph { a, b -> c, d; a, d [stake=2] }",
		voters: "a|b|c|d", arcs: "a>c a>d b>c b>d", attributes: map[string]string{"stake": "2|||2"}},
	{name: "a subgraph opened again", text: "digraph { subgraph s {a} b; c -> subgraph s {d} }",
		voters: "a|b|c|d", arcs: "c>a c>d"},
	{name: "defaults hold for new nodes in their block", text: "digraph { a; node [stake=1]; b; { node [stake=2]; a; c } d; e [stake=3]; e [stake=1e-05] }",
		voters: "a|b|c|d|e", attributes: map[string]string{"stake": "|1|2|1|1e-05"}},
	{name: "defaults of a subgraph opened again", text: "digraph { subgraph s { node [x=1] } node [x=2, y=3]; subgraph s { a } b }",
		voters: "a|b", attributes: map[string]string{"x": "1|2", "y": "3|3"}},
	{name: "arrows as drawn", text: "digraph { a -> b [dir=both]; a -> c [dir=back]; { edge [dir=none]; b -> c } c -> d }",
		voters: "a|b|c|d", arcs: "a>b b>a c>a b>c c>b c>d",
		notes: []string{"arrows (3)"}},
	{name: "an arrow in a graph", text: "graph { a -- b [dir=forward] }",
		voters: "a|b", arcs: "a>b",
		notes: []string{"arrows (1)"}},
	{name: "labels", text: `digraph { 0 [label="Ann"]; 1 [label=Bo]; 0->1 }`,
		voters: "Ann|Bo", arcs: "Ann>Bo",
		notes: []string{"their label"}},
	{name: "the label that dot writes", text: `digraph { node [label="\N"]; 1 -> 2 }`,
		voters: "1|2", arcs: "1>2"},
	{name: "backslashes", text: `digraph { "a\\" "b\n" }`,
		voters: `a\|b\n`},
	{name: "two graphs", text: "digraph { a }\ngraph { b }",
		voters: "a",
		notes:  []string{"line 2"}},
	{name: "the wrong operator", text: "graph {\na -> b }",
		refusal: "-> does not belong", line: 2},
	{name: "a hyphen", text: "digraph {\nvoter-1 -> b }",
		refusal: "double quotes", line: 2},
	{name: "a hyphen between words", text: "digraph { ann-lee }",
		refusal: "double quotes", line: 1},
	{name: "a keyword as a name", text: "digraph { a -> node }",
		refusal: `"node" stands where`, line: 1},
	{name: "an open quote", text: `digraph {
"a -> b
}`,
		refusal: "never closed", line: 2},
	{name: "a brace too many", text: "digraph { a }\nb }",
		refusal: "the end of the file", line: 2},
	{name: "a product past the limit", text: "digraph { a" + strings.Repeat(",a", 40000) + " -> b" + strings.Repeat(",b", 40000) + "}",
		refusal: "limit of 1000000000 arcs", line: 1},
}
