package api

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/liquidpower/liquidpower/examples"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// call is a POST if it has a body, and fails the test unless the answer has that status and those texts.
func call(t *testing.T, s *Service, path, body string, status int, texts ...string) []byte {
	t.Helper()
	request := Request{Method: "GET", URL: testgame.Must(url.Parse("/api/" + path)), Body: []byte(body)}
	if body != "" {
		request.Method = "POST"
	}
	answer := s.Answer(t.Context(), request)
	var content bytes.Buffer
	if err := answer.Write(&content); err != nil || answer.Status != status {
		t.Errorf("%s %.80s gives %d and %v, want %d: %.300s", path, body, answer.Status, err, status, &content)
	}
	for _, text := range texts {
		if !strings.Contains(content.String(), text) {
			t.Errorf("%s %.80s lacks %q: %.600s", path, body, text, &content)
		}
	}
	return content.Bytes()
}

func decoded[Object any](content []byte) (object Object) {
	if err := json.Unmarshal(content, &object); err != nil {
		panic(err)
	}
	return object
}

// withFile is a body in which a field names a file, followed by more members.
func withFile(field, content, more string) string {
	return `{"` + field + `": "f", "files": {"f": ` + string(testgame.Must(json.Marshal([]byte(content)))) + `}` + more + `}`
}

func TestEveryCommandGivesItsResultAndFiles(t *testing.T) {
	history := string(testgame.Must(fs.ReadFile(examples.Files, "dao/history.csv")))
	cases := map[string]struct{ body, flags, csv string }{
		"power":      {`{"weights": "2,1,1", "apart": ["1,2"]}`, "--weights 2,1,1 --apart 1,2", "\n2,1,0,"},
		"coalitions": {`{"weights": "2,1,1", "without": ["2"]}`, "--weights 2,1,1 --without 2", "1 + 3"},
		"whatif":     {`{"weights": "2,1,1", "merge": ["2,3"]}`, "--weights 2,1,1 --merge 2,3", "\n2,0.25,0.5,"},
		"sweep":      {`{"weights": "2,1,1", "vary": ["quota=3,4"]}`, "--weights 2,1,1 --vary quota=3,4", "\n4,1,2,0.25,"},
		"design":     {`{"weights": "5,1,1", "target": "equal", "sum": 3}`, "--weights 5,1,1 --target equal --sum 3", "\n1,"},
		"tally":      {withFile("ballots", "voter,choice,weight\na,yes,2\nb,a,1\nc,no,2\n", ""), "--ballots f", "\na,2,yes,3,"},
		"history":    {withFile("ballots", history, `, "quota": "400"`), "--quota 400 --ballots f", "\nfund,380,3,"},
	}
	s := New(OnServer)
	for name := range commands {
		c := cases[name]
		got := decoded[resultAnswer](call(t, s, name, c.body, 200))
		if want := "liquidpower " + name + " " + c.flags; got.Command != want {
			t.Errorf("the command is %q, want %q", got.Command, want)
		}
		result := "results/" + got.ID + "/"
		call(t, s, result+name+".csv", "", 200, c.csv)
		call(t, s, result+"report.html", "", 200, "<h1>"+got.Title)
		call(t, s, result+"report.md", "", 200, got.Title)
		// The page numbers the charts as they stand in the markup.
		for place, title := range regexp.MustCompile(`<figcaption><h3>(.*?)</h3>`).FindAllStringSubmatch(string(got.HTML), -1) {
			call(t, s, result+"chart"+string(rune('1'+place))+".svg", "", 200, title[1])
		}
		call(t, s, result+"chart9.svg", "", 404, "such as chart1.svg")
		if name != "power" {
			call(t, s, result+"voter?id=1", "", 404, "only a result of power")
			call(t, s, result+"whatif", "{}", 404, "only a result of power")
		}
	}
}

func TestNoFieldIsIgnoredAndNoLimitPassed(t *testing.T) {
	s := New(InBrowser)
	call(t, s, "power", `{"weights": "1,1", "vary": ["quota=1:2"]}`, 400, `has no field \"vary\"`)
	call(t, s, "sweep", `{"weights": "1,1", "lean": "0.4", "vary": ["lean=0.1,0.2"]}`, 200, "takes the place of --lean 0.4")
	call(t, s, "sweep", `{"network": "gnp:n=200", "vary": ["p=0.01:0.99:0.01"]}`, 422, "2,000,000 arcs")
	call(t, s, "sweep", `{"weights": "300x1", "vary": ["lean=0.001:0.999:0.001"]}`, 422, "together past the page's limit of 200,000 voters")
	call(t, s, "coalitions", `{"weights": "1,1", "with": ["7"]}`, 400, `"field":"with"`)
	call(t, s, "design", `{"weights": "1,1", "target": "fair"}`, 400, `"field":"target"`)
	call(t, s, "power", `{"weights": "200001x1"}`, 422, "limit of 200,000 voters")
	call(t, s, "tally", withFile("ballots", "voter,choice\n1,yes\n", `, "weights": "200001x1"`), 422, "limit of 200,000 voters")
	few := InBrowser
	few.Voters = 2
	for _, name := range []string{"tally", "history"} {
		call(t, New(few), name, withFile("ballots", "proposal,voter,choice,weight\n1,a,yes,1\n1,b,no,1\n1,c,no,1\n", ""), 422, "limit of 2 voters")
	}
	call(t, s, "power", "", 404, "no request GET /api/power")
}

func TestSweepPastTheTimeLimitKeepsItsRuns(t *testing.T) {
	limits := OnServer
	request := Request{Method: "POST", URL: &url.URL{Path: "/api/sweep"}}
	request.Body = []byte(`{"weights": "60x1", "network": "preferential:m=2", "samples": 1000000000000, "vary": ["delegate=0,0.5"]}`)
	// A slow machine may need longer for the first run, which is exact.
	for limits.Time = 100 * time.Millisecond; limits.Time < time.Minute; limits.Time *= 2 {
		var content strings.Builder
		if answer := New(limits).Answer(t.Context(), request); answer.Write(&content) == nil && answer.Status != 422 {
			if !strings.Contains(content.String(), "The run stopped at the page") {
				t.Errorf("got %.600s", &content)
			}
			return
		}
	}
	t.Error("the sweep never gave what it had reached")
}

func TestTableAndNames(t *testing.T) {
	s := New(OnServer)
	got := decoded[resultAnswer](call(t, s, "power", withFile("voters", "party;seats\nEarl;1.000,5\nLeft;2\nTotal;1.002,5\n", ""), 200))
	if want := [][2]string{{"Earl", "1000.5"}, {"Left", "2"}}; !reflect.DeepEqual(got.Table, want) {
		t.Errorf("the table is %v, want %v", got.Table, want)
	}
	call(t, s, "results/"+got.ID+"/names?with=l", "", 200, `["Left","Earl"]`)
	call(t, s, "results/"+got.ID+"/names?with=x", "", 200, `[]`)
	call(t, s, "results/"+got.ID+"/report.html", "", 200, "columns used")
	named := decoded[resultAnswer](call(t, s, "power", withFile("voters", "voter,weight,label\na,1,Ann\nb,2,Bo\n", `, "name-column": "label"`), 200))
	call(t, s, "results/"+named.ID+"/voter?id=Bo", "", 200, `"id":"b"`)
	// Editing names and weights would lose the third column.
	if got := decoded[resultAnswer](call(t, s, "power", withFile("voters", "voter,weight,p_yes\na,1,0.2\nb,2,0.7\n", ""), 200)); got.Table != nil {
		t.Errorf("the table is %v, want none", got.Table)
	}
}

func TestPreviewFindsDates(t *testing.T) {
	s := New(OnServer)
	for content, want := range map[string]*dates{
		"party,seats,Wahl\na,1,2020\nb,2,2020\na,3,2024\n":               {"Wahl", []string{"2020", "2024"}},
		"when;party;seats\n24-Sep-17;a;1\n24-Sep-17;b;1\n1.2.2021;a;2\n": {"when", []string{"24-Sep-17", "1.2.2021"}},
		"election,party,seats\nXIX,a,1\nXIX,b,1\nXX,a,2\n":               {"election", []string{"XIX", "XX"}},
		"candidate,mandates\na,1\nb,1\na,2\n":                            nil,
		"voter,weight,date\na,1,2020-01-01\na,2,2020-01-02\n":            nil,
		"digraph { a -> b }": nil,
	} {
		if got := decoded[previewAnswer](call(t, s, "preview", withFile("file", content, ""), 200)); !reflect.DeepEqual(got.Dates, want) {
			t.Errorf("%q has the dates %v, want %v", content, got.Dates, want)
		}
	}
	call(t, s, "preview", withFile("file", "voter\tweight\n"+strings.Repeat("a\t1\n", 9), ""), 200, `"header":["voter","weight"],"rows":[["a","1"],`, `"count":9`)
	call(t, s, "preview", withFile("file", "\x1f\x8bdamaged", ""), 400)
}
