package web

import (
	"bytes"
	"embed"
	"html/template"
	"io/fs"
	"path"
	"strings"

	"github.com/liquidpower/liquidpower/examples"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/web/api"
)

const (
	indexFile     = "index.html"
	contentPolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'"
)

var (
	//go:embed static
	static embed.FS
	//go:embed *.html
	templateFiles embed.FS
)

// Program is what a page without a server computes with: a file of WebAssembly, packed with gzip.
type Program struct {
	Name string
	// Bytes is its size unpacked, against which the page shows its progress.
	Bytes int
}

// view is what the templates are told.
type view struct {
	Limits api.Limits
	// Program is nil if a server answers the page.
	Program *Program
}

func (view) Policy() string         { return contentPolicy }
func (view) Indices() []index.Name  { return index.Names() }
func (view) Reading() []setup.Input { return setup.Reading.Inputs() }
func (view) NotForTally() string    { return strings.Join(setup.Forecasts, " ") }
func (view) NotForHistory() string  { return strings.Join(setup.NotForHistory(), " ") }

// SiteFiles returns the files of a page that needs no server, by their paths. The program, and Go's
// static/wasm_exec.js, go beside them.
func SiteFiles(program Program) map[string][]byte {
	return files(view{api.InBrowser, &program})
}

// files panics on failure, as all that it reads is embedded.
func files(v view) map[string][]byte {
	var markup bytes.Buffer
	err := template.Must(template.ParseFS(templateFiles, "*.html")).ExecuteTemplate(&markup, indexFile, v)
	all := map[string][]byte{indexFile: markup.Bytes(), "static/page.css": []byte(page.Stylesheet), "static/table.js": []byte(page.TableScript)}
	for folder, source := range map[string]embed.FS{"": static, "examples": examples.Files} {
		names, _ := fs.Glob(source, "*/*") // the pattern is valid
		for _, name := range names {
			all[path.Join(folder, name)], _ = source.ReadFile(name)
		}
	}
	if err != nil {
		panic(err)
	}
	return all
}
