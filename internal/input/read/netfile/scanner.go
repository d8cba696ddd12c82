package netfile

import (
	"bytes"
	"io"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const (
	endOfFile   = -1
	bufferBytes = 64 << 10
)

// A byteSet is a class of bytes.
type byteSet [256]bool

func only(members string) *byteSet {
	var set byteSet
	for _, b := range []byte(members) {
		set[b] = true
	}
	return &set
}

func allBut(others string) *byteSet {
	set := only(others)
	for b := range set {
		set[b] = !set[b]
	}
	return set
}

const spaceBytes = " \t\r\n\f\v"

var (
	spaces     = only(spaceBytes)
	blanks     = only(strings.ReplaceAll(spaceBytes, "\n", ""))
	notSpaces  = allBut(spaceBytes)
	notNewline = allBut("\n")
)

// A scanner hands out runs of bytes from a stream. Each is valid until its next call.
type scanner struct {
	source io.Reader // nil once exhausted
	file   string
	buffer []byte
	at     int
	// Lines are counted on demand: buffer[counted] is on line lines.
	counted, lines int
}

func newScanner(source io.Reader, file string) *scanner {
	return &scanner{source: source, file: file, buffer: make([]byte, 0, bufferBytes), lines: 1}
}

func scanBytes(text []byte) *scanner { return &scanner{buffer: text, lines: 1} }

func (s *scanner) line() int {
	s.lines += bytes.Count(s.buffer[s.counted:s.at], []byte{'\n'})
	s.counted = s.at
	return s.lines
}

// fail stops the reading with a fault on the current line.
func (s *scanner) fail(fault *problem.Error) { s.failAt(s.line(), fault) }

func (s *scanner) failAt(line int, fault *problem.Error) {
	if fault.Cure == "" {
		fault.Cure = "correct the file, or export it again"
	}
	panic(bailout{fault.At(s.file, line)})
}

// unexpected fails on what comes next.
func (s *scanner) unexpected(wanted string) {
	if s.peek() == endOfFile {
		s.fail(problem.New("the file ends where %s should follow", wanted).Hint("check that it was copied whole"))
	}
	line := s.line()
	if spaces[s.peek()] {
		s.fail(problem.New("%s is missing", wanted))
	}
	s.failAt(line, problem.New("%q stands where %s should", clip(s.take(notSpaces)), wanted))
}

func (s *scanner) checkLength(length int) {
	if length > limit.LineBytes {
		s.fail(problem.New("a name or value is longer than the limit of %d bytes", limit.LineBytes).Hint("look for an unclosed quote"))
	}
}

func (s *scanner) checkDepth(depth int) {
	if depth > limit.Nesting {
		s.fail(problem.New("the nesting is deeper than the limit of %d", limit.Nesting).Hint("flatten the file"))
	}
}

// fill reads more, keeping the bytes not yet consumed, and reports whether there was any.
func (s *scanner) fill() bool {
	if s.source == nil {
		return false
	}
	if s.at > 0 {
		s.line()
		s.buffer = s.buffer[:copy(s.buffer, s.buffer[s.at:])]
		s.at, s.counted = 0, 0
	}
	kept := len(s.buffer)
	s.checkLength(kept)
	if kept == cap(s.buffer) {
		s.buffer = append(make([]byte, 0, min(2*kept, limit.LineBytes+1)), s.buffer...)
	}
	count, err := io.ReadAtLeast(s.source, s.buffer[kept:cap(s.buffer)], 1)
	s.buffer = s.buffer[:kept+count]
	if err == io.EOF {
		s.source = nil
	} else if err != nil {
		panic(bailout{err})
	}
	return count > 0
}

func (s *scanner) peek() int {
	if s.at == len(s.buffer) && !s.fill() {
		return endOfFile
	}
	return int(s.buffer[s.at])
}

// accept consumes b if it comes next.
func (s *scanner) accept(b byte) bool {
	if s.peek() != int(b) {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(b byte) {
	if !s.accept(b) {
		s.unexpected("a " + string(rune(b)))
	}
}

// ahead returns the next bytes without consuming them; fewer only at the end of the file.
func (s *scanner) ahead(count int) []byte {
	for len(s.buffer)-s.at < count && s.fill() {
	}
	return s.buffer[s.at:min(s.at+count, len(s.buffer))]
}

// acceptText consumes text if it comes next.
func (s *scanner) acceptText(text string) bool {
	if s.peek() != int(text[0]) || string(s.ahead(len(text))) != text {
		return false
	}
	s.at += len(text)
	return true
}

func (s *scanner) span(from int, set *byteSet) int {
	for i, b := range s.buffer[from:] {
		if !set[b] {
			return from + i
		}
	}
	return len(s.buffer)
}

// take consumes and returns the longest run of bytes in set.
func (s *scanner) take(set *byteSet) []byte {
	length := 0
	for {
		length = s.span(s.at+length, set) - s.at
		if s.at+length < len(s.buffer) || !s.fill() {
			s.at += length
			return s.buffer[s.at-length : s.at]
		}
	}
}

// skip consumes the longest run of bytes in set, and returns the byte after it as peek does.
func (s *scanner) skip(set *byteSet) int {
	for {
		s.at = s.span(s.at, set)
		if s.at < len(s.buffer) {
			return int(s.buffer[s.at])
		}
		if !s.fill() {
			return endOfFile
		}
	}
}

// takeThrough consumes everything up to and including end, and returns what came before it.
func (s *scanner) takeThrough(end string) []byte {
	for searched := 0; ; {
		rest := s.buffer[s.at:]
		if found := bytes.Index(rest[searched:], []byte(end)); found >= 0 {
			s.at += searched + found + len(end)
			return rest[:searched+found]
		}
		searched = max(0, len(rest)-len(end)+1)
		if !s.fill() {
			s.fail(problem.New("what starts here is never closed by %s", end).Hint("close it, or check that the file was copied whole"))
		}
	}
}

// field returns the next word on the line, or nothing at the line's end.
func (s *scanner) field() []byte {
	s.skip(blanks)
	return s.take(notSpaces)
}

// endLine fails if there is more on the line.
func (s *scanner) endLine() {
	if next := s.skip(blanks); next != '\n' && next != endOfFile {
		s.unexpected("the end of the line")
	}
}

// nextRecord passes over blank lines and those that start with the comment mark, and peeks.
func (s *scanner) nextRecord(comment byte) int {
	for s.skip(spaces) == int(comment) {
		s.skip(notNewline)
	}
	return s.peek()
}
