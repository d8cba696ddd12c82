package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

type testServer struct {
	*httptest.Server
	inner *server
}

func start(t *testing.T, l limits) *testServer {
	inner := newServer(l)
	s := &testServer{httptest.NewServer(inner.handler("myhost")), inner}
	t.Cleanup(s.Close)
	return s
}

func (s *testServer) awaitRuns(t *testing.T, want int) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); len(s.inner.slots) != want; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d runs are under way, want %d", len(s.inner.slots), want)
		}
	}
}

// request is a POST if it has a body.
func (s *testServer) request(ctx context.Context, path, body string) *http.Request {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	return testgame.Must(http.NewRequestWithContext(ctx, method, s.URL+path, strings.NewReader(body)))
}

type response struct {
	ID, Command, HTML string
	Error             struct{ Message, Field string }

	status int
	header http.Header
	body   string
}

func (s *testServer) do(t *testing.T, request *http.Request) (got response) {
	t.Helper()
	answer, err := s.Client().Do(request)
	if err != nil {
		t.Error(err)
		return got
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	if err == nil && answer.Header.Get("Content-Type") == "application/json" {
		err = json.Unmarshal(body, &got)
	}
	if err != nil {
		t.Error(err)
	}
	got.status, got.header, got.body = answer.StatusCode, answer.Header, string(body)
	return got
}

func (s *testServer) call(t *testing.T, path, body string) response {
	t.Helper()
	return s.do(t, s.request(t.Context(), path, body))
}

func (r response) expect(t *testing.T, status int, texts ...string) response {
	t.Helper()
	if r.status != status {
		t.Errorf("status %d, want %d: %.300s", r.status, status, r.body)
	}
	for _, text := range texts {
		if !strings.Contains(r.body, text) {
			t.Errorf("%q is not in %.600s", text, r.body)
		}
	}
	return r
}

func withFile(flag string, content []byte) string {
	return `{"` + flag + `": "f", "files": {"f": ` + string(testgame.Must(json.Marshal(content))) + `}}`
}

const (
	smallGame = `{"weights": "2,1,1", "network": "proxy:1", "delegate": "0.5"}`
	endless   = `{"weights": "60x1", "network": "preferential:m=2", "samples": 1000000000000}`
)

func TestResultAnswersFurtherQuestions(t *testing.T) {
	s := start(t, statedLimits)
	run := s.call(t, "/api/power", `{"weights": "2,1,1", "network": "proxy:1", "delegate": "0", "index": ["shapley"], "seed": 0}`).expect(t, 200)
	if want := "liquidpower power --weights 2,1,1 --network proxy:1 --delegate 0 --index shapley --seed 0"; run.Command != want {
		t.Errorf("the command is %q, want %q", run.Command, want)
	}
	result := "/api/results/" + run.ID
	s.call(t, result+"/power.csv", "").expect(t, 200, "1,2,0.75,")
	s.call(t, result+"/power.json", "").expect(t, 200, `"shapley"`)
	s.call(t, result+"/report.html", "").expect(t, 200, "<!doctype html>", run.HTML)
	s.call(t, result+"/voter?id=1", "").expect(t, 200, `"power":"0.75"`, `"delegators":{"count":2,"ids":["2","3"],"names":["2","3"]}`)
	s.call(t, result+"/voter?position=2", "").expect(t, 200, `"rank":3`, `"delegates":{"count":1,"ids":["1"],"names":["1"]}`)
	s.call(t, result+"/whatif", `{"set-weight": ["1=3"]}`).expect(t, 200, `"before":0.75,"after":1,`, "--set-weight 1=3")
	s.call(t, result+"/whatif", `{"remove-voter": ["3"], "for": "2"}`).expect(t, 200, "would lose power: from 0.25 to 0.")

	s.call(t, result+"/voter?id=nobody", "").expect(t, 400, `"field":"id"`)
	s.call(t, result+"/voter?position=3", "").expect(t, 400, "from 0 to 2")
	s.call(t, result+"/whatif", `{"add-arc": ["1,nobody"]}`).expect(t, 400, `"field":"add-arc"`)
	s.call(t, result+"/power.xls", "").expect(t, 404, "ask for power.csv")
	s.call(t, "/api/results/other/power.csv", "").expect(t, 404, "no longer has")
}

func TestBadInputNamesItsField(t *testing.T) {
	s := start(t, statedLimits)
	for body, field := range map[string]string{
		`{"weights": "3,x"}`:                                               "weights",
		`{"weights": 3}`:                                                   "weights",
		`{"weights": "1,1", "quota": "9"}`:                                 "quota",
		`{"weights": "1,1", "rule": "maybe"}`:                              "rule",
		`{"weights": "1,1", "abstain": "2"}`:                               "abstain",
		`{"weights": "1,1", "network": "gnp:p=7"}`:                         "network",
		`{"weights": "1,1", "index": ["luck"]}`:                            "index",
		`{"weights": "1,1", "samples": -1}`:                                "samples",
		`{"weights": "1,1", "network": "complete", "index": ["johnston"]}`: "index",
		withFile("voters", []byte("name,apples,pears\nal,1,2\nbo,3,4\n")):  "weight-column",
		withFile("voters", nil):                                            "voters",
		`{"colour": "red"}`:                                                "",
		`{"weights": "1"} {}`:                                              "",
		`[`:                                                                "",
	} {
		if got := s.call(t, "/api/power", body).expect(t, 400).Error; got.Field != field || got.Message == "" {
			t.Errorf("%s gives %+v, want the field %q", body, got, field)
		}
	}
}

func TestCuresNameFields(t *testing.T) {
	start(t, statedLimits).call(t, "/api/power", `{"weights": "1,1", "network": "complete", "index": ["johnston"]}`).
		expect(t, 400, "use --delegate 0 and no --abstain")
}
