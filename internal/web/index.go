package web

import (
	_ "embed"
	"html/template"
	"net/http"

	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/page"
)

var (
	//go:embed index.html
	indexText     string
	indexTemplate = template.Must(template.New("index").Funcs(template.FuncMap{"title": page.IndexTitle}).Parse(indexText))
)

func (s *server) index(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	// The data is fixed, so only a client that has gone can make this fail.
	_ = indexTemplate.Execute(w, struct {
		Indices     []measure.Index
		UploadBytes int64
	}{measure.Indices, s.limits.uploadBytes})
}
