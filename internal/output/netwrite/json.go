package netwrite

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

func cleanJSON(text string) string { return strings.ToValidUTF8(text, "\ufffd") }

func quoteJSON(text string) string {
	quoted := append(make([]byte, 0, len(text)+2), '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case safetext.IsControl(r):
			quoted = fmt.Appendf(quoted, `\u%04x`, r)
		default:
			quoted = append(quoted, string(r)...)
		}
	}
	return string(append(quoted, '"'))
}

// isNumber holds numbers to JSON's grammar, which the other formats accept too.
func isNumber(text string) bool {
	return text != "" && strings.IndexByte("-0123456789", text[0]) >= 0 && json.Valid([]byte(text))
}

// writeJSON writes the node-link form of D3 and NetworkX.
func writeJSON(d document) {
	d.put(`{"directed": true, "multigraph": false, "graph": {},`, "\n", `"nodes": [`)
	separator := "\n"
	for voter, id := range d.ids {
		d.put(separator, `  {"id": `, id)
		for _, a := range d.Attributes {
			if value, present := a.of(voter); present {
				if !a.Numeric {
					value = quoteJSON(value)
				}
				d.put(", ", quoteJSON(a.Name), ": ", value)
			}
		}
		d.put("}")
		separator = ",\n"
	}
	d.put("\n],\n", `"links": [`)
	separator = "\n"
	for from, to := range d.Graph.Arcs() {
		if !d.put(separator, `  {"source": `, d.ids[from], `, "target": `, d.ids[to], "}") {
			return
		}
		separator = ",\n"
	}
	d.put("\n]}\n")
}
