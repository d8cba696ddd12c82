// Package api answers the page's requests. It knows nothing of sockets, so that the same code serves
// over HTTP and inside a browser, where net/http would be a quarter of the download.
package api

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// The statuses of HTTP that answers have.
const (
	statusOK         = 200
	statusBadRequest = 400
	statusNotFound   = 404
	statusTooLarge   = 413
	statusPastLimit  = 422
	statusFailed     = 500
)

// Request is one that docs/web.md lists. It reads no files but those in its Body.
type Request struct {
	Method string
	URL    *url.URL
	Body   []byte
	// Progress is told the part of a run that is done.
	Progress func(done float64)
}

// Paced passes on progress often enough for a bar to look alive, without flooding the page.
func Paced(show func(done float64)) func(done float64) {
	const pause = 150 * time.Millisecond
	last := time.Now()
	return func(done float64) {
		if time.Since(last) >= pause {
			last = time.Now()
			show(done)
		}
	}
}

// Answer is one JSON object on a line, or a file.
type Answer struct {
	Status int
	// FileName and ContentType are set for a file only.
	FileName, ContentType string
	Write                 func(io.Writer) error
}

// Service answers requests, several at once if need be, and keeps their results.
type Service struct {
	limits  Limits
	results resultStore
}

// New returns a Service that has no results yet.
func New(limits Limits) *Service {
	return &Service{limits: limits, results: resultStore{room: limits.KeptBytes}}
}

// Answer does what is asked, until ctx ends or the time is up.
func (s *Service) Answer(ctx context.Context, r Request) Answer {
	ctx, cancel := context.WithTimeout(ctx, s.limits.Time)
	defer cancel()
	answer, err := s.route(ctx, r)
	if errors.Is(err, context.DeadlineExceeded) {
		err = s.limits.tooSlow()
	}
	if err != nil {
		return Failure(s.limits.worded(err))
	}
	return answer
}

func (s *Service) route(ctx context.Context, r Request) (Answer, error) {
	name, rest, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/api/"), "/")
	id, part, _ := strings.Cut(rest, "/")
	posted := r.Method == "POST"
	switch _, isCommand := commands[name]; {
	case posted && rest == "" && isCommand:
		return s.compute(ctx, name, r)
	case posted && rest == "" && name == "preview":
		return s.preview(ctx, r)
	case name != "results" || posted != (part == "whatif"):
		return Answer{}, Refuse(statusNotFound, problem.New("there is no request %s %s", r.Method, problem.Clip(r.URL.Path)).Hint("docs/web.md lists them"))
	}
	kept, err := s.results.find(id)
	if err != nil {
		return Answer{}, err
	}
	switch part {
	case "whatif":
		return s.whatIf(ctx, kept, r)
	case "voter":
		return kept.voter(r.URL.Query())
	case "names":
		return kept.names(r.URL.Query().Get("with")), nil
	}
	return kept.download(part)
}

func asJSON[Object any](status int, object Object) Answer {
	return Answer{Status: status, Write: func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(object)
	}}
}

// refusal is bad input that has a status of its own.
type refusal struct {
	status int
	fault  *problem.Error
}

func (r refusal) Error() string { return r.fault.Error() }
func (r refusal) Unwrap() error { return r.fault }

// Refuse gives a fault another status than 400.
func Refuse(status int, fault *problem.Error) error { return refusal{status, fault} }

type failure struct {
	Message string   `json:"message"`
	Cure    string   `json:"cure,omitempty"`
	Field   string   `json:"field,omitempty"`
	Choices []string `json:"choices,omitempty"`
}

// Failure is the answer that reports an error.
func Failure(err error) Answer {
	status := statusFailed
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	} else if _, ok := errors.AsType[*problem.Error](err); ok {
		status = statusBadRequest
	}
	fault := problem.From(err).Worded(asField)
	return asJSON(status, map[string]failure{"error": {fault.Summary(), fault.Cure, fault.Flag, fault.Choices}})
}
