package read

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// likeness says how much an id looks like the label of a total.
type likeness int

const (
	unlikeTotal likeness = iota
	// mayBeTotal ids, such as "All parties" or "EU27", are as likely to be names.
	mayBeTotal
	likeTotal
)

// totalWords gives the likeness of an id that has the word among others. Alone, any is likeTotal.
var totalWords = func() map[string]likeness {
	words := map[string]likeness{}
	for word := range strings.FieldsSeq(`total totals totale totali totales totaal totalt subtotal grandtotal eindtotaal totalsumma
		summe zwischensumme gesamt gesamtsumme gesamtergebnis insgesamt razem łącznie ogółem celkem összesen yhteensä
		toplam ukupno skupaj σύνολο итого итог всего всього разом общо 合计 合計 总计 總計 総計 합계 총계`) {
		words[word] = likeTotal
	}
	for word := range strings.FieldsSeq("all alle overall sum suma summa somme somma soma som zusammen ialt kokku spolu") {
		words[word] = mayBeTotal
	}
	return words
}()

// totalLikeness looks at the first and the last word. It runs for every row.
func totalLikeness(id []byte) likeness {
	// Labels of totals are short. Long ids, and addresses such as 0x12ab, are passed over at once.
	const longest = 60
	if len(id) > longest || len(id) > 1 && id[0] == '0' {
		return unlikeTotal
	}
	words := bytes.TrimFunc(id, isNoLetter)
	end := bytes.IndexFunc(words, isNoLetter)
	if end >= 0 {
		if bytes.EqualFold(words, []byte("i alt")) {
			return likeTotal
		}
		last := words[bytes.LastIndexByte(words, ' ')+1:]
		return max(wordLikeness(words[:end]), wordLikeness(last))
	}
	if wordLikeness(words) != unlikeTotal {
		return likeTotal
	}
	if len(words) < len(id) && slices.Contains([]string{"EU", "UE"}, string(words)) {
		return mayBeTotal
	}
	return unlikeTotal
}

func isNoLetter(r rune) bool { return !unicode.IsLetter(r) }

func wordLikeness(word []byte) likeness {
	lower := make([]byte, 0, 64)
	for _, r := range string(word) {
		lower = utf8.AppendRune(lower, unicode.ToLower(r))
	}
	return totalWords[string(lower)]
}
