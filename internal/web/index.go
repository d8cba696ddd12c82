package web

import (
	_ "embed"
	"html/template"
	"net/http"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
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
		Reading     []setup.Input
		UploadBytes int64
	}{index.Names(), setup.Reading.Inputs(), s.limits.uploadBytes})
}
