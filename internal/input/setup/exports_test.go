package setup

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestLabelsOfTotals(t *testing.T) {
	plain := Spec{Voters: "f"}
	for label := range strings.SplitSeq("Summe|Gesamt|Totaal|Totale|Suma|Sum|All|Total (27)|TOTAL:|Total27|Gesamtergebnis|Total général|"+
		"Grand Total|All parties|EU-27|I alt|Yhteensä|Łącznie|Σύνολο|Итого|总计|합계", "|") {
		checkReadings(t, []reading{{plain, "a,5\nb,3\n" + label + ",8\n", "a=5 b=3", "dropped the total"}})
	}
	checkReadings(t, []reading{
		{plain, "a,5\nb,3\nAll Progressives Congress,9\n", "a=5 b=3 All Progressives Congress=9", ""},
		{plain, "Benelux,9\nBE,3\nNL,5\nLU,1\n", "Benelux=9 BE=3 NL=5 LU=1", `kept "Benelux"`},
		{plain, "a,5\nb,3\nSomalia,8\n", "a=5 b=3 Somalia=8", "as much as all others"},
	})
	checkRefusals(t, []refusal{{plain, "a,5\nb,3\nTotal North,8\nc,1\nd,1\nTotal South,2\n", `line 3: "Total North" is the total of the 2 rows`, "where"}})
}

func TestHeadersOfNumbers(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkReadings(t, []reading{
		{plain, "0,1\na,5\nb,3\n", "a=5 b=3", ""},
		{plain, "Id,Label,modularity_class\n0,a,1\n1,b,2\n", "0=1 1=1", "no column holds weights"},
		{plain, "0,1\n1,5\n2,3\n", "0=1 1=5 2=3", ""},
		{plain, "Lista,2021\na,5\nb,3\n", "Lista=2021 a=5 b=3", "if it is a header, give --weight-column 2021"},
		{Spec{Voters: "f", WeightColumn: "2021"}, "Lista,2017,2021\na,1,5\nb,2,3\n", "a=5 b=3", ""},
	})
}

func TestIDsAsProgramsWriteThem(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkReadings(t, []reading{
		{plain, "voter,weight\n'=1+1,5\n'@b,4\n-5,3\n't Hart,2\n=\"007\",1\n", "=1+1=5 @b=4 -5=3 't Hart=2 007=1", ""},
		{plain, "voter,weight\n1e+05,2\n1.2e+07,1\n7,1\n", "100000=2 12000000=1 7=1", ""},
		{plain, "voter,weight\n1.23457e+06,2\n7,1\n", "1.23457e+06=2 7=1", ""},
	})
}

func TestOtherNetworkFormatsAreNotTakenForEdgeLists(t *testing.T) {
	network := Spec{Network: "f"}
	checkRefusals(t, []refusal{
		{network, "nodedef>name VARCHAR,label VARCHAR\na,A\nedgedef>node1 VARCHAR,node2 VARCHAR\na,a\n", "GDF", "network"},
		{network, "1 Ann\n2 Bo\n#\n1 2\n", "Trivial Graph Format", "network"},
		{network, "#net.py\n# GMT Sun Dec 20 03:00:00 2026\n# \n1 2 3\n2 3 1\n", "adjacency list", "network"},
		{network, `{"a": {"b": {"weight": 2}}, "b": {"c": {}}, "c": {}}`, "no column holds those delegated to", "to-column"},
		{network, "dl n=2\ndata:\n0 1\n1 0\n", "UCINET", "network"},
		{network, "(tlp \"2.3\"\n(nodes 0..1)\n", "TLP", "network"},
		{network, "*Node data\nID age\na 1\n", "VNA", "network"},
	})
}

func TestOurOwnWorkbookReadsBack(t *testing.T) {
	content := workbook(sheet{"power", [][]any{{"id", "weight", "power", "share"}, {"a", 3, 0.5, 1}}}, sheet{"about", [][]any{{"rule", "yes > 2"}}})
	checkReadings(t, []reading{{Spec{Voters: "f"}, content, "a=3", ""}})
}

func TestJSONBelowACommentIsNotTakenForText(t *testing.T) {
	checkRefusals(t, []refusal{
		{Spec{Voters: "f"}, "// holders\n{\n\"a\": 5,\n\"b\": 3\n}\n", "JSON below a comment", "voters"},
		{Spec{Voters: "f"}, "```json\n[{\"id\": \"a\"}]\n```\n", "code fence", "voters"},
	})
}

func TestTablesOfR(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkReadings(t, []reading{
		{plain, "\"x\"\n\"Ann B\" 5\n\"Bo\" 3\n", "Ann B=5 Bo=3", ""},
		{plain, "\"name\" \"seats\"\n\"4\" \"a\" 5\n\"2\" \"b\" 3\n", "a=5 b=3", ""},
		{plain, "\"name\",\"seats\"\n\"1\",\"a\",5\n\"2\",\"b\",3\n", "a=5 b=3", ""},
		{plain, "\"Members\"\n\"name\",\"seats\"\n\"a\",5\n", "a=5", "title"},
		{plain, "  name  seats\n0    a      5\n1    b      3\n", "a=5 b=3", ""},
		{plain, "3,5\n2,25\n", "3=5 2=25", "if it is one weight"},
	})
	checkRefusals(t, []refusal{{plain, "\"name\",\"seats\"\n\"a\",1,500\n\"b\",2,500\n", "the row has 3 cells", "voters"}})
	l, err := load(Spec{Network: "f"}, "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,1\n\"3\",0,0,0\n")
	if err != nil || arcsOf(l.Game) != "1>2 2>3" {
		t.Errorf("a matrix without names: %v", err)
	}
}

func TestHiddenRowsAreReadWithANote(t *testing.T) {
	book, _ := excelize.OpenReader(strings.NewReader(workbook(cleanSheet)))
	book.SetRowVisible(cleanSheet.name, 5, false)
	content, _ := book.WriteToBuffer()
	checkReadings(t, []reading{{Spec{Voters: "f"}, content.String(), cleanResult, `1 row that the sheet hides (line 5: "Ann")`}})
}
