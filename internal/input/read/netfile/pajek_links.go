package netfile

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func (p *pajek) readLinks(keyword string) {
	if p.voters == 0 {
		p.in.fail(problem.New("*%s comes before any vertices", keyword).Hint("start with *Vertices and their number"))
	}
	if p.in.skip(blanks) == ':' {
		p.in.accept(':')
		p.relations[string(p.in.field())] = true
	}
	p.in.skip(notNewline)
	both := strings.HasPrefix(keyword, "edges")
	switch keyword {
	case "matrix":
		p.readMatrix()
	case "arcs", "edges":
		for p.inSection() {
			p.readPair(both)
		}
	default:
		for p.inSection() {
			p.readList(both)
		}
	}
}

// source reads a line's first vertex, which may follow the number of a relation, as in "2: 1 3".
func (p *pajek) source() int32 {
	word := p.in.field()
	if relation, found := bytes.CutSuffix(word, []byte(":")); found {
		p.relations[string(relation)] = true
		word = p.in.field()
	}
	return p.position(word, p.voters)
}

func (p *pajek) readPair(both bool) {
	from, to := p.source(), p.position(p.in.field(), p.voters)
	value := p.in.field()
	if len(value) > 0 && (isLetter(value[0]) || value[0] == '[') {
		if _, isInfinite := sign(value); !isInfinite { // a drawing parameter, or times
			value = nil
		}
	}
	p.values.see(nil, value)
	p.arc(from, to, both, p.plainStrength(value))
	if p.in.skip(blanks) == '[' {
		p.timed = true
	}
	p.in.skip(notNewline)
}

func (p *pajek) readList(both bool) {
	from := p.source()
	for word, found := p.word(); found; word, found = p.word() {
		word, negative := bytes.CutPrefix(word, []byte("-")) // stands for a link of value -1
		var value []byte
		if negative {
			p.values.count(-1)
			value = []byte("-1")
		}
		p.arc(from, p.position(word, p.voters), both, p.plainStrength(value))
	}
}

func (p *pajek) readMatrix() {
	rows := cmp.Or(p.firstMode, p.voters)
	if p.firstMode > 0 && !p.undirected {
		p.note("the two-mode matrix is read as arcs from its rows to its columns; --undirected makes them go both ways")
	}
	for from := range int32(rows) {
		for to := int32(p.firstMode); int(to) < p.voters; to++ {
			if !p.inSection() {
				p.in.fail(problem.New("the matrix ends in row %d of %d", from+1, rows).Hint("check that the file was copied whole"))
			}
			entry := p.in.field()
			if value := p.number(entry); value != 0 {
				p.arc(from, to, false, p.plainStrength(entry))
				if string(entry) != "1" {
					p.values.count(value)
				}
			}
		}
	}
	if p.inSection() {
		p.in.fail(problem.New("the matrix has more entries than its %d rows and %d columns hold", rows, p.voters-p.firstMode))
	}
}
