package netfile

import (
	"bytes"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var characterReference = regexp.MustCompile(`&#?\w+;`)

// unescape resolves the references, such as &#268; and &amp;, that GML, Pajek and DOT borrow from HTML.
func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return characterReference.ReplaceAllFunc(text, func(reference []byte) []byte {
		// HTML would resolve the start of an unknown name, as the &not of &notes;.
		if letter := html.UnescapeString(string(reference)); letter == ";" || !strings.HasSuffix(letter, ";") {
			return []byte(letter)
		}
		return reference
	})
}

// useLabels names the voters by their labels where the ids say nothing and the labels can tell them apart.
func (c *collector) useLabels() {
	n := &c.network
	if slices.ContainsFunc(n.IDs, func(id string) bool { return !isSynthetic(id) }) {
		return
	}
	var objection string
	for _, wanted := range c.labels {
		at := slices.IndexFunc(n.names, func(name string) bool { return strings.EqualFold(name, wanted) })
		if at < 0 {
			continue
		}
		name := n.names[at]
		labels := n.Attribute(name)
		if slices.Equal(labels, n.IDs) {
			return
		}
		if !slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
			continue
		}
		fault := unfit(name, labels, n.IDs)
		if fault == "" {
			n.IDs, n.FileIDs = labels, n.IDs
			c.note("voters are named by their %s, not by their node id", name)
			return
		}
		if objection == "" {
			objection = fault
		}
	}
	if objection != "" {
		c.note("voters are named by their node id, since %s", objection)
	}
}

// unfit says why labels cannot serve as names, or returns "".
func unfit(attribute string, labels, ids []string) string {
	var seen idIndex
	for i, label := range labels {
		if label == "" {
			return "node " + clip(ids[i]) + " has no " + attribute
		}
		if _, added := seen.add([]byte(label)); !added {
			return "several have the " + attribute + " " + strconv.Quote(clip(label))
		}
	}
	return ""
}

// isSynthetic recognises the ids that programs make up: 7, n7, and yEd's n2::n0.
func isSynthetic(id string) bool {
	for part := range strings.SplitSeq(id, "::") {
		if _, ok := wholeNumber(strings.TrimPrefix(part, "n")); !ok {
			return false
		}
	}
	return true
}
