package netwrite

import (
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

var (
	notXML   = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)
	quoteXML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\n", "&#10;", "\t", "&#9;").Replace
)

// cleanXML spells out control characters, which XML cannot hold even as references.
func cleanXML(text string) string { return notXML.Replace(safetext.Lines(text)) }

func writeGraphML(d document) {
	d.put(`<?xml version="1.0" encoding="UTF-8"?>`, "\n", `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	keys := make([]string, len(d.Attributes))
	for i, a := range d.Attributes {
		keys[i] = "d" + strconv.Itoa(i)
		kind := "string"
		if a.Numeric {
			kind = "double"
		}
		d.put(`  <key id="`, keys[i], `" for="node" attr.name="`, quoteXML(cleanXML(a.Name)), `" attr.type="`, kind, "\"/>\n")
	}
	d.put(`  <graph edgedefault="directed">`, "\n")
	for voter, id := range d.ids {
		d.put(`    <node id="`, id, `">`)
		for i, a := range d.Attributes {
			if value, present := a.of(voter); present {
				d.put(`<data key="`, keys[i], `">`, quoteXML(cleanXML(value)), "</data>")
			}
		}
		d.put("</node>\n")
	}
	d.putArcs(`    <edge source="`, `" target="`, "\"/>\n")
	d.put("  </graph>\n</graphml>\n")
}
