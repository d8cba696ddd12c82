package text

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// declaration finds the encoding in the first line of XML, or among the attributes of a graph in DOT.
var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)|(?is)\b(?:di)?graph\b[^{]*\{.*?\bcharset\s*=\s*"?([\w.:-]+)`)

// declaredEncoding returns the encoding that a file names, or nil. Text that is plainly UTF-8 is taken
// as such, since an editor changes the bytes and leaves the declaration.
func declaredEncoding(head []byte) (encoding.Encoding, string) {
	// A declaration stands in the first lines.
	const searched = 4 << 10
	match := declaration.FindSubmatch(head[:min(len(head), searched)])
	if match == nil || firstBeyondASCII(head) >= 0 && utf8.Valid(head[:wholeCharacters(head)]) {
		return nil, ""
	}
	// Graphviz spells two of the names with a hyphen.
	name := strings.NewReplacer("LATIN-1", "LATIN1", "BIG-5", "BIG5").Replace(strings.ToUpper(string(match[1]) + string(match[2])))
	declared, err := htmlindex.Get(name)
	// UTF-8 is checked as it is read, ASCII is a part of it, and UTF-16 would not have matched.
	if err != nil || strings.Contains(name, "UTF") || strings.Contains(name, "ASCII") {
		return nil, ""
	}
	return declared, name
}
