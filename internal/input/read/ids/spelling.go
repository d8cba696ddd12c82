package ids

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// canonical returns the one spelling that all forms of id share, built in room if it is not id.
func canonical(id, room []byte) []byte {
	if IsAddress(id) {
		room = append(room, "0x"...)
		for _, b := range id[2:] {
			room = append(room, b|0x20)
		}
		return room
	}
	for _, b := range id {
		if b >= utf8.RuneSelf {
			return norm.NFC.Bytes(id)
		}
	}
	return id
}

// Same reports whether two ids name the same voter.
func Same(a, b []byte) bool {
	var roomA, roomB [80]byte
	return bytes.Equal(canonical(a, roomA[:0]), canonical(b, roomB[:0]))
}

var isHex = func() (is [256]bool) {
	for _, b := range []byte("0123456789abcdefABCDEF") {
		is[b] = true
	}
	return is
}()

// IsAddress reports whether id is hexadecimal after 0x, or after the \x of PostgreSQL.
func IsAddress(id []byte) bool {
	if len(id) < 3 || id[1]|0x20 != 'x' || id[0] != '0' && id[0] != '\\' {
		return false
	}
	for _, b := range id[2:] {
		if !isHex[b] {
			return false
		}
	}
	return true
}

// IsZeroAddress reports whether id is the address that stands for nobody.
func IsZeroAddress(id []byte) bool { return IsAddress(id) && len(bytes.TrimLeft(id[2:], "0")) == 0 }

// roundNumber has too few digits to be another program's rounding of a long id.
var roundNumber = regexp.MustCompile(`^[1-9](\.\d{1,3})?e\+(0[5-9]|1[0-4])$`)

// Whole reports whether id is a whole number, and returns it without what a float adds: pandas
// writes 7.0, NumPy 7.000000000000000000e+00, and R 1e+05.
func Whole(id []byte) ([]byte, bool) {
	point := 0
	for point < len(id) && id[point]-'0' <= 9 {
		point++
	}
	if point == 1 && len(id) >= len("1e+05") && id[len(id)-3] == '+' && roundNumber.Match(id) {
		number, _ := decimal.Parse(string(id)) // the pattern allows only numbers
		return []byte(number.String()), true
	}
	if point == len(id) || point == 0 || id[point] != '.' {
		return id, point == len(id) && point > 0
	}
	fraction := id[point+1:]
	if len(fraction) > 0 && len(bytes.TrimLeft(fraction, "0")) == 0 {
		return id[:point], true
	}
	// With fewer digits, the exponent is a spreadsheet's rounding of a long id.
	const fullPrecision = 15
	if bytes.IndexByte(fraction, 'e') >= fullPrecision {
		if number, err := decimal.Parse(string(id)); err == nil && number.Scale() == 0 {
			return []byte(number.String()), true
		}
	}
	return id, false
}

// longest bounds the ids for which a near match is sought.
const longest = 100

// Near returns the name that id most likely was meant for, or "" if none is close.
func Near(id string, names []string) string {
	// A suggestion is not worth a long wait.
	const mostTried = 2_000_000
	want := skeleton(id, nil)
	if len(want) > longest {
		return ""
	}
	// A near match has about one slip in four letters, and at most three.
	best, bound := "", min((len(want)+1)/4, 3)+1
	if _, isNumber := Whole([]byte(id)); isNumber {
		bound = 1
	}
	var have []rune
	var rows [3][longest + 1]int
	for _, name := range names[:min(len(names), mostTried)] {
		have = skeleton(name, have[:0])
		if distance := editDistance(have, want, bound, &rows); distance < bound {
			best, bound = name, distance
			if distance == 0 {
				break
			}
		}
	}
	return best
}

// skeleton drops what people most often get wrong: case, accents, punctuation and leading zeros.
func skeleton(id string, into []rune) []rune {
	for _, r := range norm.NFKD.String(strings.TrimLeft(id, "0")) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			into = append(into, unicode.ToLower(r))
		}
	}
	return into
}

// editDistance counts insertions, deletions, changes and swaps of neighbours, up to bound.
func editDistance(a, b []rune, bound int, rows *[3][longest + 1]int) int {
	if max(len(a)-len(b), len(b)-len(a)) >= bound {
		return bound
	}
	older, old, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		least := row[0]
		for j := range b {
			cost := min(old[j], old[j+1], row[j]) + 1
			if a[i] == b[j] {
				cost = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				cost = min(cost, older[j-1]+1)
			}
			row[j+1], least = cost, min(least, cost)
		}
		if least >= bound {
			return bound
		}
	}
	return row[len(b)]
}

// Twins returns two names that differ only in letter case, width or outer punctuation, if there are such among the first ones.
func Twins(names []string) (first, second string, found bool) {
	// Every reading pays for this check, so its time and memory are bounded.
	const mostTried = 100_000
	seen := map[string]string{}
	for _, name := range names[:min(len(names), mostTried)] {
		folded := strings.Trim(strings.ToLower(norm.NFKC.String(name)), `.,;:*'" `)
		if earlier, taken := seen[folded]; taken {
			return earlier, name, true
		}
		seen[folded] = name
	}
	return "", "", false
}
