package setup

import (
	"archive/zip"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func zipped(parts map[string]string) string {
	var content strings.Builder
	w := zip.NewWriter(&content)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		io.WriteString(part, parts[name])
	}
	w.Close()
	return content.String()
}

// xlsxParts is a workbook as a program that computes no formulas writes it. Its sheets are "power", "power 2" and so on.
func xlsxParts(sheets ...string) map[string]string {
	parts := map[string]string{
		"xl/texts.xml": `<sst><si><r><t>Z</t></r><r><t>o_x00EB_</t></r><rPh><t>zo-ee</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy"/><numFmt numFmtId="165" formatCode="[Red]0&quot;% a day&quot;"/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
	}
	list, links := "", `<Relationship Id="t" Type="x/sharedStrings" Target="texts.xml"/><Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/>`
	for at, sheet := range sheets {
		list += fmt.Sprintf(`<sheet name="%s" r:id="%d"/>`, strings.TrimSuffix(fmt.Sprint("power ", at+1), " 1"), at)
		links += fmt.Sprintf(`<Relationship Id="%d" Target="%d.xml"/>`, at, at)
		parts[fmt.Sprintf("xl/%d.xml", at)] = "<worksheet>" + sheet + "</worksheet>"
	}
	parts["xl/workbook.xml"] = `<workbook><sheets>` + list + `</sheets><calcPr fullCalcOnLoad="1"/></workbook>`
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return parts
}

// grid writes rows parted by / and cells parted by ;. A cell is XML, a formula with the placeholder 0, a
// number, or text. The signs %, @ and ! start the number of a percentage, a date and a truth value.
func grid(rows string) (sheet string) {
	for row := range strings.SplitSeq(rows, " / ") {
		sheet += "<row>"
		for cell := range strings.SplitSeq(row, ";") {
			switch styled := map[byte]string{'%': `s="1"`, '@': `s="2"`, '!': `t="b"`}; {
			case cell == "":
				sheet += "<c/>"
			case cell[0] == '<':
				sheet += cell
			case cell[0] == '=':
				sheet += "<c><f>" + cell[1:] + "</f><v>0</v></c>"
			case cell[0]-'0' <= 9:
				sheet += "<c><v>" + cell + "</v></c>"
			case styled[cell[0]] != "" && len(cell) > 1:
				sheet += "<c " + styled[cell[0]] + "><v>" + cell[1:] + "</v></c>"
			default:
				sheet += `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
			}
		}
		sheet += "</row>"
	}
	return sheet
}

func xlsx(rows string, merged ...string) string {
	sheet := grid(rows)
	for _, area := range merged {
		sheet += `<mergeCell ref="` + area + `"/>`
	}
	return zipped(xlsxParts(sheet))
}

func ods(body string) string {
	return zipped(map[string]string{"content.xml": "<office:document-content>" + body + "</office:document-content>"})
}

const odsTable = `<style:style style:name="h"><style:table-properties table:display="false"/></style:style>
<table table:name="old" table:style-name="h"><table-row><table-cell><p>x</p></table-cell></table-row></table>
<table table:name="new"><table-row number-rows-repeated="2"><table-cell number-columns-repeated="16384"/></table-row>
<table-row><table-cell/><table-cell><p>since</p></table-cell><table-cell><p>party</p></table-cell><table-cell><p>seats</p></table-cell></table-row>
<table-row><table-cell/><table-cell number-rows-spanned="2" value-type="date" date-value="2024-03-01"><p>1 March</p></table-cell>
<table-cell><annotation><p>ask</p></annotation><p>Old<s/><span>Blue</span></p></table-cell><table-cell value-type="percentage" value="0.30000000000000004"><p>30%</p></table-cell></table-row>
<table-row><table-cell/><covered-table-cell/><table-cell><p>Red</p></table-cell><table-cell value-type="percentage" formula="of:=1-SUM([.D3:.D4];0.1)"/></table-row>
<table-row number-rows-repeated="1048570"><table-cell number-columns-repeated="16384"/></table-row></table>`

func where(tests ...string) Spec { return Spec{Voters: "f", Where: tests} }

func TestCellsOfWorkbooks(t *testing.T) {
	plain := Spec{Voters: "f"}
	typed := xlsx("voter;weight;joined;active / a;%0.5;@44986;!1 / b;%0.35;@45353.5;!1 / c;%0.15;@45418;!0")
	checkReadings(t, []reading{
		{plain, xlsx(`<c t="s"><v>0</v></c>;0.30000000000000004 / b;1.5E+20 / c;12345678901234567891`), "Zoë=0.3 b=150000000000000000000 c=12345678901234567891", ""},
		{where("year=2024"), xlsx("year;party;seats / 2020;a;5 / ;b;4 / 2024;a;3 / ;b;2", "A2:A3", "A4:A5"), "a=3 b=2", "repeated 2 merged cells"},
		{where("weight<20%"), typed, "c=0.15", ""},
		{where("weight<0.2"), typed, "c=0.15", "add up to 0.15; if others hold the rest and the quota counts it, give --total 1"},
		{where("weight<20"), typed, "a=0.5 b=0.35 c=0.15", "--where weight<20 dropped no row"},
		{where("weight<20%"), xlsx(`voter;weight / a;<c t="str"><v>25%</v></c> / b;<c s="3"><v>15</v></c>`), "b=15", ""},
		{where("joined>=2024-01-01"), typed, "b=0.35 c=0.15", ""},
		{where("joined=2024-03-02 12:00:00"), typed, "b=0.35", ""},
		{where("active!=true"), typed, "c=0.15", ""},
		{where("active=1"), typed, "a=0.5 b=0.35", ""},
		{where("since=2024-03-01", "seats>=30%"), ods(odsTable), "Old Blue=0.3 Red=0.6", ""},
	})
	checkRefusals(t, []refusal{
		{plain, xlsx(`a;<c t="s"><v>1</v></c>`), "a text that is not there", "voters"},
		{plain, zipped(xlsxParts(`<row r="2"><c><v>1</v></c></row><row r="1"><c><v>1</v></c></row>`)), "row 1 is out of place", "voters"},
		{plain, zipped(xlsxParts(grid("a;1") + "<row>")), "cannot be read", "voters"},
		{plain, xlsx("<c>" + strings.Repeat("<t>"+strings.Repeat("x", 600_000)+"</t>", 2) + "</c>"), "limit of 1 MiB", "voters"},
		{plain, zipped(map[string]string{"a.csv": "a,1"}), "not an .xlsx or .ods", "voters"},
	})
}

func TestFormulasWithoutResults(t *testing.T) {
	plain := Spec{Voters: "f"}
	for formula, want := range map[string]string{
		"20+20": "40", "2+3*4-6/2": "11", "-2^2": "4", "2^3^2": "64", "(1+$B$3)*50%": "2", "1/3*3": "1", "0.3-0.1-0.2": "0",
		"SUM(A3:B9, 1)": "10", "sum(B3)+B4+B9": "9", "ROUND(2.675,2)": "2.68", "ROUND(1250,-2)": "1300",
	} {
		checkReadings(t, []reading{{plain, xlsx("voter;weight / a;=" + formula + " / b;3 / c;=B3*2"), "a=" + want + " b=3 c=6", "computed 2 formulas"}})
	}
	for _, formula := range []string{"VLOOKUP(1,A:B,2)", "B2", "1/(1/0)", "A3^0", "A3+1", "Other!B3", "SUM(B3:B4)", "2 3", "(1", strings.Repeat("-", 200) + "1"} {
		checkRefusals(t, []refusal{{plain, xlsx("voter;weight / a;=" + formula + " / b;3 / c;#N/A"), `line 2: column "weight" has the formula =` + formula[:2], "voters"}})
	}
	unused := xlsx("voter;weight;rank / a;<c><f>PI()</f><v>3</v></c>;<c><f>RANK(B2,B:B)</f></c>")
	checkReadings(t, []reading{{plain, unused, "a=3", ""}})
	checkRefusals(t, []refusal{{where("rank!=1"), unused, "=RANK", "voters"}})
}

func TestLayoutsOfSheets(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkReadings(t, []reading{
		{plain, xlsx("Council /  / ;party;seats / ;a;5 / ;b;3"), "a=5 b=3", ""},
		{Spec{Network: "f"}, xlsx(" / ;a;b / ;b;c"), "a=1 b=1 c=1 | a>b b>c", ""},
		{plain, xlsx("party;seats;;quota;51 / a;5;;sum;8 / b;3"), "a=5 b=3", "4 cells beside the table"},
		{plain, xlsx("party;seats / a;5;ask her / b;3 / c;1"), "a=5 b=3 c=1", `beside the table (line 2: "ask her")`},
		{plain, xlsx("party;;seats / a;;5 / b;;3"), "a=5 b=3", ""},
		{plain, xlsx("a;;5 / b;;3"), "a=5 b=3", ""},
		{plain, xlsx("party;seats / a;5 / b;3 /  / As of May / Source: the clerk"), "a=5 b=3", "2 notes"},
		{plain, xlsx("party;seats / a;5 / b;3 /  / quota;6"), "a=5 b=3 quota=6", `1 gap in the table (line 5: "quota")`},
		{Spec{Voters: "f", WeightColumn: "Seats"}, xlsx("Party;Votes;;Seats / ;No.;%;No.;+/- / a;40;57;4;1 / b;30;43;3;0", "A1:A2", "B1:C1", "D1:E1"), "a=4 b=3", ""},
		{Spec{Voters: "f", WeightColumn: "seats 2024"}, xlsx(";votes;;seats / year;2020;2024;2020;2024 / party / a;9;8;5;4 / b;7;6;2;3"), "a=4 b=3", `voter = "party"`},
		{Spec{Voters: "f", WeightColumn: "2024 seats"}, xlsx(";2020;;2024 / party;votes;seats;votes;seats / a;9;5;8;4 / b;7;2;6;3"), "a=4 b=3", ""},
	})
	checkRefusals(t, []refusal{
		{plain, xlsx("party;seats / a;5 / Old Blue"), "line 3", "voters"},
		{plain, xlsx("party;seats / a;many / b;5 / c;3"), `"many" is not a number`, "voters"},
		{plain, xlsx("a;5 / b;3;x / c;1"), "a header that names each column", "voters"},
	})
}

func TestAFullSheetGoesOnInTheNext(t *testing.T) {
	first, second := grid("id;weight / a;1"), grid("id;weight / c;3")
	last := strings.Replace(grid("b;2"), "<row>", `<row r="1048576">`, 1)
	checkReadings(t, []reading{
		{Spec{Voters: "f"}, zipped(xlsxParts(first+last, second)), "a=1 b=2 c=3", ""},
		{Spec{Voters: "f"}, zipped(xlsxParts(first, second)), "a=1", ""},
	})
}

func TestSmallWorkbooksThatStandForHugeTablesAreRefused(t *testing.T) {
	bounds := limit.Stated()
	bounds.HeldBytes = 1 << 20
	long := strings.Repeat("x", 30_000)
	shared := xlsxParts(strings.Repeat(grid(`<c t="s"><v>0</v></c>`), 100))
	shared["xl/texts.xml"] = "<sst><si><t>" + long + "</t></si></sst>"
	for _, content := range []string{
		zipped(shared),
		xlsx(long+strings.Repeat(" / ;1", 100), "A1:A999"),
		zipped(xlsxParts(strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 100))),
		zipped(xlsxParts(make([]string, 100)...)),
		ods(`<table><table-row number-rows-repeated="999999"><table-cell number-columns-repeated="999"><p>1</p></table-cell></table-row></table>`),
		ods(`<table><table-row><table-cell><p><s c="99999999999"/></p></table-cell></table-row></table>`),
	} {
		refusedWithin(t, 10<<20, problem.ByteLimit, func() (*Loaded, error) {
			return LoadWithin(t.Context(), Spec{Voters: "f"}, files{"f": content}.open, bounds)
		})
	}
}

// fuzzWorkbook is given the parts of a workbook, since a changed byte of the archive only fails its checksum.
func fuzzWorkbook(t *testing.T, content string) {
	bounds := limit.Stated()
	bounds.HeldBytes = 1 << 20
	for _, spec := range []Spec{{Voters: "f"}, {Network: "f"}, {Voters: "f", Where: []string{"2<20%"}, DefaultWeight: "1"}} {
		l, err := LoadWithin(t.Context(), spec, files{"f": content}.open, bounds)
		checkOutcome(t, l, err)
	}
}

func FuzzXLSXParts(f *testing.F) {
	parts := xlsxParts(grid(`voter;weight;day / <c t="s"><v>0</v></c>;%0.5;@45000 / b;=1+1;!1`))
	names := slices.Sorted(maps.Keys(parts))
	for at, name := range names {
		f.Add(uint8(at), parts[name])
	}
	f.Fuzz(func(t *testing.T, at uint8, part string) {
		changed := maps.Clone(parts)
		changed[names[int(at)%len(names)]] = part
		fuzzWorkbook(t, zipped(changed))
	})
}

// FuzzLayout varies where cells stand, which formulas they hold, and which are merged.
func FuzzLayout(f *testing.F) {
	f.Add("Party;Votes;;Seats / ;No.;%;No. / a;4;5;4 / b;3;4;3", "A1:A2")
	f.Add("Council /  / ;party;seats;;quota;51 / ;a;%0.5 / ;b;@3 /  / ;Source: x", "B4:C5")
	f.Add(";votes;;seats / year;2020;2024;2020 / party / a;9;8;5", "B1:C1")
	f.Add("a;=ROUND(SUM(B2:B3,1)/3,2) / b;=-(B3+1)^2*5% / c;3", "B2:B3")
	f.Fuzz(func(t *testing.T, rows, merged string) { fuzzWorkbook(t, xlsx(rows, merged)) })
}

func FuzzODS(f *testing.F) {
	f.Add(odsTable)
	f.Add(`<table><table-row number-rows-repeated="2" visibility="collapse"><table-cell value-type="boolean" boolean-value="true"/>` +
		`<table-cell number-columns-repeated="2" value-type="float" value="1.5"/></table-row></table>`)
	f.Fuzz(func(t *testing.T, body string) { fuzzWorkbook(t, ods(body)) })
}

func BenchmarkWorkbook(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		var sheet, texts strings.Builder
		for row := 1; row <= rows; row++ {
			fmt.Fprintf(&sheet, `<row r="%d"><c r="A%[1]d" t="s"><v>%d</v></c><c r="B%[1]d"><v>%[3]d.25</v></c></row>`, row, row-1, row%977)
			fmt.Fprintf(&texts, "<si><t>voter%d</t></si>", row)
		}
		parts := xlsxParts(sheet.String())
		parts["xl/texts.xml"] = "<sst>" + texts.String() + "</sst>"
		content := zipped(parts)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				if _, err := load(Spec{Voters: "f"}, content); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
