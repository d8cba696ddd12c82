package netfile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

var (
	pajekKeyword = only("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	pajekQuoted  = allBut("\"\n")
	pajekShapes  = []string{"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
)

func isPajek(in *scanner) bool {
	in.nextRecord('%')
	if !in.accept('*') {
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
	if p.inSection() {
		c.note("the text from line %d up to the first section is read as a title", in.line())
		p.skipSection()
	}
	// Each section is read up to the star of the next.
	for in.accept('*') {
		switch keyword := strings.ToLower(string(in.take(pajekKeyword))); keyword {
		case "network", "partition", "vector", "permutation", "cluster", "hierarchy":
			object, title = keyword, strings.Trim(string(in.take(notNewline)), spaceBytes+`"`)
			if keyword == "network" && p.voters > 0 {
				object = ""
				c.passOver(in.line())
			}
			p.skipSection()
		case "description":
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
			switch object {
			case "network":
				p.readLinks(keyword)
			case "":
				p.skipSection()
			default:
				in.fail(problem.New("*%s is inside a %s", keyword, object).Hint("put *Network before each network"))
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
	in.skip(blanks)
	if !in.accept('"') {
		if in.acceptText("% ") { // a comment, unlike a label such as %x
			in.skip(notNewline)
		}
		word := in.take(notSpaces)
		if bytes.HasSuffix(word, []byte(`"`)) {
			in.fail(problem.New("the quote after %q closes nothing", clip(word[:len(word)-1])).Hint("write a quote inside a label as &#34;"))
		}
		return unescape(word), len(word) > 0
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
			return unescape(text), true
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
		p.firstMode = p.declaredCount(word)
		if p.firstMode > p.voters {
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
		quoted := in.skip(blanks) == '"'
		if label, found := p.word(); found {
			p.network.column([]byte("label")).set(voter, label)
			p.readParameters(voter, quoted)
		}
	}
}

// readParameters reads what follows a label: coordinates, a shape, then names and values in turn.
func (p *pajek) readParameters(voter int32, labelEnded bool) {
	for word, found := p.word(); found; word, found = p.word() {
		isTime := bytes.HasPrefix(word, []byte("["))
		if _, isNumber := sign(word); isNumber || isTime || slices.Contains(pajekShapes, string(word)) {
			p.timed, labelEnded = p.timed || isTime, true
			continue
		}
		if !labelEnded {
			p.in.fail(problem.New("%q may be a part of the label before it", clip(word)).Hint("put the label in double quotes"))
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
