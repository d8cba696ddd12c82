// Package shellword quotes text for a POSIX shell.
package shellword

import "strings"

// Quote returns text as one word that a shell passes on unchanged.
func Quote(text string) string {
	if text != "" && text[0] != '=' && !strings.ContainsFunc(text, isSpecial) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Join returns the command line that has the given words.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

func isSpecial(r rune) bool {
	return !('a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("%+,-./:=@_", r))
}

// Split returns the words of a line that Join wrote.
func Split(line string) (words []string) {
	var word []byte
	inQuotes := false
	for at := 0; at < len(line); at++ {
		switch c := line[at]; {
		case c == '\'':
			inQuotes = !inQuotes
		case inQuotes:
			word = append(word, c)
		case c == '\\':
			word, at = append(word, '\''), at+1
		case c == ' ':
			words, word = append(words, string(word)), nil
		default:
			word = append(word, c)
		}
	}
	return append(words, string(word))
}
