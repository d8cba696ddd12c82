package table

import (
	"regexp"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const saveNetwork = "export the network as GraphML, GEXF or an edge list"

// foreignFormats are text that is no table, but might pass for one.
var foreignFormats = []struct {
	start      *regexp.Regexp
	what, cure string
}{
	{regexp.MustCompile(`(?i)\A\s*<(\?xml|!doctype|html|table|!--)`), "HTML or XML, and not a network format that is known", "save the table as CSV or .xlsx"},
	{regexp.MustCompile("\\A(\\s*(//|/\\*|#|```).*\n)+\\s*(\\[\\s*)?\\{\\s*\"[^\"]*\"\\s*:"), "JSON below a comment or a code fence", "keep the JSON alone"},
	{regexp.MustCompile(`(?i)\A\s*nodedef>`), "a network in GDF, which is not read", saveNetwork},
	{regexp.MustCompile(`(?i)\A\s*dl[\s,]+(n[rcm]?|format) *=`), "a network in UCINET's DL, which is not read", saveNetwork},
	{regexp.MustCompile(`\A1 +\pL.*\n(\d+ +\pL.*\n)*#\n\d+ \d+\b`), "a network in the Trivial Graph Format, which is not read", saveNetwork},
	{regexp.MustCompile(`\A#.*\n# GMT \w{3} \w{3} .*\n#`), "an adjacency list of NetworkX, which is not read", "write the network with write_graphml or write_edgelist"},
	{regexp.MustCompile(`\A\s*\(tlp "`), "a network in Tulip's TLP, which is not read", saveNetwork},
	{regexp.MustCompile(`(?i)\A\s*\*node (data|properties)\n`), "a network in Netdraw's VNA, which is not read", saveNetwork},
}

func refuseForeign(head []byte) error {
	for _, format := range foreignFormats {
		if format.start.Match(head) {
			return problem.New("this is %s", format.what).Hint("%s", format.cure)
		}
	}
	return nil
}
