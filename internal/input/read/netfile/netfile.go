// Package netfile reads the structured network formats: GraphML, GML, GEXF, Pajek, DOT, Matrix Market,
// LGL and node-link JSON. Its input is UTF-8 with LF line ends.
package netfile

import (
	"errors"
	"io"
	"regexp"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Format is a format's name, as shown to users.
type Format string

const (
	GraphML      Format = "GraphML"
	GML          Format = "GML"
	GEXF         Format = "GEXF"
	Pajek        Format = "Pajek"
	DOT          Format = "DOT"
	MatrixMarket Format = "Matrix Market"
	LGL          Format = "LGL"
	NodeLink     Format = "node-link JSON"
)

// HeadBytes is how much of a file's start Detect should be given.
const HeadBytes = 64 << 10

var formats = []struct {
	name   Format
	detect func(*scanner) bool
	read   func(*scanner, *collector)
}{
	{MatrixMarket, isMatrixMarket, readMatrixMarket},
	{GraphML, hasRoot("graphml"), readGraphML},
	{GEXF, hasRoot("gexf"), readGEXF},
	{Pajek, isPajek, readPajek},
	{NodeLink, isNodeLink, readNodeLink},
	{DOT, isDOT, readDOT},
	{GML, isGML, readGML},
	{LGL, isLGL, readLGL},
}

// signatures are lines that give away a file whose start is damaged. Its reader will say what is wrong;
// taken for an edge list, it might pass, with its keywords for voters.
var signatures = []struct {
	format Format
	line   *regexp.Regexp
}{
	{MatrixMarket, regexp.MustCompile(`(?i)%%matrixmarket|%\W*matrixmarket\W+matrix\b|%.*\b(coordinate|array) +\w+ +(general|(skew-)?symmetric|hermitian)\b`)},
	{Pajek, regexp.MustCompile(`(?im)^ *\*(vertices[^\w\n,]+\d|(arcs|edges)(list)? *$)`)},
	{DOT, regexp.MustCompile(`(?im)^ *(strict +)?(di)?graph( .*)?\{ *$`)},
	{GML, regexp.MustCompile(`(?im)^ *graph\s*\[ *$`)},
}

// signatureBytes bounds the search for a signature, which stands in the first lines of a file.
const signatureBytes = 4 << 10

// Network is what a file holds.
type Network struct {
	// IDs names the voters in file order; they are not blank, and distinct but for Redeclared.
	IDs []string
	// FileIDs holds the file's own node ids where IDs are labels that replaced them, and is nil otherwise.
	FileIDs []string
	// Lines holds the line that introduces each voter.
	Lines []int32
	// Graph has lost its self-loops and repeated arcs. Dropped counts them; Notes does not.
	Graph   *graph.Graph
	Dropped graph.Dropped
	// Powerless counts the arcs that were left out for a strength of 0.
	Powerless int
	// Redeclared maps each further declaration of a node to the first, which has all its arcs.
	Redeclared map[int32]int32
	// Notes are sentences for the user, without the file's name or a full stop.
	Notes []string

	attributes
}

// Detect recognises a format by the start of a file.
func Detect(head []byte) (Format, bool) {
	for _, format := range formats {
		found := false
		if catch(func() { found = format.detect(scanBytes(head)) }) == nil && found {
			return format.name, true
		}
	}
	for _, signature := range signatures {
		if signature.line.Match(head[:min(len(head), signatureBytes)]) {
			return signature.format, true
		}
	}
	return "", false
}

// MayBeTable reports whether Detect only presumed a network: the head is LGL, or JSON that ends inside a list of
// nodes or of links, and a table could start the same way. What the file was given as must decide.
func MayBeTable(head []byte) bool {
	s := findNetworkSigns(scanBytes(head))
	return s.cutShort && !s.certain() || isLGL(scanBytes(head))
}

// Options is what the user said on how to read a network.
type Options struct {
	// Undirected makes each arc go both ways, whatever the file says.
	Undirected bool
	// Strength names the attribute of edges that gives the arcs their strengths.
	Strength string
	// Redeclare lets a node be declared again; see Network.Redeclared.
	Redeclare bool
	Bounds    limit.Bounds
}

// Read reads the file called name.
// Bad content gives a *problem.Error; an error of r is returned as it is.
func Read(r io.Reader, format Format, name string, options Options) (*Network, error) {
	for _, f := range formats {
		if f.name != format {
			continue
		}
		var network *Network
		in := newScanner(r, name)
		err := catch(func() {
			c := newCollector(in, options)
			f.read(in, c)
			network = c.finish()
		})
		return network, err
	}
	return nil, errors.New("netfile: unknown format " + string(format))
}

// A bailout unwinds a parser at its first fault, as in go/parser. It never leaves the package.
type bailout struct{ err error }

func catch(parse func()) (err error) {
	defer func() {
		switch caught := recover().(type) {
		case nil:
		case bailout:
			err = caught.err
		default:
			panic(caught)
		}
	}()
	parse()
	return nil
}

func clip[Text string | []byte](text Text) string {
	// More than the 80 characters, of at most 4 bytes each, that Clip keeps.
	const enough = 400
	return problem.Clip(string(text[:min(len(text), enough)]))
}
