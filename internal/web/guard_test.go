package web

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestForeignHostsAndOriginsAreRefused(t *testing.T) {
	s := start(t, statedLimits)
	for _, test := range []struct {
		host, origin string
		status       int
	}{
		{"localhost:1", "", 200},
		{"localhost:1", "http://localhost:1", 200},
		{"[::1]:1", "", 200},
		{"MyHost:1", "", 200},
		{"other.test", "", 403},
		{"other.test", "http://other.test", 403},
		{"localhost.other.test", "", 403},
		{"192.0.2.1", "", 403},
		{"localhost:1", "http://localhost:2", 403},
		{"localhost:1", "http://other.test", 403},
		{"localhost:1", "null", 403},
	} {
		for path, body := range map[string]string{"/": "", "/api/power": smallGame} {
			request := s.request(t.Context(), path, body)
			request.Host = test.host
			request.Header.Set("Origin", test.origin)
			got := s.do(t, request)
			if got.status != test.status || !strings.HasPrefix(got.header.Get("Content-Security-Policy"), "default-src 'none'") {
				t.Errorf("%s with %+v gives %d and %v", path, test, got.status, got.header)
			}
		}
	}
}

func TestNoPathIsRead(t *testing.T) {
	s, folder := start(t, statedLimits), t.TempDir()
	path := filepath.Join(folder, "private.csv")
	if err := os.WriteFile(path, []byte("voter,weight\na,1\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	for _, flag := range []string{"voters", "network", "delegations"} {
		for _, name := range []string{path, "private.csv", "-"} {
			body := testgame.Must(json.Marshal(map[string]string{flag: name}))
			s.call(t, "/api/power", string(body)).expect(t, 400, "no file of this name")
		}
	}
	for _, path := range []string{"/private.csv", "/static/../private.csv", "/static/..%2fprivate.csv", "/examples/a/..%2f..%2fprivate.csv"} {
		s.call(t, path, "").expect(t, 404)
	}
}
