package netfile

import (
	"bytes"
	"math"
)

// wholeNumber reads plain digits. A number too large for any limit comes back as math.MaxInt32.
func wholeNumber[Text string | []byte](text Text) (number int, ok bool) {
	var sum int64
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		sum = min(10*sum+int64(digit), math.MaxInt32)
	}
	return int(sum), len(text) > 0
}

// sign returns -1, 0 or 1 for a decimal number or an infinity. It looks at the digits, so 1e-999 is not 0.
func sign(text []byte) (sign int, ok bool) {
	negative := len(text) > 0 && text[0] == '-'
	digits, points := 0, 0
	text = unsigned(text)
	if len(text) > 0 && isLetter(text[0]) && (bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity"))) {
		text = []byte("1")
	}
	for ; len(text) > 0; text = text[1:] {
		switch b := text[0]; {
		case b == '.':
			points++
		case b >= '0' && b <= '9':
			digits++
			if b != '0' {
				sign = 1
			}
		case bytes.IndexByte([]byte("eEdD"), b) >= 0: // Fortran writes D
			if _, ok := wholeNumber(unsigned(text[1:])); !ok {
				return 0, false
			}
			text = text[:1]
		default:
			return 0, false
		}
	}
	if negative {
		sign = -sign
	}
	return sign, digits > 0 && points <= 1
}

func unsigned(text []byte) []byte {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}
