// Package web is the local page and its JSON API. It reads no files but those embedded in it and those
// that a request carries.
package web

import (
	"context"
	"embed"
	"errors"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/liquidpower/liquidpower/examples"
	"github.com/liquidpower/liquidpower/internal/output/page"
)

//go:embed static
var static embed.FS

type server struct {
	limits  limits
	slots   chan struct{} // holds a token for each run under way
	results resultStore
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
	return &server{limits: l, slots: make(chan struct{}, l.runs), results: resultStore{room: l.keptBytes}}
}

func (s *server) handler(hostName string) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.index)
	mux.Handle("GET /static/{file}", http.FileServerFS(static))
	mux.Handle("GET /static/page.css", asset("text/css", page.Stylesheet))
	mux.Handle("GET /static/table.js", asset("text/javascript", page.TableScript))
	mux.Handle("GET /examples/{folder}/{file}", http.StripPrefix("/examples", http.FileServerFS(examples.Files)))
	mux.Handle("POST /api/power", s.limited(s.power))
	mux.Handle("GET /api/results/{result}/{file}", s.limited(s.download))
	mux.Handle("GET /api/results/{result}/voter", s.limited(s.voter))
	mux.Handle("POST /api/results/{result}/whatif", s.limited(s.whatIf))
	return guard(hostName, mux)
}

func asset(contentType, content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType+"; charset=utf-8")
		io.WriteString(w, content)
	}
}

// limited lets only so many requests work at once, and each only so long. A request takes its slot
// before its body is read, so that those who wait hold no memory.
func (s *server) limited(handle func(*reply, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		out := newReply(w, r)
		select {
		case s.slots <- struct{}{}:
			defer func() { <-s.slots }()
		case <-time.After(s.limits.wait):
			w.Header().Set("Retry-After", "5")
			out.fail(s.limits.busy())
			return
		case <-r.Context().Done():
			return
		}
		// A client that stops reading must not keep the slot. Every connection of ours supports deadlines.
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.limits.time + s.limits.transfer))
		ctx, cancel := context.WithTimeout(r.Context(), s.limits.time)
		defer cancel()
		err := handle(out, r.WithContext(ctx))
		if errors.Is(err, context.DeadlineExceeded) {
			err = s.limits.tooSlow()
		}
		if err != nil {
			out.fail(err)
		}
	}
}
