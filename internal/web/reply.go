package web

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/liquidpower/liquidpower/internal/web/api"
)

const jsonLines = "application/x-ndjson"

// reply writes one answer, after lines of progress if the client accepts them.
type reply struct {
	http.ResponseWriter
	wantsProgress, started bool
}

func newReply(w http.ResponseWriter, r *http.Request) *reply {
	return &reply{ResponseWriter: w, wantsProgress: strings.Contains(r.Header.Get("Accept"), jsonLines)}
}

func (r *reply) start(status int, contentType string) {
	if !r.started {
		r.started = true
		r.Header().Set("Content-Type", contentType)
		r.WriteHeader(status)
	}
}

// progress ignores a failure to write: the client has gone, and its context says so.
func (r *reply) progress(done float64) {
	if r.wantsProgress {
		r.start(http.StatusOK, jsonLines)
		fmt.Fprintf(r, "{\"progress\":%g}\n", done)
		_ = http.NewResponseController(r.ResponseWriter).Flush()
	}
}

func (r *reply) send(answer api.Answer) {
	switch {
	case answer.FileName != "":
		r.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", answer.FileName))
		r.start(answer.Status, answer.ContentType)
	case r.wantsProgress:
		r.start(answer.Status, jsonLines)
	default:
		r.start(answer.Status, "application/json")
	}
	if err := answer.Write(r); err != nil {
		// Breaking the connection keeps the client from taking a part for the whole.
		panic(http.ErrAbortHandler)
	}
}

func (r *reply) fail(err error) { r.send(api.Failure(err)) }
