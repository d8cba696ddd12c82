package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// value is a stretch of a JSON document that encoding/json has found valid. Walking it in place keeps
// the order, repeats, digits and lines that decoding would lose.
type value []byte

func isJSON(head []byte) bool {
	head = skipSpace(head)
	if len(head) == 0 || head[0] != '[' && head[0] != '{' {
		return false
	}
	next := skipSpace(head[1:])
	return len(next) == 0 || bytes.IndexByte([]byte(`"'[]{}-0123456789`), next[0]) >= 0
}

func skipSpace(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\n' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

// cutValue splits off the value with which text starts, and says how deeply it nests.
func cutValue(text []byte) (v value, rest []byte, deepest int) {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
			if depth == 0 && at < len(text) {
				return text[:at+1], text[at+1:], deepest
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
			if depth < 0 {
				return text[:at], text[at:], deepest
			} else if depth == 0 {
				return text[:at+1], text[at+1:], deepest
			}
		case ',', ' ', '\n', '\t':
			if depth == 0 {
				return text[:at], text[at:], deepest
			}
		}
	}
	return text, text[len(text):], deepest
}

// document is a file of one JSON value, or of several as in JSON Lines.
type document struct {
	text []byte
	// The last place whose line was asked for, since rows are asked for in order.
	offset, line int
}

// lineOf returns the line on which a part of the text starts.
func (d *document) lineOf(part []byte) int {
	offset := cap(d.text) - cap(part)
	if offset < d.offset {
		d.line -= bytes.Count(d.text[offset:d.offset], []byte("\n"))
	} else {
		d.line += bytes.Count(d.text[d.offset:offset], []byte("\n"))
	}
	d.offset = offset
	return d.line + 1
}

// check validates the document and counts its values.
func (d *document) check() (count int, err error) {
	for rest := skipSpace(d.text); len(rest) > 0; count++ {
		v, after, deepest := cutValue(rest)
		if deepest > limit.Nesting {
			return 0, problem.New("the JSON nests past the limit of %d", limit.Nesting).Hint("save a flat list of records").At("", d.lineOf(v))
		}
		if len(v) == 0 {
			v = rest[:1]
		}
		if !json.Valid(v) {
			fault := json.Unmarshal(v, new(json.RawMessage))
			if syntax, ok := errors.AsType[*json.SyntaxError](fault); ok {
				v = v[max(syntax.Offset-1, 0):]
			}
			return 0, problem.New("the JSON is not valid: %v", fault).Hint("correct it, or export the file again").At("", d.lineOf(v))
		}
		rest = skipSpace(after)
	}
	return count, nil
}

func (v value) isObject() bool { return v[0] == '{' }
func (v value) isArray() bool  { return v[0] == '[' }
func (v value) isScalar() bool { return !v.isObject() && !v.isArray() }
func (v value) isNumber() bool { return v[0] == '-' || v[0]-'0' <= 9 }

// cursor walks the members of an object, the elements of an array, or the values of a document.
type cursor struct {
	rest  []byte
	keyed bool
}

func (v value) cursor() cursor { return cursor{v[1 : len(v)-1], v.isObject()} }

// next returns a nil key for an element, and a nil item at the end.
func (c *cursor) next() (key, item value) {
	rest := skipSpace(c.rest)
	if len(rest) == 0 {
		return nil, nil
	}
	if c.keyed {
		key, rest, _ = cutValue(rest)
		rest = skipSpace(skipSpace(rest)[1:])
	}
	item, rest, _ = cutValue(rest)
	c.rest = bytes.TrimPrefix(skipSpace(rest), []byte(","))
	return key, item
}

func (c cursor) all() iter.Seq2[value, value] {
	return func(yield func(key, item value) bool) {
		for c := c; ; {
			if key, item := c.next(); item == nil || !yield(key, item) {
				return
			}
		}
	}
}

// member returns the value under a key, or nil.
func (v value) member(name string) value {
	for key, item := range v.cursor().all() {
		if string(key.cell()) == name {
			return item
		}
	}
	return nil
}

// cell returns a scalar as a table shows it; null is blank.
func (v value) cell() []byte {
	switch {
	case len(v) == 0 || v[0] == 'n':
		return nil
	case v[0] != '"':
		return v
	case bytes.IndexByte(v, '\\') < 0:
		return trim(v[1 : len(v)-1])
	}
	var unescaped string
	_ = json.Unmarshal(v, &unescaped) // it is a valid string
	return trim([]byte(unescaped))
}
