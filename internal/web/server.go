// Package web is the page: served with its JSON API, or written as static files. It reads no files but
// those embedded in it and those that a request carries.
package web

import (
	"context"
	"errors"
	"io"
	"mime"
	"net"
	"net/http"
	"path"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/web/api"
)

// limits adds those of connections. docs/web.md states them.
type limits struct {
	api.Limits
	transfer time.Duration // to send a request, or to take an answer
	runs     int
	// wait lets a request take over the slot of one that it has just cancelled.
	wait time.Duration
}

var statedLimits = limits{Limits: api.OnServer, transfer: time.Minute, runs: 4, wait: 3 * time.Second}

// bodyBytes allows for base64, and for the fields beside the files.
func (l limits) bodyBytes() int64 { return l.UploadBytes * 3 / 2 }

type server struct {
	limits  limits
	slots   chan struct{} // holds a token for each run under way
	service *api.Service
}

// Serve answers on listener until ctx ends. Besides the listener's own address and localhost, requests
// may be addressed to hostName.
func Serve(ctx context.Context, listener net.Listener, hostName string) error {
	httpServer := &http.Server{
		Handler:           newServer(statedLimits).handler(hostName),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	defer context.AfterFunc(ctx, func() { httpServer.Close() })()
	if err := httpServer.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func newServer(l limits) *server {
	return &server{limits: l, slots: make(chan struct{}, l.runs), service: api.New(l.Limits)}
}

func (s *server) handler(hostName string) http.Handler {
	mux := http.NewServeMux()
	for name, content := range files(view{Limits: s.limits.Limits}) {
		route := name
		if name == indexFile {
			route = "{$}"
		}
		mux.HandleFunc("GET /"+route, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
			_, _ = w.Write(content) // fails only if the client has gone
		})
	}
	mux.HandleFunc("GET /api/", s.answer)
	mux.HandleFunc("POST /api/", s.answer)
	return guard(hostName, mux)
}

// answer lets only so many requests work at once. A request takes its slot before its body is read, so
// that those who wait hold no memory.
func (s *server) answer(w http.ResponseWriter, r *http.Request) {
	out := newReply(w, r)
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	case <-time.After(s.limits.wait):
		w.Header().Set("Retry-After", "5")
		out.fail(api.Refuse(http.StatusTooManyRequests,
			problem.New("the server is at its limit of %s at once", english.Plural(s.limits.runs, "run")).Hint("cancel one, or try again shortly")))
		return
	case <-r.Context().Done():
		return
	}
	body, err := s.limits.readBody(w, r)
	// A client that stops reading must not keep the slot. Every connection of ours supports deadlines.
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.limits.Time + s.limits.transfer))
	if err != nil {
		out.fail(err)
		return
	}
	out.send(s.service.Answer(r.Context(), api.Request{Method: r.Method, URL: r.URL, Body: body, Progress: api.Paced(out.progress)}))
}

// readBody reads to the very end, since only then does the server notice a client that goes away.
func (l limits) readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	if r.ContentLength > l.bodyBytes() {
		return nil, l.TooLarge()
	}
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(l.transfer))
	content, err := io.ReadAll(http.MaxBytesReader(w, r.Body, l.bodyBytes()))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, l.TooLarge()
	}
	if err != nil {
		return nil, problem.New("the request did not arrive whole").Hint("send it again")
	}
	_ = control.SetReadDeadline(time.Time{})
	return content, nil
}
