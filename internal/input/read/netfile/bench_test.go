package netfile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/limit"
)

// largeFile writes random arcs between voters whose ids are prefix and a number, where the format has ids.
func largeFile(format Format, voters, degree int, prefix string) []byte {
	layout := map[Format]struct{ start, node, middle, arc, end string }{
		GraphML:      {`<graphml><graph edgedefault="directed">`, `<node id="%s%d"/>`, "", `<edge source="%s%d" target="%s%d"/>`, "</graph></graphml>"},
		GEXF:         {`<gexf><graph defaultedgetype="directed"><nodes>`, `<node id="%s%d"/>`, "</nodes><edges>", `<edge source="%s%d" target="%s%d"/>`, "</edges></graph></gexf>"},
		GML:          {"graph [ directed 1", `node [ id "%s%d" ]`, "", `edge [ source "%s%d" target "%s%d" ]`, "]"},
		DOT:          {"digraph {", "%s%d;", "", "%s%d -> %s%d;", "}"},
		NodeLink:     {`{"directed": true, "nodes": [`, `{"id": "%s%d"},`, `{"id": "last"}], "links": [`, `{"source": "%s%d", "target": "%s%d"},`, `["last", "last"]]}`},
		LGL:          {"", "# %s%d", "", "# %s%d\n%s%d", ""},
		Pajek:        {fmt.Sprint("*Vertices ", voters), `%[2]d "%[1]s%[2]d"`, "*Arcs", "%[2]d %[4]d", ""},
		MatrixMarket: {fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern general\n%d %[1]d %d", voters, voters*degree), "%% %s%d", "", "%[2]d %[4]d", ""},
	}[format]
	random := rand.New(rand.NewPCG(1, 1))
	text := fmt.Appendln(nil, layout.start)
	for voter := range voters {
		if prefix != "" {
			voter = voters - 1 - voter // names that count up would not be hashed
		}
		text = append(fmt.Appendf(text, layout.node, prefix, voter+1), '\n')
	}
	text = fmt.Appendln(text, layout.middle)
	for arc := range voters * degree {
		text = append(fmt.Appendf(text, layout.arc, prefix, arc/degree+1, prefix, random.IntN(voters)+1), '\n')
	}
	return fmt.Appendln(text, layout.end)
}

func BenchmarkRead(b *testing.B) {
	const degree = 10
	for _, format := range formats {
		for _, arcs := range []int{1e6, 1e7} {
			for _, ids := range [][2]string{{"numbers", ""}, {"names", "voter"}} {
				b.Run(fmt.Sprintf("%s/arcs=%d/%s", format.name, arcs, ids[0]), func(b *testing.B) {
					text := largeFile(format.name, arcs/degree, degree, ids[1])
					b.SetBytes(int64(len(text)))
					b.ReportAllocs()
					for b.Loop() {
						if _, err := Read(bytes.NewReader(text), format.name, "file", Options{Bounds: limit.Stated()}); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}
