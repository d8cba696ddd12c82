package netfile

import (
	"strings"
	"testing"
)

func TestGraphML(t *testing.T) { checkSamples(t, GraphML, graphMLSamples) }

var graphMLSamples = []sample{
	{name: "defaults and mixed edges", text: `<?xml version="1.0" encoding="UTF-16"?>
<!-- <node id="ghost"/> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="stake" attr.type="int"><desc>tokens</desc><default> 1 </default></key>
  <key id="d1" for="edge" attr.name="stake" attr.type="int"/>
  <graph edgedefault='undirected'>
    <edge source="a" target="b&amp;c"/>
    <node id="a"><data key="d0">3</data><port name="north"/></node>
    <node id="b&#38;&#x63;"/>
    <node id="d"><data key="d0"><![CDATA[2]]>.5</data></node>
    <node id="alone"/>
    <edge source="d" target="a" directed="true"><data key="d1">-4</data></edge>
  </graph>
</graphml>`,
		voters: "a|b&c|d|alone", arcs: "a>b&c b&c>a d>a", attributes: map[string]string{"stake": "3|1|2.5|1"},
		notes: []string{"negative ones (1)"}},
	{name: "igraph names", text: `<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="directed">
<node id="n0"><data key="v_name">Ann</data></node><node id="n1"><data key="v_name">Bo</data></node>
<edge source="n1" target="n0"/></graph></graphml>`,
		voters: "Ann|Bo", arcs: "Bo>Ann",
		notes: []string{"named by their name"}},
	{name: "yEd group", text: `<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key id="d6" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="directed">
  <node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>Ann<y:LabelModel>
    <y:Smart/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
  <node id="n1"><data key="d6"><y:GroupNode><y:NodeLabel>Club</y:NodeLabel></y:GroupNode><y:GroupNode><y:NodeLabel>Folder</y:NodeLabel></y:GroupNode></data>
    <graph edgedefault="undirected">
      <node id="n1::n0"><data key="d6"><y:NodeLabel>Bo</y:NodeLabel></data></node>
      <edge source="n1::n0" target="n0"/>
    </graph>
  </node>
  <edge source="n0" target="n1"/>
</graph></graphml>`,
		voters: "Ann|Club|Bo", arcs: "Ann>Club Ann>Bo Bo>Ann",
		notes: []string{"yEd label", "group others (1)"}},
	{name: "labels that repeat", text: `<graphml><graph edgedefault="directed"><node id="0"><data key="label">x</data></node><node id="1"><data key="label">x</data></node></graph></graphml>`,
		voters: "0|1",
		notes:  []string{`several have the label "x"`}},
	{name: "a missing label", text: `<graphml><graph edgedefault="directed"><node id="0"><data key="label">x</data></node><node id="1"/></graph></graphml>`,
		voters: "0|1",
		notes:  []string{"node 1 has no label"}},
	{name: "real ids beat labels", text: `<graphml><graph edgedefault="directed"><node id="ann"><data key="label">x</data></node></graph></graphml>`,
		voters: "ann"},
	{name: "prefixed, without edgedefault", text: `<g:graphml><g:graph><g:node id="a"/><g:node id="b"/><g:edge source="a" target="b"/></g:graph></g:graphml>`,
		voters: "a|b", arcs: "a>b",
		notes: []string{"no edgedefault"}},
	{name: "a negative default", text: `<graphml><key id="w" for="edge"><default>-1</default></key><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>`,
		voters: "a|b", arcs: "a>b",
		notes: []string{"negative ones (1)"}},
	{name: "two graphs", text: `<graphml><graph edgedefault="directed"><node id="a"/></graph>
<graph><node id="b"/></graph></graphml>`,
		voters: "a",
		notes:  []string{"another starts on line 2"}},
	{name: "a document type", text: `<!DOCTYPE graphml SYSTEM "a>b.dtd" [<!-- it's --><!ENTITY x "<y>">]><graphml><graph edgedefault="directed"><node id="a"/></graph></graphml>`,
		voters: "a"},
	{name: "an external entity", text: `<!DOCTYPE graphml [<!ENTITY x SYSTEM "other.txt">]>
<graphml><graph edgedefault="directed"><node id="a"><data key="k">&x;</data></node></graph></graphml>`,
		refusal: "&x; is not one of XML's own", line: 2},
	{name: "a bare ampersand", text: `<graphml><graph edgedefault="directed"><node id="R & D"/></graph></graphml>`,
		refusal: "&amp;", line: 1},
	{name: "an unknown node", text: `<graphml><graph edgedefault="directed"><node id="a"/>
<edge source="a" target="z"/>
</graph></graphml>`,
		refusal: `"z", which is not among the nodes`, line: 2},
	{name: "a repeated node", text: `<graphml><graph edgedefault="directed"><node id="a"/>
<node id="a"/></graph></graphml>`,
		refusal: "already declared on line 1", line: 2},
	{name: "a node without id", text: `<graphml><graph edgedefault="directed"><node/></graph></graphml>`,
		refusal: "<node> has no id", line: 1},
	{name: "a node left open", text: `<graphml><graph edgedefault="directed"><node id="a"><node id="b"/></node></graph></graphml>`,
		refusal: "not directly inside", line: 1},
	{name: "a hyperedge", text: `<graphml><graph edgedefault="directed"><hyperedge/></graph></graphml>`,
		refusal: "hyperedge", line: 1},
	{name: "a locator", text: `<graphml><graph edgedefault="directed"><locator href="other.graphml"/></graph></graphml>`,
		refusal: "never opened", line: 1},
	{name: "a strange direction", text: `<graphml><graph edgedefault="both"/></graphml>`,
		refusal: `"both"`, line: 1},
	{name: "crossed tags", text: "<graphml>\n<graph></graphml>",
		refusal: "</graphml> stands where </graph> should", line: 2},
	{name: "two documents", text: `<graphml><graph edgedefault="directed"><node id="a"/></graph></graphml>
<graphml/>`,
		refusal: "follows the end", line: 2},
	{name: "no nodes", text: `<graphml><graph edgedefault="directed"></graph></graphml>`,
		refusal: "no nodes", line: 0},
	{name: "deep nesting", text: "<graphml>" + strings.Repeat("<a>", 200),
		refusal: "limit of 100", line: 1},
}
