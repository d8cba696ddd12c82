package setup

import (
	"archive/zip"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// checkOutcome demands a sound game, or a refusal that the user can place.
func checkOutcome(t *testing.T, l *Loaded, err error) {
	if err != nil {
		if fault, ok := errors.AsType[*problem.Error](err); !ok || fault.Flag == "" {
			t.Fatalf("%#v names no flag", err)
		}
		return
	}
	for voter, id := range l.Game.IDs {
		if id == "" || !utf8.ValidString(id) {
			t.Fatalf("voter %d has the id %q", voter, id)
		}
		if found, err := l.voterList.Find(id); found != voter {
			t.Fatalf("%q is voter %d, but is found as %d, %v", id, voter, found, err)
		}
	}
}

func seed(f *testing.F, forms map[string]string, keep func(content string) bool) {
	for _, content := range forms {
		if len(content) < 1000 && keep(content) {
			f.Add(content)
		}
	}
}

func isJSON(content string) bool { return strings.ContainsAny(content[:1], "[{") }

func fuzzAllTopics(t *testing.T, content string) {
	for _, spec := range []Spec{
		{Voters: "f"}, {Voters: "f", Duplicates: "sum", DefaultWeight: "1", Decimal: "comma"},
		{Network: "f"}, {Voters: "abc", Network: "f", DefaultWeight: "0"}, {Delegations: "f", Duplicates: "first"},
	} {
		l, err := load(spec, content)
		checkOutcome(t, l, err)
	}
	l, ballots, err := elect(Spec{}, content)
	checkOutcome(t, l, err)
	if err == nil {
		if _, err := l.Game.Tally(ballots); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzDelimited(f *testing.F) {
	for _, forms := range []map[string]string{voterForms, arcForms, {"ballots": "voter,choice\na,yes\nb,a\n"}} {
		seed(f, forms, func(content string) bool { return !isJSON(content) })
	}
	f.Fuzz(fuzzAllTopics)
}

func FuzzJSON(f *testing.F) {
	seed(f, voterForms, isJSON)
	seed(f, arcForms, isJSON)
	f.Fuzz(fuzzAllTopics)
}

// FuzzSheet varies the cells of a workbook, since a changed byte of the archive only fails its checksum.
func FuzzSheet(f *testing.F) {
	book := workbook(sheet{"Sheet1", cleanSheet.rows})
	archive, _ := zip.NewReader(strings.NewReader(book), int64(len(book)))
	f.Add(`<row r="1"><c r="A1" t="s"><v>3</v></c><c r="B1"><v>1.125</v></c></row><row><c t="inlineStr"><is><t>b</t></is></c><c><v>2</v></c></row>`)
	f.Add(`<row r="0"><c r="A0" t="s"><v>-1</v></c></row><row r="2"><c r="C1"><v>1.125</v></c><c r="A9" t="s"><v>99</v></c></row>`)
	f.Add(`<row r="2"><c r="C2"><v>1.125</v></c><c r="A2"><v>1.125</v></c></row><row r="-1"><c><v>1.125</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		var content strings.Builder
		w := zip.NewWriter(&content)
		for _, part := range archive.File {
			if strings.HasSuffix(part.Name, "sheet1.xml") {
				changed, _ := w.CreateHeader(&zip.FileHeader{Name: part.Name})
				io.WriteString(changed, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
			} else {
				w.Copy(part)
			}
		}
		w.Close()
		l, err := load(Spec{Voters: "f"}, content.String())
		checkOutcome(t, l, err)
	})
}

func FuzzFlags(f *testing.F) {
	f.Add("3,2.5,4x1", "weight>=1,5", "1/3")
	f.Add("[1 2]", "voter!=a", "25%")
	f.Fuzz(func(t *testing.T, weights, where, chance string) {
		if strings.ContainsAny(weights, "xX×") && len(weights) > 7 {
			weights = weights[:7] // millions of voters are only slow
		}
		for _, spec := range []Spec{{Weights: weights}, {Voters: "abc", Where: []string{where}}, {Weights: "1", Abstain: chance}} {
			l, err := load(spec, "")
			checkOutcome(t, l, err)
		}
	})
}
