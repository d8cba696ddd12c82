package text

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const (
	byteOrderMark = "\xef\xbb\xbf"
	utf8Name      = "UTF-8"
	westernName   = "Windows-1252"
	saveAsUTF8    = "save the file as UTF-8"
)

// decoder settles an unmarked encoding at the first byte beyond ASCII, wherever that comes, and
// holds the rest of the file to it.
type decoder struct {
	source   io.Reader
	name     string
	encoding string
	settled  bool
	guessed  string

	raw, western []byte
	held         []byte // the start of a character or a line end that the last block cut
	ready        []byte
	lines        int
	err          error
}

func newDecoder(source io.Reader, head []byte, name string) *decoder {
	d := &decoder{source: source, name: name, encoding: utf8Name, raw: make([]byte, headBytes)}
	d.settled = bytes.HasPrefix(head, []byte(byteOrderMark))
	if wide, wideName := wideEncoding(head); wide != nil {
		d.source, d.encoding, d.settled = wide.NewDecoder().Reader(source), wideName, true
	}
	return d
}

func wideEncoding(head []byte) (encoding.Encoding, string) {
	var zeros [2]int
	for at, b := range head {
		if b == 0 {
			zeros[at%2]++
		}
	}
	// Without a mark, UTF-16 shows in the zero half of every ASCII character.
	// An eighth leaves room for text that is mostly in another script, and for stray zeros on the other side.
	mostly := func(side int) bool {
		return len(head)%2 == 0 && zeros[side] > max(len(head)/8, 1) && zeros[side] > 8*zeros[1-side]
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	}
	return declaredEncoding(head)
}

func (d *decoder) Read(into []byte) (int, error) {
	for len(d.ready) == 0 {
		if d.err != nil {
			return 0, d.err
		}
		d.ready, d.err = d.nextBlock()
	}
	n := copy(into, d.ready)
	d.ready = d.ready[n:]
	return n, nil
}

func (d *decoder) nextBlock() ([]byte, error) {
	held := copy(d.raw, d.held)
	n, readErr := io.ReadFull(d.source, d.raw[held:])
	block := d.raw[:held+n]
	switch readErr {
	case nil:
		whole := wholeCharacters(block)
		for cut := whole; whole > cut-2 && cut == len(block) && block[whole-1] == '\r'; {
			whole--
		}
		block, d.held = block[:whole], append(d.held[:0], block[whole:]...)
	case io.EOF, io.ErrUnexpectedEOF:
		block, readErr = bytes.TrimSuffix(block, []byte("\x1a")), io.EOF // DOS ended files with Ctrl-Z
	default:
		return nil, readErr
	}
	block = unifyLineEnds(block)
	if at := bytes.IndexByte(block, 0); at >= 0 {
		return nil, d.fault(block[:at], "the file holds a zero byte, so it is not text").Hint("save the data as CSV or .xlsx")
	}
	block, err := d.toUTF8(block)
	if err != nil {
		return nil, err
	}
	for d.lines == 0 && bytes.HasPrefix(block, []byte(byteOrderMark)) {
		block = block[len(byteOrderMark):]
	}
	d.lines += bytes.Count(block, []byte("\n"))
	return block, readErr
}

func wholeCharacters(block []byte) int {
	for at := len(block) - 1; at > len(block)-utf8.UTFMax; at-- {
		if utf8.RuneStart(block[at]) && !utf8.FullRune(block[at:]) {
			return at
		}
	}
	return len(block)
}

// unifyLineEnds also knows CR CR LF, which a program writes whose CRLF Windows translates again.
func unifyLineEnds(block []byte) []byte {
	if bytes.IndexByte(block, '\r') < 0 {
		return block
	}
	kept := 0
	for at, b := range block {
		if b == '\r' {
			if rest := block[at+1:]; bytes.HasPrefix(rest, []byte("\n")) || bytes.HasPrefix(rest, []byte("\r\n")) {
				continue
			}
			b = '\n'
		}
		block[kept] = b
		kept++
	}
	return block[:kept]
}

func (d *decoder) toUTF8(block []byte) ([]byte, error) {
	if !d.settled {
		at := firstBeyondASCII(block)
		if at < 0 {
			return block, nil
		}
		d.settled = true
		if _, size := utf8.DecodeRune(block[at:]); size == 1 {
			d.encoding, d.guessed = westernName, westernWord(block, at)
		}
	}
	if d.encoding == westernName {
		return d.fromWestern(block)
	}
	if !utf8.Valid(block) {
		return nil, d.fault(block[:bytes.IndexRune(block, utf8.RuneError)], "the text is partly UTF-8 and partly not").Hint(saveAsUTF8)
	}
	return block, nil
}

func firstBeyondASCII(block []byte) int {
	for at, b := range block {
		if b >= utf8.RuneSelf {
			return at
		}
	}
	return -1
}

func westernWord(block []byte, at int) string {
	const breaks = " \t\n,;|\"<>"
	word := block[bytes.LastIndexAny(block[:at], breaks)+1:]
	if end := bytes.IndexAny(word, breaks); end >= 0 {
		word = word[:end]
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(word)
	return problem.Clip(string(decoded))
}

func (d *decoder) fromWestern(block []byte) ([]byte, error) {
	// Western words do not have this many accented letters in a row; other scripts have little else.
	const foreignRun = 4
	d.western = d.western[:0]
	run := 0
	for at, b := range block {
		if b < utf8.RuneSelf {
			d.western, run = append(d.western, b), 0
			continue
		}
		letter := charmap.Windows1252.DecodeByte(b)
		if b != '\xa0' {
			run++
		}
		// Only these leading bytes are unlikely to stand before punctuation in Windows-1252.
		_, size := utf8.DecodeRune(block[at:])
		if run == foreignRun || letter == utf8.RuneError || size > 2 || size == 2 && b <= '\xc5' {
			return nil, d.fault(block[:at], "the text is neither UTF-8 nor Windows-1252").Hint(saveAsUTF8)
		}
		d.western = utf8.AppendRune(d.western, letter)
	}
	return d.western, nil
}

func (d *decoder) fault(before []byte, cause string) *problem.Error {
	return problem.New("%s", cause).At(d.name, d.lines+bytes.Count(before, []byte("\n"))+1)
}
