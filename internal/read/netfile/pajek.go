package netfile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/problem"
)

var (
	pajekKeyword = only("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	pajekQuoted  = allBut("\"\n")
	pajekShapes  = []string{"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
)

func isPajek(in *scanner) bool {
	if in.nextRecord('%'); !in.accept('*') {
		return false
	}
	switch strings.ToLower(string(in.take(pajekKeyword))) {
	case "vertices":
		_, ok := wholeNumber(in.field())
		return ok
	case "network", "partition", "vector", "description":
		return bytes.Contains(bytes.ToLower(in.buffer), []byte("\n*vertices"))
	}
	return false
}

type pajek struct {
	*collector
	voters    int // 0 until the network's *Vertices
	firstMode int // of a two-mode network
	relations map[string]bool
	// vectors are the partitions and vectors, which may come before the network.
	vectors []column
	timed   bool
}

func readPajek(in *scanner, c *collector) {
	p := &pajek{collector: c, relations: map[string]bool{}}
	// A project file is a row of objects, each opened by a keyword; only the first network is read.
	object, title := "network", ""
	for in.nextRecord('%') != endOfFile {
		in.expect('*')
		switch keyword := strings.ToLower(string(in.take(pajekKeyword))); keyword {
		case "network", "partition", "vector", "permutation", "cluster", "hierarchy", "description":
			object, title = keyword, strings.Trim(string(in.take(notNewline)), spaceBytes+`"`)
			if keyword == "network" && p.voters > 0 {
				object = ""
				c.passOver(in.line())
			}
			if keyword == "description" {
				object = "network"
			}
			p.skipSection()
		case "vertices":
			switch object {
			case "network":
				p.readVertices()
			case "partition", "vector":
				p.readVector(cmp.Or(title, object))
			default:
				p.skipSection()
			}
		case "arcs", "edges", "arcslist", "edgeslist", "matrix":
			if object == "" {
				p.skipSection()
			} else {
				p.readLinks(keyword)
			}
		default:
			in.fail(problem.New("*%s is not a section that can be read", clip(keyword)).
				Hint("give the links under *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix"))
		}
	}
	p.conclude()
}

func (p *pajek) conclude() {
	for _, vector := range p.vectors {
		if len(vector.voters) != p.voters || p.network.byName[vector.name] != nil {
			p.note("%q is ignored, since its name is taken or its size is not the network's", clip(vector.name))
			continue
		}
		*p.network.column([]byte(vector.name)) = vector
	}
	if len(p.relations) > 1 {
		p.note("the network's %d relations are merged", len(p.relations))
	}
	if p.timed {
		p.note(timesIgnored)
	}
}

// inSection moves to the section's next word, if it has one.
func (p *pajek) inSection() bool {
	next := p.in.nextRecord('%')
	return next != endOfFile && next != '*'
}

func (p *pajek) skipSection() {
	for p.in.skip(notNewline); p.inSection(); {
		p.in.skip(notNewline)
	}
}

// word returns the line's next word or quoted text, and whether there is one.
func (p *pajek) word() ([]byte, bool) {
	in := p.in
	if next := in.skip(blanks); !in.accept('"') {
		if next == '%' {
			in.skip(notNewline)
		}
		word := in.take(notSpaces)
		return word, len(word) > 0
	}
	var text []byte
	for {
		text = append(text, in.take(pajekQuoted)...)
		in.checkLength(len(text))
		if !in.accept('"') {
			in.unexpected("a closing quote")
		}
		// A quote closes the text only at the end of a word.
		if next := in.peek(); next == endOfFile || spaces[next] {
			return bytes.ReplaceAll(text, []byte("&#34;"), []byte(`"`)), true
		}
		text = append(bytes.TrimSuffix(text, []byte(`\`)), '"')
	}
}

func (p *pajek) readVertices() {
	in := p.in
	if p.voters > 0 {
		in.fail(problem.New("*Vertices comes a second time in one network").Hint("put *Network, *Partition or *Vector before it"))
	}
	p.voters = p.declaredVoters(in.field())
	if word, found := p.word(); found {
		if p.firstMode = p.declaredCount(word); p.firstMode > p.voters {
			in.fail(problem.New("the first mode has more vertices than the network"))
		}
	}
	heading := in.line()
	p.numberVoters(p.voters, heading)
	for in.skip(notNewline); p.inSection(); {
		voter := p.position(in.field(), p.voters)
		if earlier := int(p.network.Lines[voter]); earlier != heading {
			in.fail(problem.New("vertex %d was already listed on line %d", voter+1, earlier))
		}
		p.network.Lines[voter] = int32(in.line())
		if label, found := p.word(); found {
			p.network.column([]byte("label")).set(voter, label)
			p.readParameters(voter)
		}
	}
}

// readParameters reads what follows a label: coordinates, a shape, then names and values in turn.
func (p *pajek) readParameters(voter int32) {
	for word, found := p.word(); found; word, found = p.word() {
		if _, isNumber := sign(word); isNumber || slices.Contains(pajekShapes, string(word)) {
			continue
		}
		if bytes.HasPrefix(word, []byte("[")) {
			p.timed = true
			continue
		}
		name := bytes.Clone(word)
		if value, found := p.word(); found {
			p.network.column(name).add(voter, value)
		}
	}
}

func (p *pajek) readVector(name string) {
	vector, size := column{name: name}, p.declaredVoters(p.in.field())
	for p.in.skip(notNewline); p.inSection() && len(vector.voters) <= size; {
		vector.set(int32(len(vector.voters)), p.in.field())
	}
	if len(vector.voters) != size {
		p.in.fail(problem.New("%q does not have the %d values that it declares", clip(name), size))
	}
	p.vectors = append(p.vectors, vector)
}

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
	p.arc(p.source(), p.position(p.in.field(), p.voters), both)
	p.values.see(nil, p.in.field())
	if p.in.skip(blanks) == '[' {
		p.timed = true
	}
	p.in.skip(notNewline)
}

func (p *pajek) readList(both bool) {
	from := p.source()
	for word, found := p.word(); found; word, found = p.word() {
		word, negative := bytes.CutPrefix(word, []byte("-")) // stands for a link of value -1
		if negative {
			p.values.count(-1)
		}
		p.arc(from, p.position(word, p.voters), both)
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
				p.arc(from, to, false)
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
