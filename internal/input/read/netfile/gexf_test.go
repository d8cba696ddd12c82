package netfile

import "testing"

func TestGEXF(t *testing.T) { checkSamples(t, GEXF, gexfSamples) }

var gexfSamples = []sample{
	{name: "1.2 with defaults and mixed edges", text: `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
<meta><creator>me</creator></meta>
<graph defaultedgetype="directed">
  <attributes class="node"><attribute id="0" title="stake" type="float"><default>1</default></attribute></attributes>
  <attributes class="edge"><attribute id="0" title="trust" type="float"/></attributes>
  <nodes>
    <node id="0" label="Ann"><attvalues><attvalue for="0" value="2.5"/></attvalues><viz:size value="9"/></node>
    <node id="1" label="Bo"/><node id="2" label="Cy"/><node id="3" label="Di"/>
  </nodes>
  <edges>
    <edge source="0" target="1" weight="2"/>
    <edge source="1" target="2" type="mutual"><attvalues><attvalue for="0" value="-1"/></attvalues></edge>
    <edge source="0" target="2" type="undirected"/>
  </edges>
</graph></gexf>`,
		voters: "Ann|Bo|Cy|Di", arcs: "Ann>Bo Bo>Cy Cy>Bo Ann>Cy Cy>Ann", attributes: map[string]string{"stake": "2.5|1|1|1"},
		notes: []string{"their label", "negative ones (1)"}},
	{name: "1.3 is undirected by default", text: `<?xml version="1.1"?><gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>
<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>
<edges><edge source="a" target="b"/><edge source="a" target="c" type="directed"/></edges></graph></gexf>`,
		voters: "a|b|c", arcs: "a>b b>a a>c"},
	{name: "1.1 hierarchy", text: `<gexf xmlns="http://www.gexf.net/1.1draft" version="1.1"><graph defaultedgetype="directed"><nodes>
<node id="a"><nodes><node id="b"/></nodes><edges><edge source="b" target="c"/></edges></node>
<node id="c"><parents><parent for="a"/></parents></node></nodes></graph></gexf>`,
		voters: "a|b|c", arcs: "b>c",
		notes: []string{"group others (1)"}},
	{name: "a value that changes over time is no number", text: `<gexf><graph mode="dynamic"><nodes><node id="a"><attvalues>
<attvalue for="stake" value="1" end="2001"/><attvalue for="stake" value="2" start="2002"/>
</attvalues></node></nodes></graph></gexf>`,
		voters: "a", attributes: map[string]string{"stake": "1 and 2"},
		notes: []string{"times are ignored"}},
	{name: "an edge without target", text: `<gexf><graph><edges>
<edge source="a"/></edges></graph></gexf>`,
		refusal: "<edge> has no target", line: 2},
	{name: "an unknown node", text: `<gexf><graph><nodes><node id="a"/></nodes>
<edges><edge source="a" target="A"/></edges></graph></gexf>`,
		refusal: `if it means "a"`, line: 2},
}
