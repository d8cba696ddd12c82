package english

import (
	"testing"
)

func TestPlural(t *testing.T) {
	for want, got := range map[string]string{
		"0 arcs": Plural(0, "arc"), "1 proxy": Plural(1, "proxy"), "2 proxies": Plural(2, "proxy"), "3 keys": Plural(3, "key"),
		"1,007,115 voters": Plural(1007115, "voter"), "1192 arcs": PlainPlural(1192, "arc"), "-100": Count(-100), "-1,000": Count(-1000),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
