// Package number reads numbers as people and spreadsheets write them, exactly.
//
// One cell does not always say whether its comma or point is the decimal mark, so a Column gathers
// the evidence of all its cells before it settles on a notation.
package number

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Mark is the decimal mark of a notation.
type Mark byte

const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

func (m Mark) other() Mark { return Point + Comma - m }

func (m Mark) String() string {
	if m == Comma {
		return "comma"
	}
	return "point"
}

// written is a cell taken apart, before its decimal mark is known.
type written struct {
	negative       bool
	body, exponent []byte // digits and marks; "e-3" or nothing
	unit           []byte // a percent sign, a currency sign or a token's symbol
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func isGrouping(r rune) bool {
	return r == ' ' || r == '\'' || r == '_' || r == '’' || r == '\u00a0' || r == '\u202f' || r == '\u2009'
}

func split(cell []byte) (w written, ok bool) {
	for _, sign := range [...]string{"-", "−", "+"} {
		if rest, signed := bytes.CutPrefix(cell, []byte(sign)); signed {
			cell, w.negative = rest, sign != "+"
			break
		}
	}
	if len(cell) > 0 && cell[len(cell)-1] == ']' {
		cell = footnotes.ReplaceAll(cell, nil)
	}
	if size := currencySize(cell); size > 0 {
		w.unit, cell = cell[:size], bytes.TrimSpace(cell[size:])
	}
	end, digits := bodyEnd(cell)
	w.body, cell = cell[:end], cell[end:]
	end = exponentEnd(cell)
	w.exponent, cell = cell[:end], cell[end:]
	if len(cell) > 0 {
		if w.unit != nil || !isUnit(cell) {
			return w, false
		}
		w.unit = bytes.TrimSpace(cell)
	}
	return w, digits
}

// footnotes are the marks that come along from an encyclopedia, such as [1], [a] and [note 2].
var footnotes = regexp.MustCompile(`( ?\[(\pL+ )?\w{1,3}\])+$`)

// currencySize is the length of the currency that starts a cell: a sign as in $5 or US$5, or an ISO code and a space.
func currencySize(cell []byte) int {
	const codeSize = 3
	letters := 0
	for letters < min(len(cell), codeSize) && cell[letters]-'A' < 26 {
		letters++
	}
	next, size := utf8.DecodeRune(cell[letters:])
	if (next == '$' || size > 1) && unicode.Is(unicode.Sc, next) {
		return letters + size
	}
	if letters == codeSize && unicode.IsSpace(next) {
		if _, err := currency.ParseISO(string(cell[:codeSize])); err == nil {
			return codeSize
		}
	}
	return 0
}

func bodyEnd(cell []byte) (end int, digits bool) {
	for end < len(cell) {
		switch b := cell[end]; {
		case isDigit(b):
			end, digits = end+1, true
		case b == '.' || b == ',':
			end++
		default:
			r, size := utf8.DecodeRune(cell[end:])
			if !digits || !isGrouping(r) || end+size == len(cell) || !isDigit(cell[end+size]) {
				return end, digits
			}
			end += size
		}
	}
	return end, digits
}

func exponentEnd(rest []byte) int {
	if len(rest) < 2 || rest[0]|0x20 != 'e' {
		return 0
	}
	first := 1
	if rest[1] == '+' || rest[1] == '-' {
		first++
	}
	end := first
	for end < len(rest) && isDigit(rest[end]) {
		end++
	}
	if end == first {
		return 0
	}
	return end
}

// isUnit accepts what can be dropped without changing the amount, so not "M" or "million".
func isUnit(suffix []byte) bool {
	unit := bytes.TrimSpace(suffix)
	if first, size := utf8.DecodeRune(unit); size == len(unit) {
		return first == '%' || unicode.Is(unicode.Sc, first)
	}
	if len(unit) == len(suffix) || bytes.ContainsFunc(unit, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) {
		return false
	}
	multipliers := []string{"mm", "mn", "bn", "tn", "mil", "mio", "mln", "mrd", "bln", "tsd", "lakh", "crore", "hundred", "thousand"}
	word := strings.TrimSuffix(strings.ToLower(string(unit)), "s")
	return !slices.Contains(multipliers, word) && !strings.Contains(word, "illi")
}

// fits reports whether the body is well formed with that decimal mark.
func (w written) fits(mark Mark) bool {
	whole, fraction, _ := bytes.Cut(w.body, []byte{byte(mark)})
	if !allDigits(fraction) {
		return false
	}
	return allDigits(whole) || len(w.exponent) == 0 && wellGrouped(whole)
}

func allDigits(text []byte) bool {
	for _, b := range text {
		if !isDigit(b) {
			return false
		}
	}
	return true
}

// wellGrouped accepts 1,234,567 and the Indian 12,34,567, with any one separator.
func wellGrouped(whole []byte) bool {
	first := 0
	for isDigit(whole[first]) {
		first++
	}
	if first == 0 || first > 3 || whole[0] == '0' {
		return false
	}
	_, size := utf8.DecodeRune(whole[first:])
	separator, rest := whole[first:first+size], whole[first+size:]
	for inner := 0; ; {
		group, after, more := bytes.Cut(rest, separator)
		if !more {
			return len(group) == 3 && allDigits(group)
		}
		if inner == 0 {
			inner = len(group)
		}
		if len(group) != inner || !allDigits(group) || inner != 3 && (inner != 2 || first == 3 || separator[0] != ',') {
			return false
		}
		rest = after
	}
}

// value returns the size of a number that fits mark.
func (w written) value(mark Mark) (decimal.Number, error) {
	var room [96]byte
	digits, scale := room[:0], 0
	whole, fraction, _ := bytes.Cut(w.body, []byte{byte(mark)})
	for _, b := range whole {
		if isDigit(b) {
			digits = append(digits, b)
		}
	}
	for scale = len(fraction); scale > 0 && fraction[scale-1] == '0'; {
		scale--
	}
	// 10^38 < 2^128, so that many digits fit two words.
	const in128Bits = 38
	if len(w.exponent) > 0 || len(digits)+scale > in128Bits {
		plain := string(digits)
		if len(fraction) > 0 {
			plain += "." + string(fraction)
		}
		return decimal.Parse(plain + string(w.exponent))
	}
	return fromDigits(append(digits, fraction[:scale]...), scale), nil
}

func fromDigits(digits []byte, scale int) decimal.Number {
	var high, low uint64
	for _, digit := range digits {
		over, times10 := bits.Mul64(low, 10)
		var carry uint64
		low, carry = bits.Add64(times10, uint64(digit-'0'), 0)
		high = high*10 + over + carry
	}
	if high == 0 && scale == 0 {
		return decimal.FromUint(low)
	}
	var both [16]byte
	binary.BigEndian.PutUint64(both[:], high)
	binary.BigEndian.PutUint64(both[8:], low)
	return decimal.FromDigits(new(big.Int).SetBytes(both[:]), scale)
}

// Is reports whether cell is a number in either notation.
func Is(cell []byte) bool {
	w, ok := split(cell)
	return ok && (w.fits(Point) || w.fits(Comma))
}

// Fits reports whether cell is a number with that decimal mark.
func Fits(cell []byte, mark Mark) bool {
	w, ok := split(cell)
	return ok && w.fits(mark)
}

// Sign returns -1, 0 or 1, which no notation changes. ok is false if cell is not a number.
func Sign(cell []byte) (sign int, ok bool) {
	w, ok := split(cell)
	switch {
	case !ok || !w.fits(Point) && !w.fits(Comma):
		return 0, false
	case !slices.ContainsFunc(w.body, func(b byte) bool { return b != '0' && isDigit(b) }):
		return 0, true
	case w.negative:
		return -1, true
	}
	return 1, true
}

// IsMissing reports whether cell is blank, or one of the words that programs write for a blank.
func IsMissing(cell []byte) bool {
	switch string(cell) {
	case "", "-", "–", "—", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "null", "NULL", "None", "<nil>", `\N`:
		return true
	}
	return false
}
