package netwrite

import (
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

var (
	cleanDOT  = safetext.Lines
	escapeDOT = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
)

func quoteDOT(text string) string {
	if text != "" && strings.Trim(text, "0123456789") == "" {
		return text
	}
	return `"` + escapeDOT.Replace(text) + `"`
}

func writeDOT(d document) {
	d.put("digraph {\n")
	for voter, id := range d.ids {
		d.put("  ", id)
		before, after := " [", ";\n"
		for _, a := range d.Attributes {
			if value, present := a.of(voter); present {
				// In a value, unlike an id, DOT has the character references of HTML.
				d.put(before, quoteDOT(cleanDOT(a.Name)), "=", quoteDOT(strings.ReplaceAll(cleanDOT(value), "&", "&amp;")))
				before, after = ", ", "];\n"
			}
		}
		d.put(after)
	}
	d.putArcs("  ", " -> ", ";\n")
	d.put("}\n")
}
