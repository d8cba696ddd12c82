package setup

import (
	"bytes"
	"compress/gzip"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const (
	cleanVoters = "voter,weight\nZoë,1200.5\nAnn,800\nBo,3\n"
	cleanResult = "Zoë=1200.5 Ann=800 Bo=3"
)

func encoded(e encoding.Encoding, text string) string {
	out, _ := e.NewEncoder().String(text)
	return out
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(text))
	w.Close()
	return out.String()
}

type sheet struct {
	name string
	rows [][]any
}

func workbook(sheets ...sheet) string {
	book := excelize.NewFile()
	for _, s := range sheets {
		book.NewSheet(s.name)
		for at, row := range s.rows {
			place, _ := excelize.CoordinatesToCellName(1, at+1)
			book.SetSheetRow(s.name, place, &row)
		}
	}
	out, _ := book.WriteToBuffer()
	return out.String()
}

var cleanSheet = sheet{"2024", [][]any{{"Members"}, {}, {"voter", "weight"}, {"Zoë", 1200.5}, {"Ann", "800"}, {"Bo", 3}}}

// voterForms all hold cleanVoters.
var voterForms = map[string]string{
	"clean":               cleanVoters,
	"mark and CRLF":       "\ufeff" + strings.ReplaceAll(cleanVoters, "\n", "\r\n") + "\ufeff",
	"CR":                  strings.ReplaceAll(cleanVoters, "\n", "\r"),
	"UTF-16":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanVoters),
	"UTF-16 unmarked":     encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanVoters),
	"Windows-1252":        encoded(charmap.Windows1252, cleanVoters),
	"late Windows-1252":   strings.Repeat("# padding\n", 10_000) + encoded(charmap.Windows1252, cleanVoters),
	"gzip":                gzipped(cleanVoters),
	"tabs":                strings.ReplaceAll(cleanVoters, ",", "\t"),
	"aligned":             "voter   weight\nZoë\t\t1200.5\n  Ann \t800\nBo 3 # the chair\n",
	"spaces and commas":   "voter weight\nZoë 1200,5\nAnn 800,0\nBo 3,0\n",
	"semicolons":          "Zoë;1.200,5\nAnn;800,0\nBo;3,0\n",
	"sep line":            "sep=|\nvoter|weight\nZoë|1 200,5\nAnn|800\nBo|3",
	"Markdown":            "| voter | weight |\n|---|--:|\n| Zoë | 1200.5 |\n| Ann | 800 |\n| Bo | 3 |\n",
	"titles":              "Members,\nExported,2024-01-01\n,\n# by weight, falling\n" + cleanVoters + ",\n",
	"no header":           "Zoë,1200.5\nAnn,800\nBo,3\n",
	"unusual header":      "who,how much\nZoë,1200.5\nAnn,800\nBo,3\n",
	"commented header":    "# name votes\nZoë 1200.5\nAnn 800\nBo 3\n",
	"number of seats":     "# of Seats,Party,% of Seats\n1200.5,Zoë,60\n800,Ann,39\n3,Bo,1\n",
	"years":               "country,2019\nZoë,1200.5\nAnn,800\nBo,3\n",
	"pandas":              ", Holder ,VOTING_POWER,rank\n0,Zoë,1200.5,1\n1,Ann,800,2\n2,Bo,3,3\n",
	"pandas series":       ",0\nZoë,1200.5\nAnn,800\nBo,3\n",
	"R":                   "\"name\" \"votes\"\n\"1\" \"Zoë\" 1200.5\n\"2\" \"Ann\" 800\n\"3\" \"Bo\" 3\n",
	"thousands":           "voter,weight\nZoë,\"1,200.50\"\n\"Ann\",8E+2\nBo,30e-1\n",
	"units":               "voter,weight\nZoë,1'200.5 UNI\nAnn,800 UNI\nBo,3 UNI\n",
	"percent":             "voter,share\nZoë,1200.5%\nAnn,800 %\nBo,3%\n",
	"total":               cleanVoters + "Grand total,2003.5\n",
	"unnamed total":       cleanVoters + ",2003.5\n",
	"rounded total":       cleanVoters + "Total,2004\n",
	"total first":         "voter,weight\nAll,2003.5\nZoë,1200.5\nAnn,800\nBo,3\n",
	"two files joined":    "voter,weight\nZoë,1200.5\n\ufeffvoter,weight\nAnn,800\nBo,3\n",
	"note over two lines": "voter,weight,note\nZoë,1200.5,\"a,\n\"\"b\"\"\"\nAnn,800,\nBo,3\n",
	"workbook":            workbook(cleanSheet),
	"sheet on topic":      workbook(sheet{"Notes", [][]any{{"x"}}}, sheet{"Voters", cleanSheet.rows}),
	"JSON records":        `[{"name":"Zo\u00eb","votes":1200.5},{"votes":"800","name":"Ann","tags":[1]},{"name":"Bo","votes":3e0}]`,
	"JSON nested": `{"meta":{"page":1},"data":{"n":3,"holders":[{"account":{"id":"Zoë"},"balance":1200.5},
		{"account":{"id":"Ann"},"balance":800},{"account":{"id":"Bo"},"balance":3}]}}`,
	"JSON map":            `{"block":7,"delegators":{"Zoë":"1200.5","Ann":800,"Bo":3}}`,
	"JSON map of records": `{"Zoë":{"balance":1200.5},"Ann":{"balance":800},"Bo":{"balance":3}}`,
	"JSON pairs":          `[["Zoë",1200.5],["Ann",800],["Bo",3]]`,
	"JSON columns":        `{"voter":{"0":"Zoë","1":"Ann","2":"Bo"},"weight":{"0":1200.5,"1":800,"2":3}}`,
	"JSON split":          `{"columns":["weight"],"index":["Zoë","Ann","Bo"],"data":[[1200.5],[800],[3]]}`,
	"JSON Lines":          "{\"voter\":\"Zoë\",\"weight\":1200.5}\n{\"voter\":\"Ann\",\"weight\":800}\n\n{\"voter\":\"Bo\",\"weight\":3}\n",
	"GML": `graph [ node [ id 0 label "Zoë" seats 1200.5 ] node [ id 1 label "Ann" seats 800 ] node [ id 2 label "Bo" seats 3 ]
		edge [ source 0 target 1 ] ]`,
}

func TestEveryFormOfVotersGivesTheCleanResult(t *testing.T) {
	for name, content := range voterForms {
		if l, err := load(Spec{Voters: "f"}, content); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := weightsOf(l.Game); got != cleanResult {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

// reading is a file that loads. want lists the weights, then any arcs; note is a part of the notes.
type reading struct {
	spec                Spec
	content, want, note string
}

func checkReadings(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		l, err := load(c.spec, c.content)
		if err != nil {
			t.Errorf("%.200q: %v", c.content, err)
			continue
		}
		got := weightsOf(l.Game)
		if l.Game.Network != nil {
			got += " | " + arcsOf(l.Game)
		}
		if notes := strings.Join(l.Notes, "\n"); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%.200q: got %s, want %s, with a note %q in:\n%s", c.content, got, c.want, c.note, notes)
		}
	}
}

// refusal is a file that does not load. says is a part of the message.
type refusal struct {
	spec                Spec
	content, says, flag string
}

func checkRefusals(t *testing.T, cases []refusal) {
	t.Helper()
	for _, c := range cases {
		_, err := load(c.spec, c.content)
		if fault, ok := errors.AsType[*problem.Error](err); !ok || !strings.Contains(err.Error(), c.says) || fault.Flag != c.flag || fault.Cure == "" {
			t.Errorf("%.200q: got %#v, want %q for --%s", c.content, err, c.says, c.flag)
		}
	}
}

func TestVoters(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkReadings(t, []reading{
		{Spec{Weights: "3, 0.5,2x1"}, "", "1=3 2=0.5 3=1 4=1", ""},
		{plain, "4,4,2\n", "1=4 2=4 3=2", ""},
		{plain, "4 4 2", "1=4 2=4 3=2", ""},
		{plain, "4\n4\n2\n", "1=4 2=4 3=2", ""},
		{plain, "[4, 1.125]", "1=4 2=1.125", ""},
		{plain, "weight\n1,5\n2,25\n", "1=1.5 2=2.25", ""},
		{plain, "7,5\n9,3\n", "7=5 9=3", "no header"},
		{plain, "name\nAnn Lee\nBo Ray\n", "Ann Lee=1 Bo Ray=1", "each voter weighs 1"},
		{plain, "voter,proposal_id\na,7\n", "a=1", "each voter weighs 1"},
		{plain, "State,3\nb,2\n", "State=3 b=2", ""},
		{plain, "a,1\nb,1\nc,2\n", "a=1 b=1 c=2", "as much as all others"},
		{plain, "a,5\nb,9\nTotal,2\n", "a=5 b=9 Total=2", `kept "Total"`},
		{plain, "voter,weight\n#1 fan,2\n# b,1\nc,1\n", "#1 fan=2 c=1", "looks like a row"},
		{plain, "voter,weight\n1.0,2\n2.0,1\n", "1=2 2=1", ""},
		{plain, "voter,weight\n1.0,2\n1.10,1\n1.1,1\n", "1.0=2 1.10=1 1.1=1", ""},
		{plain, "voter,weight\nann,2\nAnn,1\n", "ann=2 Ann=1", "look alike"},
		{plain, "a;1,234\nb;0,5\n", "a=1.234 b=0.5", ""},
		{plain, "a;1,234\nb;1,000,000\n", "a=1234 b=1000000", ""},
		{plain, "a\t1.234\nb\t5\n", "a=1.234 b=5", "--decimal comma"},
		{Spec{Voters: "f", Decimal: "comma"}, "a;1.234\nb;1,234\n", "a=1234 b=1.234", ""},
		{Spec{Voters: "f", Decimal: "point"}, "3,200\n1,400\n", "1=3200 2=1400", ""},
		{Spec{Voters: "f", Decimal: "comma"}, workbook(sheet{"s", [][]any{{"a", 1.234}, {"b", "1.234"}}}), "a=1.234 b=1234", ""},
		{Spec{Voters: "f", Sheet: "b"}, workbook(cleanSheet, sheet{"B", [][]any{{"a", 1}}}), "a=1", ""},
		{Spec{Voters: "f", Duplicates: "sum"}, "0xAB,1\nb,1\n0xab,0.5\n", "0xAB=1.5 b=1", "summed 1 row"},
		{Spec{Voters: "f", Duplicates: "first"}, "é,1\nb,1\ne\u0301,5\nc,4\n", "é=1 b=1 c=4", "dropped 1 row"},
		{Spec{Voters: "f", DefaultWeight: "7"}, "voter,weight\na,\nb,1\nc,NA\n", "a=7 b=1 c=7", "2 rows with a blank"},
		{Spec{Voters: "f", WeightColumn: "voters"}, "name,age\na,30\nb,40\n", "a=1 b=1", ""},
		{Spec{Voters: "f", IDColumn: "2", WeightColumn: "BETA"}, "x,y,alpha,beta\na,b,1,2\n", "b=2", ""},
		{Spec{Voters: "f", Where: []string{"year=2017", "seats > 0"}}, "party,year,seats\na,2013,5\na,2017.0,6\nb,2017,0\nc,2017,\n", "a=6", "by --where"},
		{Spec{Voters: "f", Where: []string{"day<=2024-02-01"}}, "voter,weight,day\na,1,2024-02-01T10:00\nb,1,2024-02-02\n", "a=1", ""},
		{Spec{Voters: "f", Network: "proxy"}, "voter,weight,proxy\na,1,no\nb,2,Yes\nc,1,\n", "a=1 b=2 c=1 | a>b c>b", ""},
		{Spec{Network: "complete:n=2"}, "", "1=1 2=1 | 1>2 2>1", ""},
	})
}

func TestVotersRefused(t *testing.T) {
	plain := Spec{Voters: "f"}
	checkRefusals(t, []refusal{
		{Spec{}, "", "no voters", "weights"},
		{Spec{Weights: "99999999999999999999999x1"}, "", "limit", "weights"},
		{Spec{Weights: "1,000,2"}, "", "thousands", "weights"},
		{Spec{Weights: "1,2", Quota: "9"}, "", "9", "quota"},
		{Spec{Weights: "1,2", Delegate: "1.5"}, "", "1.5", "delegate"},
		{Spec{Voters: "missing"}, "", "missing: the file cannot be opened", "voters"},
		{plain, "", "no voters", "voters"},
		{plain, "voter,weight\n", "no voters", "voters"},
		{plain, "a,0\nb,0\n", "f: every weight is 0", "voters"},
		{plain, "a,1\nb,-2\n", "line 2: -2 is negative", "voters"},
		{plain, "a,NaN\nb,2\n", "line 1", "voters"},
		{plain, "voter,weight\na,1\n\nb,1.2M\n", `line 4: "1.2M"`, "voters"},
		{plain, "voter,size\na,3K\nb,2 million\n", `"3K"`, "voters"},
		{plain, "address,wei\n0xa,0x15\n", `"0x15"`, "voters"},
		{plain, "a,1\nb,1e41\n", "limit of 40 digits", "voters"},
		{plain, "a,50%\nb,0.5\n", "same unit", "voters"},
		{plain, "a;1,5\nb;2.5\n", "one notation", "voters"},
		{plain, "a;1,234\nb;5\n", "line 1: 1,234 may", "decimal"},
		{plain, "a;5\nb;1.234\n", "line 2: 1.234 may", "decimal"},
		{plain, "3,200\n1,400\n", "may be one weight", "decimal"},
		{Spec{Voters: "f", Decimal: "comma"}, "a;1.5\n", "does not fit", "decimal"},
		{plain, "voter,weight\na,1,200\nb,3\n", "line 2: the row has 3 cells", "voters"},
		{plain, "voter,weight\n\"a,1\nb,2\n\"c\",3\n", "line 2: a quote", "voters"},
		{plain, "voter,weight\na,1\n,5\n", "line 3: the row names no voter", "voters"},
		{plain, "a,1\nb,2\nTotal,9\n", "looks like a total", "voters"},
		{plain, "a,1\nb,2\na,2\n", `line 3: "a" is also on line 1`, "duplicates"},
		{plain, "delegate,votes,DELEGATE_POWER\na,1,2\n", `"votes" or "DELEGATE_POWER"`, "weight-column"},
		{plain, "id,country,seats\n1,a,2\n", `"id" or "country"`, "id-column"},
		{plain, "voter,weight,weight\na,1,2\n", `"2" or "3"`, "weight-column"},
		{plain, "voter,weight,p_delegate\na,1,2\n", "line 2", "voters"},
		{plain, workbook(cleanSheet, sheet{"B", [][]any{{"a", 1}}}), `"2024" or "B"`, "sheet"},
		{plain, `{"old":{"a":1},"new":{"a":2}, "n": 2}`, `"old" or "new"`, "sheet"},
		{plain, "{\"a\":1,\n\"a\":2}", "line 2", "duplicates"},
		{plain, "[{\"voter\":\"a\",\n\"weight\":1,}]", "line 2: the JSON is not valid", "voters"},
		{plain, strings.Repeat("[", 101), "limit of 100", "voters"},
		{plain, "é,1\n\xe9,2\n", "line 2: the text is partly UTF-8", "voters"},
		{plain, encoded(charmap.Windows1251, "Москва,1\n"), "neither UTF-8", "voters"},
		{plain, gzipped(cleanVoters)[:40], "cannot be unpacked", "voters"},
		{plain, "a,1\x00\x01", "not text", "voters"},
		{plain, "<!DOCTYPE html><p>a,1", "HTML", "voters"},
		{plain, strings.Repeat(",", 1_000_001), "limit of 1000000 cells", "voters"},
		{Spec{Voters: "abc", Where: []string{"age>1"}}, "", `"voter" and "weight"`, "where"},
		{Spec{Voters: "abc", Where: []string{"voter=z"}}, "", `"a", "b" and "c"`, "where"},
		{Spec{Voters: "abc", Sheet: "x"}, "", "none of the files", "sheet"},
		{Spec{Voters: "abc", Rule: "yes(seats) >= 1"}, "", "seats", "rule"},
		{Spec{Voters: "abc", Network: "proxy"}, "", "column called proxy", "network"},
	})
}

func TestFurtherColumnsAndChances(t *testing.T) {
	l, err := load(Spec{Voters: "f", Network: "complete", Rule: "yes(Seats) >= 2", Abstain: "1/4", Duplicates: "sum"},
		"voter;weight;seats;p_delegate\na;1;5;0,25\nb;2;6;\nc;3;7;50%\nb;1;1;\n")
	if err != nil {
		t.Fatal(err)
	}
	g := l.Game
	if seats := g.Columns["Seats"]; len(seats) != 3 || seats[1].String() != "7" || len(g.OwnChance) != 2 || g.OwnChance[0] != 0.25 || g.OwnChance[2] != 0.5 || g.Abstain != 0.25 {
		t.Errorf("got columns %v, chances %v, abstention %v", g.Columns, g.OwnChance, g.Abstain)
	}
}

func TestFind(t *testing.T) {
	named, _ := load(Spec{Voters: "f"}, "Müller,1\n0xAB,1\n7,1\n")
	numbered, _ := load(Spec{Weights: "3x1"}, "")
	for id, want := range map[string]int{"Mu\u0308ller": 0, " 0Xab": 1, "7.0": 2} {
		if got, err := named.Find(id); got != want {
			t.Errorf("%q: got %d, %v", id, got, err)
		}
	}
	if _, err := named.Find("muler"); err == nil || !strings.Contains(err.Error(), `mean "Müller"`) {
		t.Errorf("got %v", err)
	}
	for id, want := range map[string]int{"3": 2, "4": -1, "0": -1, "99999999999999999999": -1} {
		if got, _ := numbered.Find(id); got != want {
			t.Errorf("%q: got %d", id, got)
		}
	}
}

func TestArgs(t *testing.T) {
	got := Spec{Voters: "a b.csv", Where: []string{"x=1", "y>2"}, MustDelegate: true, Quota: "2/3"}.Args()
	if want := []string{"--voters", "a b.csv", "--where", "x=1", "--where", "y>2", "--must-delegate", "--quota", "2/3"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
