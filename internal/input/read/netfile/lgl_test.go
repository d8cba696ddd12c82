package netfile

import "testing"

func TestLGL(t *testing.T) { checkSamples(t, LGL, lglSamples) }

var lglSamples = []sample{
	{name: "without values", text: "# a\nb\nc\n# d\n", voters: "a|b|c|d", arcs: "a>b a>c", notes: []string{"--undirected"}},
	{name: "with values", text: "# a\nb 2.5\nc -1\n# b\nc 1\n", voters: "a|b|c", arcs: "a>b a>c b>c",
		notes: []string{"--undirected", "negative ones (1)"}},
	{name: "a name with a space", text: "# a\nb\n# c d\n", refusal: "the end of the line", line: 3},
	{name: "a value that is no number", text: "# a\nb c\n", refusal: `"c" is not a number`, line: 2},
}
