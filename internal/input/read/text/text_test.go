package text

import (
	"context"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/liquidpower/liquidpower/internal/base/limit"
)

func decode(content string) (string, error) {
	file, err := Open(context.Background(), strings.NewReader(content), "f", limit.Stated())
	if err != nil || file.Zip {
		return "", err
	}
	decoded, err := io.ReadAll(file)
	return string(decoded), err
}

func TestBlocksMayCutCharactersAndLineEnds(t *testing.T) {
	for padding := headBytes - 14; padding <= headBytes; padding++ {
		start := strings.Repeat("a", padding)
		if got, err := decode(start + "😀\r\r\né\r\n\r\rz"); err != nil || got != start+"😀\né\n\n\nz" {
			t.Errorf("after %d bytes: got %q, %v", padding, strings.TrimLeft(got, "a"), err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, content := range []string{"a\r\nb", "\xef\xbb\xbfé", "\xff\xfea\x00", "Zo\xeb", "\x1f\x8b\x08", "\x00a\x00b"} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if got, err := decode(content); err == nil && (!utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00")) {
			t.Errorf("got %q", got)
		}
	})
}
