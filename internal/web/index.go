package web

import (
	_ "embed"
	"html/template"
	"net/http"

	"github.com/liquidpower/liquidpower/internal/core/index"
)

var (
	//go:embed index.html
	indexText     string
	indexTemplate = template.Must(template.New("index").Parse(indexText))
)

func (s *server) index(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	// The data is fixed, so only a client that has gone can make this fail.
	_ = indexTemplate.Execute(w, struct {
		Indices     []index.Name
		UploadBytes int64
	}{index.Names(), s.limits.uploadBytes})
}
