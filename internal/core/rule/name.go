package rule

import (
	"regexp"
	"strings"
)

// wordOrSum matches a sum with the column in its parentheses, a number with its exponent, or a word.
var wordOrSum = regexp.MustCompile(`(?i)(?:yes|no|cast|abstain|total)\s*\([^)]*\)|[\pL\pN_.]+`)

// Substitute writes a number wherever the text of a rule has its name, and reports whether it has.
func Substitute(text, name, number string) (written string, found bool) {
	written = wordOrSum.ReplaceAllStringFunc(text, func(word string) string {
		if !strings.EqualFold(word, name) {
			return word
		}
		found = true
		return number
	})
	return written, found
}
