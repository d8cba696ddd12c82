package netfile

import (
	"bytes"
	"strings"
)

// lglSigns holds what the head of a file shows of LGL, in which a line "# a" is followed by a line for each
// neighbour of a, with a value or without. An edge list with comments of one word can look the same.
type lglSigns struct {
	sources int
	// valued is set if a neighbour has a value, and named if a neighbour is not a number.
	valued, named bool
	// chained is set if a source is the neighbour of another, as a comment would not be.
	chained bool
}

// findLGLSigns finds none where a line is not LGL.
func findLGLSigns(head []byte) (s lglSigns) {
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("# ")) {
		return s
	}
	source, sources, neighbours := "", []string{}, map[string]bool{}
	// The last line may be cut.
	for line := range strings.Lines(string(head[:bytes.LastIndexByte(head, '\n')+1])) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case len(words) == 2 && words[0] == "#":
			source, sources = words[1], append(sources, words[1])
		case len(words) > 2 || len(words) == 2 && !isNumber(words[1]) || strings.ContainsAny(words[0], "#,;|"):
			return lglSigns{}
		default:
			s.valued, s.named = s.valued || len(words) == 2, s.named || !isNumber(words[0])
			neighbours[words[0]] = neighbours[words[0]] || words[0] != source
		}
	}
	if len(neighbours) == 0 {
		return s
	}
	for _, source := range sources {
		s.chained = s.chained || neighbours[source]
	}
	s.sources = len(sources)
	return s
}

func isNumber(word string) bool {
	_, ok := sign([]byte(word))
	return ok
}

func isLGL(in *scanner) bool {
	s := findLGLSigns(in.buffer)
	return s.sources > 1 && (s.chained || !s.valued)
}

// MayBeLGL reports whether what Detect left for an edge list could as well be LGL with values.
func MayBeLGL(head []byte) bool {
	s := findLGLSigns(head)
	return s.valued && (s.sources > 1 || s.named)
}

func readLGL(in *scanner, c *collector) {
	if !c.undirected {
		c.note("LGL does not say whether links are mutual, so each is an arc from the voter after the # above it; if they are, give --undirected")
	}
	if in.skip(spaces) != '#' {
		in.unexpected("a #")
	}
	var from int32
	for in.skip(spaces) != endOfFile {
		line := in.line()
		if in.accept('#') {
			from, _ = c.voter(in.field(), line)
		} else {
			to, _ := c.voter(in.field(), line)
			value := in.field()
			if len(value) > 0 {
				c.values.count(c.number(value))
			}
			c.arc(from, to, false, c.plainStrength(value))
		}
		in.endLine()
	}
}
