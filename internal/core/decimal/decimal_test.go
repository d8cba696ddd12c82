package decimal

import (
	"math/big"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	forty := strings.Repeat("9", 40)
	for text, want := range map[string]string{
		"12": "12", "0012.500": "12.5", ".5": "0.5", "5.": "5", "+3": "3", "-0.0": "0", "0e99999999999": "0",
		"1.2e6": "1200000", "1.200500E+03": "1200.5", "25e-4": "0.0025", "18446744073709551616": "18446744073709551616",
		forty + "." + forty: forty + "." + forty,
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, cause := range map[string]string{
		"": "not a number", ".": "not a number", "NaN": "not a number", "1e": "not a number", "1e+-2": "not a number",
		"1,5": "not a number", "0x10": "not a number", "-+1": "not a number", "-2": "negative",
		"1e999999999999": "limit", "1e-41": "limit", "1" + forty: "limit",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Parse(%q) gave the error %v; want one with %q", text, err, cause)
		}
	}
}

func FuzzArithmetic(f *testing.F) {
	f.Add("0.1", "0.2")
	f.Add("18446744073709551615", "1")
	f.Add("88811271.000000000000000001", "88811271e0")
	f.Fuzz(func(t *testing.T, first, second string) {
		a, errA := Parse(first)
		b, errB := Parse(second)
		if errA != nil || errB != nil {
			return
		}
		if written, ok := new(big.Rat).SetString(first); !a.IsZero() && ok && written.Cmp(a.Rat()) != 0 {
			t.Errorf("%q was read as %v", first, a)
		}
		printed, _ := new(big.Rat).SetString(a.Add(b).String())
		if printed.Cmp(new(big.Rat).Add(a.Rat(), b.Rat())) != 0 || a.Cmp(b) != a.Rat().Cmp(b.Rat()) {
			t.Errorf("%v and %v add to %v and compare as %d", a, b, a.Add(b), a.Cmp(b))
		}
	})
}
