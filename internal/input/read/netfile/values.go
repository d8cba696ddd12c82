package netfile

import (
	"bytes"
	"fmt"
)

// arcValues counts the values on arcs, for a note where none of them is named as their strength.
type arcValues struct{ all, negative, zero int }

func (v *arcValues) count(sign int) { v.countMany(sign, 1) }

func (v *arcValues) countMany(sign, arcs int) {
	v.all += arcs
	if sign < 0 {
		v.negative += arcs
	} else if sign == 0 {
		v.zero += arcs
	}
}

func identifiesArc(name []byte) bool {
	switch string(name) {
	case "id", "key", "index", "source", "target", "from", "to", "directed", "undirected", "networkx_key":
		return true
	}
	return false
}

// see counts text if it is a number, unless its name shows that it only identifies the arc.
func (v *arcValues) see(name, text []byte) {
	if identifiesArc(name) {
		return
	}
	if value, ok := sign(bytes.TrimSpace(text)); ok {
		v.count(value)
	}
}

func (v *arcValues) seeAll(edge *record) {
	for name, value := range edge.all() {
		v.see(name, value)
	}
}

func (v arcValues) note() string {
	if v.all == 0 {
		return ""
	}
	note := "the values on the arcs are ignored"
	if v.negative > 0 {
		note += fmt.Sprintf("; negative ones (%d) may mean distrust, yet count as arcs", v.negative)
	}
	if v.zero > 0 {
		note += fmt.Sprintf("; those of 0 (%d) count as arcs", v.zero)
	}
	return note
}
