package netfile

import (
	"bytes"
	"encoding/json"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

var (
	jsonInQuotes = allBut("\"\\\n")
	jsonWord     = allBut(spaceBytes + `,:[]{}"`)
)

// A jsonReader walks a JSON text. Unlike encoding/json's tokens it allocates nothing, bounds each
// token, and takes the NaN and Infinity that Python writes.
type jsonReader struct {
	in    *scanner
	depth int
	fresh bool // whether the innermost object or array has yet to give an item
	key   []byte
	spare []byte
}

func (j *jsonReader) peek() int { return j.in.skip(spaces) }

// enter reads an opening bracket, if that comes next.
func (j *jsonReader) enter(bracket byte) bool {
	j.peek()
	if !j.in.accept(bracket) {
		return false
	}
	j.depth, j.fresh = j.depth+1, true
	j.in.checkDepth(j.depth)
	return true
}

func (j *jsonReader) more(closing byte) bool {
	fresh := j.fresh
	j.fresh = false
	j.peek()
	if j.in.accept(closing) {
		j.depth--
		return false
	}
	if !fresh && !j.in.accept(',') {
		j.in.unexpected("a comma or a " + string(rune(closing)))
	}
	return true
}

// element moves to the array's next value, or past its end.
func (j *jsonReader) element() bool { return j.more(']') }

// member reads the object's next key, or its end.
func (j *jsonReader) member() bool {
	if !j.more('}') {
		return false
	}
	if j.peek() != '"' {
		j.in.unexpected("a key in double quotes")
	}
	j.key = j.appendString(j.key[:0])
	j.peek()
	j.in.expect(':')
	return true
}

func (j *jsonReader) appendString(text []byte) []byte {
	in, start, escaped := j.in, len(text), false
	for in.expect('"'); ; in.checkLength(len(text)) {
		text = append(text, in.take(jsonInQuotes)...)
		if in.accept('"') {
			break
		}
		pair := in.ahead(2)
		if len(pair) < 2 || pair[0] != '\\' {
			in.unexpected("a closing quote")
		}
		text, escaped = append(text, pair...), true
		in.at += len(pair)
	}
	if !escaped {
		return text
	}
	var unescaped string
	if json.Unmarshal([]byte(`"`+string(text[start:])+`"`), &unescaped) != nil {
		in.fail(problem.New("the string %q has a faulty escape", clip(text[start:])))
	}
	return append(text[:start], unescaped...)
}

// appendValue appends a value as text: null as nothing, 1.0 as 1, and an array, which NetworkX writes
// for a node that is a tuple, as [a,b]. It passes over objects.
func (j *jsonReader) appendValue(text []byte) []byte {
	switch next := j.peek(); {
	case next == '"':
		return j.appendString(text)
	case next == '{':
		j.skip()
		return text
	case j.enter('['):
		text = append(text, '[')
		for start := len(text); j.element(); j.in.checkLength(len(text)) {
			if len(text) > start {
				text = append(text, ',')
			}
			text = j.appendValue(text)
		}
		return append(text, ']')
	}
	word := j.in.take(jsonWord)
	if _, isNumber := sign(word); isNumber {
		return append(text, bytes.TrimSuffix(word, []byte(".0"))...)
	}
	switch string(word) {
	case "null":
		return text
	case "true", "false", "NaN":
	case "":
		j.in.unexpected("a value")
	default:
		j.in.fail(problem.New("%q is not a JSON value", clip(word)).Hint("put text in double quotes"))
	}
	return append(text, word...)
}

// value is valid until the next value or skip.
func (j *jsonReader) value() []byte {
	j.spare = j.appendValue(j.spare[:0])
	return j.spare
}

func (j *jsonReader) skip() {
	switch {
	case j.enter('{'):
		for j.member() {
			j.skip()
		}
	case j.enter('['):
		for j.element() {
			j.skip()
		}
	default:
		j.value()
	}
}
