// Package english writes counts, and the nouns that go with them.
package english

import (
	"strconv"
	"strings"
)

// Count writes a whole number with separators between the thousands.
func Count[N int | int64](n N) string { return Grouped(strconv.FormatInt(int64(n), 10)) }

// Grouped puts separators between the thousands of a whole number in digits.
func Grouped(digits string) string {
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Plural writes a count with its noun, as in "1 voter" and "7,115 voters".
func Plural[N int | int64](n N, noun string) string { return Count(n) + " " + Noun(n, noun) }

// PlainPlural is Plural without separators, for messages that also give line numbers or repeat a flag's digits.
func PlainPlural[N int | int64](n N, noun string) string {
	return strconv.FormatInt(int64(n), 10) + " " + Noun(n, noun)
}

// Noun returns the form that a regular noun takes after a count: "voter" or "voters", "proxy" or "proxies".
func Noun[N int | int64](n N, singular string) string {
	if n == 1 {
		return singular
	}
	stem, endsInY := strings.CutSuffix(singular, "y")
	if endsInY && strings.TrimRight(stem, "aeiou") == stem {
		return stem + "ies"
	}
	return singular + "s"
}

// Capital gives a phrase that starts with an ASCII letter a capital.
func Capital(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }
