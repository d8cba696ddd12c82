package netfile

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

var (
	xmlName     = allBut(spaceBytes + `<>/="'&`)
	xmlText     = allBut("<&")
	xmlNotTag   = allBut("<")
	xmlInDouble = allBut("\"<&\n\t")
	xmlInSingle = allBut("'<&\n\t")
	xmlEntity   = allBut(spaceBytes + `;<>&"'`)
	xmlInDTD    = allBut(`<>"'`)
	xmlEntities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}
)

// An xmlReader walks a document's elements. It knows no entities but XML's own five, so it neither
// fetches nor expands anything. encoding/xml would be several times slower, bounds no token, and refuses
// the version="1.1" that the GEXF primer shows.
type xmlReader struct {
	in *scanner
	// The start tag last read: its line, its name without a prefix, and its attributes.
	line        int
	name        []byte
	attributes  record
	selfClosing bool

	open       []byte // the names of the open elements, end to end
	openStarts []int
	text       []byte
	keepText   bool
}

// root reads up to the document's first start tag.
func (x *xmlReader) root() bool { return x.in.skip(spaces) == '<' && x.child() }

// end checks that no element follows the root.
func (x *xmlReader) end() {
	if x.child() {
		x.in.failAt(x.line, problem.New("<%s> follows the end of the document", clip(x.name)).Hint("keep one network in a file"))
	}
}

// child reads the start tag of the current element's next child, which becomes current and must be read
// to its end. If there is none, it reads the end tag.
func (x *xmlReader) child() bool {
	in := x.in
	if x.selfClosing {
		x.selfClosing = false
		x.close()
		return false
	}
	for x.passText() {
		switch {
		case in.accept('/'):
			x.endTag()
			return false
		case in.accept('?'):
			in.takeThrough("?>")
		case !in.accept('!'):
			x.startTag()
			return true
		case in.acceptText("--"):
			in.takeThrough("-->")
		case in.acceptText("[CDATA["):
			if text := in.takeThrough("]]>"); x.keepText {
				x.text = append(x.text, text...)
			}
		default:
			x.skipDeclaration()
		}
	}
	if len(x.openStarts) > 0 {
		in.unexpected("</" + clip(x.innermost()) + ">")
	}
	return false
}

// passText consumes text and the < after it, if there is one.
func (x *xmlReader) passText() bool {
	if !x.keepText {
		x.in.skip(xmlNotTag)
		return x.in.accept('<')
	}
	for {
		x.text = append(x.text, x.in.take(xmlText)...)
		x.in.checkLength(len(x.text))
		if !x.in.accept('&') {
			return x.in.accept('<')
		}
		x.text = utf8.AppendRune(x.text, x.entity())
	}
}

func (x *xmlReader) skipDeclaration() {
	for depth := 1; depth > 0; {
		next := x.in.skip(xmlInDTD)
		switch {
		case next == endOfFile:
			x.in.unexpected("a >")
		case x.in.acceptText("<!--"):
			x.in.takeThrough("-->")
		case x.in.accept('<'):
			depth++
		case x.in.accept('>'):
			depth--
		default:
			x.in.accept(byte(next))
			x.in.takeThrough(string(rune(next)))
		}
	}
}

func (x *xmlReader) takeName() []byte {
	name := x.in.take(xmlName)
	if len(name) == 0 {
		x.in.unexpected("a name")
	}
	return name
}

func (x *xmlReader) startTag() {
	in := x.in
	x.line = in.line()
	x.openStarts = append(x.openStarts, len(x.open))
	in.checkDepth(len(x.openStarts))
	x.open = append(x.open, x.takeName()...)
	x.name = x.innermost()
	x.name = x.name[bytes.IndexByte(x.name, ':')+1:]
	x.attributes.reset()
	for in.skip(spaces); !in.accept('>'); in.skip(spaces) {
		x.selfClosing = in.accept('/')
		if x.selfClosing {
			in.expect('>')
			return
		}
		x.attributes.begin(x.takeName())
		in.skip(spaces)
		in.expect('=')
		x.attributes.text = x.appendValue(x.attributes.text)
		x.attributes.finish(in)
	}
}

func (x *xmlReader) appendValue(value []byte) []byte {
	in, quote, plain := x.in, byte('"'), xmlInDouble
	if in.skip(spaces) == '\'' {
		quote, plain = '\'', xmlInSingle
	}
	for in.expect(quote); ; in.checkLength(len(value)) {
		value = append(value, in.take(plain)...)
		switch {
		case in.accept(quote):
			return value
		case in.accept('&'):
			value = utf8.AppendRune(value, x.entity())
		case in.accept('\n') || in.accept('\t'):
			value = append(value, ' ')
		default:
			in.unexpected("a closing quote")
		}
	}
}

func (x *xmlReader) entity() rune {
	name := string(x.in.take(xmlEntity))
	if !x.in.accept(';') {
		x.in.fail(problem.New("the & before %q starts no entity", clip(name)).Hint("write it as &amp;"))
	}
	if r, known := xmlEntities[name]; known {
		return r
	}
	if len(name) > 1 && name[0] == '#' {
		digits, base := name[1:], 10
		if digits[0] == 'x' {
			digits, base = digits[1:], 16
		}
		if code, err := strconv.ParseUint(digits, base, 31); err == nil && utf8.ValidRune(rune(code)) {
			return rune(code)
		}
	}
	x.in.fail(problem.New("the entity &%s; is not one of XML's own, and others are never resolved", clip(name)).Hint("write out its text"))
	return 0
}

func (x *xmlReader) innermost() []byte { return x.open[x.openStarts[len(x.openStarts)-1]:] }

func (x *xmlReader) endTag() {
	name := x.takeName()
	if len(x.openStarts) == 0 {
		x.in.fail(problem.New("</%s> closes nothing", clip(name)))
	}
	if !bytes.Equal(name, x.innermost()) {
		x.in.fail(problem.New("</%s> stands where </%s> should", clip(name), clip(x.innermost())))
	}
	x.in.skip(spaces)
	x.in.expect('>')
	x.close()
}

func (x *xmlReader) close() {
	last := len(x.openStarts) - 1
	x.open, x.openStarts = x.open[:x.openStarts[last]], x.openStarts[:last]
}

func (x *xmlReader) is(name string) bool { return string(x.name) == name }

// attribute returns nil if the last start tag has none of that name.
func (x *xmlReader) attribute(name string) []byte { return x.attributes.value(name) }

func (x *xmlReader) required(name string) []byte {
	value := x.attribute(name)
	if len(value) == 0 {
		x.in.failAt(x.line, problem.New("<%s> has no %s", clip(x.name), name))
	}
	return value
}

// skip reads the current element to its end.
func (x *xmlReader) skip() {
	for x.child() {
		x.skip()
	}
}

// content reads the current element to its end, and returns all the text in it.
func (x *xmlReader) content() []byte {
	x.text, x.keepText = x.text[:0], true
	x.skip()
	x.keepText = false
	return x.text
}

// defaultValue reads the declaration of an attribute to its end, and returns its <default>, or nil.
func (x *xmlReader) defaultValue() (value []byte) {
	for x.child() {
		if x.is("default") {
			value = bytes.Clone(x.content())
		} else {
			x.skip()
		}
	}
	return value
}

// direction reads an attribute that gives one, if it is there.
func (x *xmlReader) direction(attribute string, otherwise direction) direction {
	if word := x.attribute(attribute); word != nil {
		return parseDirection(x.in, attribute, word)
	}
	return otherwise
}

// link adds the current <edge>.
// An xmlEdge keeps the ends of an edge while its children, which may hold its strength, are read.
type xmlEdge struct {
	source, target, strength []byte
	line                     int
	direction                direction
}

// open starts an edge, with the strength that it has by default.
func (e *xmlEdge) open(x *xmlReader, d direction, strength []byte) {
	e.source, e.target = append(e.source[:0], x.required("source")...), append(e.target[:0], x.required("target")...)
	e.line, e.direction = x.line, d
	e.setStrength(strength)
}

func (e *xmlEdge) setStrength(text []byte) { e.strength = append(e.strength[:0], text...) }

func (e *xmlEdge) close(c *collector) {
	c.link(e.source, e.target, e.line, e.direction, c.strength(e.strength, e.line))
}

func hasRoot(name string) func(*scanner) bool {
	return func(in *scanner) bool {
		x := xmlReader{in: in}
		// A fault among the root's attributes is for the reader to report.
		_ = catch(func() { x.root() })
		return x.is(name)
	}
}

// readXML passes the root's first <graph> to readGraph, and its other children to readOther.
func readXML(x *xmlReader, c *collector, readGraph, readOther func()) {
	if !x.root() {
		x.in.unexpected("an XML element")
	}
	graphs := 0
	for x.child() {
		if !x.is("graph") {
			readOther()
			continue
		}
		graphs++
		if graphs == 1 {
			readGraph()
		} else {
			c.passOver(x.line)
			x.skip()
		}
	}
	x.end()
	c.release(oneWay, c.declared)
}
