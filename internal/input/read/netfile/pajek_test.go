package netfile

import "testing"

func TestPajek(t *testing.T) { checkSamples(t, Pajek, pajekSamples) }

var pajekSamples = []sample{
	{name: "a title", text: "Our club\n\n# of 2024\n*Vertices 2\n*Arcs\n1 2 Inf\n",
		voters: "1|2", arcs: "1>2", notes: []string{"read as a title", "values on the arcs"}},
	{name: "character references", text: "*Vertices 4\n1 \"&#268;ech\"\n2 \"A &amp; B\"\n3 &#x141;uk\n4 \"R&D; &notes;\"\n",
		voters: "Čech|A & B|Łuk|R&D; &notes;", notes: []string{"their label"}},
	{name: "arcs and edges", text: `% a comment
*Network club
*vertices 4
 2 "Bo B" 0.1 0.2 0.5 box ic Red stake 3
 1 Ann 0.0 0.0 ellipse stake "2"
 3 "Cy &#34;III""
 4 %d % the fourth
*ARCS
1 2 -1 c Blue l "two words"

*Edges
1 4`,
		voters: `Ann|Bo B|Cy "III"|%d`, arcs: "Ann>Bo B Ann>%d %d>Ann", attributes: map[string]string{"stake": "2|3||"},
		notes: []string{"their label", "negative ones (1)"}},
	{name: "lists", text: `*Vertices 4
*Arcslist
1 2 -3
4
*Edgeslist
2 3 4
`,
		voters: "1|2|3|4", arcs: "1>2 1>3 2>3 3>2 2>4 4>2",
		notes: []string{"negative ones (1)"}},
	{name: "a matrix whose rows wrap", text: `*Vertices 3
*Matrix
0 1
0 0.0 0 1 0 0 0
`,
		voters: "1|2|3", arcs: "1>2 2>3"},
	{name: "a two-mode matrix", text: "*Vertices 3 1\n*Matrix\n0 1\n",
		voters: "1|2|3", arcs: "1>3",
		notes: []string{"two-mode"}},
	{name: "relations and times", text: `*Vertices 3
*Arcs :1 "likes"
1 2 1 [1-3]
*Arcs
2: 2 3
`,
		voters: "1|2|3", arcs: "1>2 2>3",
		notes: []string{"2 relations are merged", "times are ignored", "values"}},
	{name: "a project", text: `*Partition party
*Vertices 2
1
2
*Network first
*Vertices 2
*Arcs
1 2
*Vector seats.vec
*Vertices 2
10.5
7
*Cluster some
1
*Network second
*Vertices 3
*Arcs
2 1
*Vector other
*Vertices 3
1 2 3
`,
		voters: "1|2", arcs: "1>2", attributes: map[string]string{"party": "1|2", "seats.vec": "10.5|7"},
		notes: []string{"another starts on line 15", `"other" is ignored`}},
	{name: "some labels", text: `*Vertices 2
1 "a"
`,
		voters: "1|2",
		notes:  []string{"node 2 has no label"}},
	{name: "a size past the limit", text: "*Vertices 99999999999999999999999\n",
		refusal: "limit of 50000000 voters", line: 1},
	{name: "numbers from 0", text: "*Vertices 2\n*Arcs\n0 1\n",
		refusal: `"0" is not a voter's number from 1 to 2`, line: 3},
	{name: "half an arc", text: `*Vertices 2
*Arcs
1
2
`,
		refusal: "a voter's number is missing", line: 3},
	{name: "a repeated vertex", text: "*Vertices 2\n1 a\n1 b\n",
		refusal: "already listed on line 2", line: 3},
	{name: "a label of two bare words", text: "*Vertices 1\n1 Ann Lee\n",
		refusal: "double quotes", line: 2},
	{name: "quotes inside a label", text: "*Vertices 1\n1 \"Cy \"the\" third\"\n",
		refusal: "closes nothing", line: 2},
	{name: "a short matrix", text: "*Vertices 2\n*Matrix\n0 1\n1",
		refusal: "row 2 of 2", line: 4},
	{name: "a long matrix", text: "*Vertices 1\n*Matrix\n0 1\n",
		refusal: "more entries", line: 3},
	{name: "a short vector", text: "*Vertices 2\n*Vector v\n*Vertices 2\n1",
		refusal: "2 values", line: 4},
	{name: "arcs in a partition", text: `*Vertices 1
*Partition p
*Vertices 1
1
*Arcs
`,
		refusal: "inside a partition", line: 5},
	{name: "an unknown section", text: "*Vertices 2\n*Events\n",
		refusal: "*events", line: 2},
}
