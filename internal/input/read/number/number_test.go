package number

import (
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

func readColumn(notation Notation, cells ...string) (string, error) {
	column := Column{Notation: notation}
	for line, cell := range cells {
		if err := column.Add([]byte(cell), false, line+1); err != nil {
			return "", err
		}
	}
	_, err := column.Settle()
	var values []string
	for _, value := range column.Values {
		values = append(values, value.String())
	}
	return strings.Join(values, " "), err
}

func TestColumn(t *testing.T) {
	for cells, want := range map[string]string{
		"1,234|5,678.9":                    "1234 5678.9",
		"1,230|5.678,9":                    "1.23 5678.9",
		"1.234|1.000.000":                  "1234 1000000",
		"0,123|1,234":                      "0.123 1.234",
		"12,34,567|1\u202f234|1_000":       "1234567 1234 1000",
		"1,5E+3|,5|-0":                     "1500 0.5 0",
		"$1,200.50|$ 3":                    "1200.5 3",
		"186,877,209.667021338987810827":   "186877209.667021338987810827",
		strings.Repeat("9", 38):            strings.Repeat("9", 38),
		strings.Repeat("9", 39) + ".50000": strings.Repeat("9", 39) + ".5",
	} {
		if got, err := readColumn(Notation{}, strings.Split(cells, "|")...); err != nil || got != want {
			t.Errorf("%s: got %s, %v", cells, got, err)
		}
	}
	for _, cell := range []string{"1,234", "1,23,4", "1.2.3", "1 2", "12e", "0x10", "5 k", "5 Mio", "1/2", "(5)", "−1", "Inf", ".", "1.000,000.5"} {
		if got, err := readColumn(Notation{}, cell); err == nil {
			t.Errorf("%s was read as %s", cell, got)
		}
	}
}

func FuzzCellAgreesWithPlainDecimals(f *testing.F) {
	for _, cell := range []string{"1.234", "1,234.5", "12e-3", "5 %", "€1 000", "00.10", "18446744073709551616.5"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		got, err := readColumn(Notation{Given: Point}, cell)
		if want, plainErr := decimal.Parse(cell); plainErr == nil && (err != nil || got != want.String()) {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
		mirrored, mirrorErr := readColumn(Notation{Given: Comma}, strings.NewReplacer(".", ",", ",", ".").Replace(cell))
		if err == nil && mirrorErr == nil && mirrored != got {
			t.Errorf("got %s with a point and %s with a comma", got, mirrored)
		}
	})
}
