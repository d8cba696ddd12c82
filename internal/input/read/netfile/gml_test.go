package netfile

import (
	"strings"
	"testing"
)

func TestGML(t *testing.T) { checkSamples(t, GML, gmlSamples) }

var gmlSamples = []sample{
	{name: "undirected by default", text: `Creator "a [ program" Version 1
# a comment ]
graph
[
  node [ id 1 label "Ren&#233;e &amp; R&copy" stake 2.5E+1 graphics [ x 1 Line [ point [ x 2 ] ] ] ]
  node [ id 2 label "B#o" ]
  node [ id 3 label "Cy" ]
  edge [ source 2 target 3 value -1 id -5 ]
]`,
		voters: "Renée & R&copy|B#o|Cy", arcs: "B#o>Cy Cy>B#o", attributes: map[string]string{"stake": "2.5E+1||"},
		notes: []string{"their label", "negative ones (1)"}},
	{name: "directed comes last", text: "graph [ node [id 0] node [id 1] edge [source 0 target 1] directed 1 ]",
		voters: "0|1", arcs: "0>1"},
	{name: "an edge with its own direction", text: `graph[directed 1 edge[source"a"target"b"directed 0]node[id"a"]node[id"b"]]`,
		voters: "a|b", arcs: "a>b b>a"},
	{name: "igraph names and a yEd group", text: `graph [ node [ id 0 name "a" isGroup 1 ] node [ id 1 name "b" gid 0 ] ]`,
		voters: "a|b",
		notes:  []string{"their name", "group others"}},
	{name: "two graphs", text: "graph [ node [ id 0 ] ]\ngraph [ node [ id 1 ] ]",
		voters: "0",
		notes:  []string{"line 2"}},
	{name: "both directions", text: "graph [ directed 1\ndirected 0 ]",
		refusal: "both directed and undirected", line: 2},
	{name: "a bracket too many", text: "graph [ node [ id 0 ] ]\nnode [ id 1 ] ]",
		refusal: "outside the graph", line: 2},
	{name: "a bracket too few", text: "graph [ node [ id 0\nnode [ id 1 ] ] ]",
		refusal: "missing ]", line: 2},
	{name: "an open quote", text: `graph [
node [ id 0 label "a ]
]`,
		refusal: "never closed", line: 2},
	{name: "a missing value", text: "graph [ node [ id ] ]",
		refusal: "the value of id", line: 1},
	{name: "a node without id", text: `graph [
node [ label "a" ] ]`,
		refusal: "no id", line: 2},
	{name: "an edge without source", text: "graph [ node [ id 0 ]\nedge [ target 0 ] ]",
		refusal: "lacks its source", line: 2},
	{name: "deep nesting", text: "graph [" + strings.Repeat("a [", 200),
		refusal: "limit of 100", line: 1},
}
