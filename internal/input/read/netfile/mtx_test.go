package netfile

import "testing"

func TestMatrixMarket(t *testing.T) { checkSamples(t, MatrixMarket, matrixMarketSamples) }

var matrixMarketSamples = []sample{
	{name: "infinite entries", text: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 inf\n2 1 -Infinity\n",
		voters: "1|2", arcs: "1>2 2>1", notes: []string{"negative ones (1)"}},
	{name: "general", text: `%%MatrixMarket matrix coordinate real general
% a comment

4 4 3
1 2 1e-999
2 3 -.5D+01
3 1 0.0
`,
		voters: "1|2|3|4", arcs: "1>2 2>3",
		notes: []string{"negative ones (1)", "entries of 0"}},
	{name: "symmetric, with one percent sign", text: "%MatrixMarket MATRIX Coordinate Pattern Symmetric\n3 3 2\n2 1\n3 3",
		voters: "1|2|3", arcs: "1>2 2>1"},
	{name: "hermitian", text: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 1\n",
		voters: "1|2", arcs: "1>2 2>1",
		notes: []string{"ignored"}},
	{name: "an array goes by column", text: `%%MatrixMarket matrix array integer general
2 2
0
1
0
0
`,
		voters: "1|2", arcs: "2>1",
		notes: []string{"ignored"}},
	{name: "a symmetric array", text: `%%MatrixMarket matrix array real symmetric
3 3
0
0
1
0
0
0
`,
		voters: "1|2|3", arcs: "1>3 3>1",
		notes: []string{"ignored"}},
	{name: "a skew-symmetric array", text: `%%MatrixMarket matrix array real skew-symmetric
3 3
0
0
1
`,
		voters: "1|2|3", arcs: "2>3 3>2",
		notes: []string{"negative"}},
	{name: "not square", text: "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n",
		refusal: "2 rows and 3 columns", line: 2},
	{name: "too few entries", text: "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n",
		refusal: "after 1 of its 2", line: 4},
	{name: "too many entries", text: `%%MatrixMarket matrix coordinate pattern general
2 2 1
1 2
2 1
`,
		refusal: "more entries than line 2", line: 4},
	{name: "a missing value", text: `%%MatrixMarket matrix coordinate real general
2 2 2
1 2
2 1
`,
		refusal: "a number is missing", line: 3},
	{name: "a value in a pattern", text: "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2 0\n",
		refusal: "the end of the line", line: 3},
	{name: "a row outside", text: "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n3 1\n",
		refusal: "from 1 to 2", line: 3},
	{name: "voters past the limit", text: "%%MatrixMarket matrix coordinate pattern general\n9999999999 9999999999 1\n",
		refusal: "limit of 50000000 voters", line: 2},
	{name: "arcs past the limit", text: "%%MatrixMarket matrix coordinate pattern symmetric\n9 9 600000000\n",
		refusal: "limit of 1000000000 arcs", line: 2},
	{name: "a vector", text: "%%MatrixMarket vector coordinate real general\n",
		refusal: `"vector"`, line: 1},
}
