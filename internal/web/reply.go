package web

import (
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const jsonLines = "application/x-ndjson"

// reply writes one JSON object, after lines of progress if the client accepts them.
type reply struct {
	http.ResponseWriter
	wantsProgress bool

	started  bool
	lastLine time.Time
}

func newReply(w http.ResponseWriter, r *http.Request) *reply {
	return &reply{ResponseWriter: w, wantsProgress: strings.Contains(r.Header.Get("Accept"), jsonLines), lastLine: time.Now()}
}

// refusal is bad input that has a status of its own.
type refusal struct {
	status int
	fault  *problem.Error
}

func (r refusal) Error() string { return r.fault.Error() }
func (r refusal) Unwrap() error { return r.fault }

type failure struct {
	Message string   `json:"message"`
	Cure    string   `json:"cure,omitempty"`
	Field   string   `json:"field,omitempty"`
	Choices []string `json:"choices,omitempty"`
}

func (r *reply) fail(err error) {
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	} else if _, ok := errors.AsType[*problem.Error](err); ok {
		status = http.StatusBadRequest
	}
	fault := problem.From(err).Worded(asField)
	send(r, status, map[string]failure{"error": {fault.Summary(), fault.Cure, fault.Flag, fault.Choices}})
}

func (r *reply) progress(done float64) {
	// Often enough for a bar to look alive, without flooding the client.
	const pause = 150 * time.Millisecond
	if !r.wantsProgress || time.Since(r.lastLine) < pause {
		return
	}
	r.lastLine = time.Now()
	send(r, http.StatusOK, map[string]float64{"progress": done})
	_ = http.NewResponseController(r.ResponseWriter).Flush()
}

// send ignores a failure to write: the client has gone, and its context says so.
func send[Line any](r *reply, status int, line Line) {
	if !r.started {
		r.started = true
		r.Header().Set("Content-Type", "application/json")
		if r.wantsProgress {
			r.Header().Set("Content-Type", jsonLines)
		}
		r.WriteHeader(status)
	}
	encoder := json.NewEncoder(r)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(line)
}
