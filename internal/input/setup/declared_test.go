package setup

import "testing"

func TestDeclaredEncodings(t *testing.T) {
	graphML := func(encoding, id string) string {
		return `<?xml version="1.0" encoding="` + encoding + `"?><graphml><graph edgedefault="directed"><node id="` + id + `"/></graph></graphml>`
	}
	plain := Spec{Network: "f"}
	checkReadings(t, []reading{
		{plain, graphML("ISO-8859-2", "\xa3\xf3d\xbc"), "Łódź=1 | ", ""},
		{plain, graphML("windows-1251", "\xc8\xe2\xe0\xed"), "Иван=1 | ", ""},
		{plain, graphML("Shift_JIS", "\x93\x8c\x8b\x9e"), "東京=1 | ", ""},
		{plain, graphML("ISO-8859-1", "Łódź"), "Łódź=1 | ", ""},
		{plain, graphML("UTF-16", "ann"), "ann=1 | ", ""},
		{plain, graphML("UTF-8", "Zo\xeb"), "Zoë=1 | ", "not UTF-8"},
		{plain, "digraph {\n graph [charset=\"latin-1\"]\n \"\xe0\xe9\xe8\xea\" -> b }", "àéèê=1 b=1 | àéèê>b", ""},
	})
}
