package netfile

import (
	"bytes"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// A dotToken is one of these, endOfFile, or a punctuation mark.
type dotToken int

const (
	dotID dotToken = 256 + iota
	dotArrow
	dotLine
	dotStrict
	dotGraph
	dotDigraph
	dotSubgraph
	dotNode
	dotEdge
)

var (
	dotKeywords = [...]string{"strict", "graph", "digraph", "subgraph", "node", "edge"}
	dotInQuotes = allBut(`"\`)
	dotInHTML   = allBut("<>")
	dotWord     = func() *byteSet {
		set := only("0123456789.")
		for b := range set {
			set[b] = set[b] || isLetter(byte(b))
		}
		return set
	}()
)

func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' || b == '_' || b >= 0x80 }

type dotLexer struct {
	in    *scanner
	token dotToken
	text  []byte // as written, or of a quoted id its value
	line  int
}

func (l *dotLexer) skipComments() int {
	for {
		switch next := l.in.nextRecord('#'); {
		case next != '/':
			return next
		case l.in.acceptText("//"):
			l.in.skip(notNewline)
		case l.in.acceptText("/*"):
			l.in.takeThrough("*/")
		default:
			return next
		}
	}
}

func (l *dotLexer) advance() {
	in, next := l.in, l.skipComments()
	l.token, l.text, l.line = dotID, l.text[:0], in.line()
	switch {
	case next == endOfFile:
		l.token = endOfFile
	case dotWord[next]:
		l.readWord()
	case in.accept('"'):
		l.readQuoted()
	case in.accept('<'):
		l.readHTML()
	case in.acceptText("->"):
		l.token, l.text = dotArrow, append(l.text, "->"...)
	case in.acceptText("--"):
		l.token, l.text = dotLine, append(l.text, "--"...)
	default:
		in.accept(byte(next))
		l.token, l.text = dotToken(next), append(l.text, byte(next))
		if next == '-' && isNumeral(in.peek()) {
			l.token = dotID
			l.readWord()
		}
	}
}

func isNumeral(b int) bool { return b == '.' || b >= '0' && b <= '9' }

// readWord takes 0xab or 1st for one id, as their writer meant; Graphviz would warn and split them.
func (l *dotLexer) readWord() {
	l.text = append(l.text, l.in.take(dotWord)...)
	// DOT has no exponents, but programs write 1e-05.
	if last := len(l.text) - 1; l.text[last]|0x20 == 'e' && l.atSignedNumber() {
		if _, isNumber := sign(l.text[:last]); isNumber {
			l.text = append(l.text, byte(l.in.peek()))
			l.in.at++
			l.text = append(l.text, l.in.take(dotWord)...)
		}
	}
	if l.atSignedNumber() && l.in.peek() == '-' { // Graphviz would read a-1 as two nodes
		l.in.fail(problem.New("the name that starts with %q has a hyphen", clip(l.text)).Hint("put it in double quotes"))
	}
	if len(l.text) < len("node") {
		return
	}
	for i, keyword := range dotKeywords {
		if len(keyword) == len(l.text) && bytes.EqualFold(l.text, []byte(keyword)) {
			l.token = dotStrict + dotToken(i)
		}
	}
}

func (l *dotLexer) atSignedNumber() bool {
	ahead := l.in.ahead(2)
	return len(ahead) == 2 && (ahead[0] == '-' || ahead[0] == '+') && isNumeral(int(ahead[1]))
}

func (l *dotLexer) readQuoted() {
	for in := l.in; ; in.checkLength(len(l.text)) {
		l.text = append(l.text, in.take(dotInQuotes)...)
		switch {
		case in.accept('"'):
			l.skipComments()
			if !in.accept('+') {
				return
			}
			l.skipComments()
			in.expect('"')
		case !in.accept('\\'):
			in.failAt(l.line, problem.New("the quote that opens here is never closed"))
		case in.accept('"'):
			l.text = append(l.text, '"')
		case in.accept('\n'): // the line goes on
		default:
			in.accept('\\')
			l.text = append(l.text, '\\')
		}
	}
}

func (l *dotLexer) readHTML() {
	for in, depth := l.in, 1; ; in.checkLength(len(l.text)) {
		l.text = append(l.text, in.take(dotInHTML)...)
		switch {
		case in.accept('<'):
			l.text, depth = append(l.text, '<'), depth+1
		case !in.accept('>'):
			in.failAt(l.line, problem.New("the < that opens here is never closed"))
		case depth == 1:
			return
		default:
			l.text, depth = append(l.text, '>'), depth-1
		}
	}
}

func (l *dotLexer) accept(token dotToken) bool {
	if l.token != token {
		return false
	}
	l.advance()
	return true
}

func (l *dotLexer) need(token dotToken, wanted string) {
	if l.token == token {
		return
	}
	if l.token == endOfFile {
		l.in.unexpected(wanted)
	}
	l.in.failAt(l.line, problem.New("%q stands where %s should", clip(l.text), wanted).
		Hint("correct the file; a name with spaces or punctuation needs double quotes"))
}

func (l *dotLexer) expect(token dotToken, wanted string) {
	l.need(token, wanted)
	l.advance()
}

// header reads up to the graph's opening brace, and returns the graph's edge operator.
func (l *dotLexer) header() dotToken {
	l.advance()
	l.accept(dotStrict)
	operator := dotArrow
	if !l.accept(dotDigraph) {
		operator = dotLine
		l.expect(dotGraph, "graph or digraph")
	}
	l.accept(dotID)
	l.need('{', "a {")
	return operator
}
