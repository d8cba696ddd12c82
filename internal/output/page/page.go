// Package page writes self-contained HTML: the report of a result, and the frame that other pages
// share with it.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/chart"
)

var (
	//go:embed *.html
	templateFiles embed.FS
	templates     = template.Must(template.ParseFS(templateFiles, "*.html"))

	// Stylesheet styles plain elements, charts, and these classes: "card" (a panel), "figures" (a grid of
	// Figures), "scroll" (around a wide table), "number" (a cell), "muted", "note" and "warning".
	//
	//go:embed page.css
	Stylesheet string

	// TableScript makes the table of voters sortable and searchable.
	//
	//go:embed table.js
	TableScript string
)

// Document is a page in the style of the report. It can make no network request.
type Document struct {
	Title, Subtitle string
	Body            template.HTML
}

// Write writes the whole page.
func (d Document) Write(w io.Writer) error {
	return templates.ExecuteTemplate(w, "document.html", struct {
		Document
		Policy string
		Style  template.HTML
		Script template.HTML
	}{
		Document: d,
		Policy:   "default-src 'none'; img-src 'self' data: file:; style-src " + hash(Stylesheet) + "; script-src " + hash(TableScript),
		// Whole elements, because a template would drop the comments that the hashes cover.
		Style:  template.HTML("<style>" + Stylesheet + "</style>"),
		Script: template.HTML(`<script type="module">` + TableScript + "</script>"),
	})
}

func render[View any](name string, view View) (template.HTML, error) {
	var markup strings.Builder
	err := templates.ExecuteTemplate(&markup, name, view)
	return template.HTML(markup.String()), err
}

// hash is how a content security policy names an inline source. Browsers hash it with Unix line ends.
func hash(source string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(source, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Figure returns a chart with all its lines of text.
func Figure(c chart.Chart) template.HTML {
	var foot template.HTML
	if lines := strings.TrimSpace(c.Rule + " " + c.Source); lines != "" {
		foot = `<p class="foot">` + escape(safetext.Line(lines)) + `</p>`
	}
	return `<figure class="card"><figcaption><h3>` + escape(c.Title) + `</h3><p>` + escape(c.Note) + `</p></figcaption>` +
		c.Inline() + foot + `</figure>`
}

// sizedFigure shows a chart that has a Size as the file that it would be, which a reader can save as it is.
func sizedFigure(c chart.Chart) (template.HTML, error) {
	if c.Size == (chart.Size{}) {
		return Figure(c), nil
	}
	var svg bytes.Buffer
	err := c.Write(&svg, chart.SVG)
	return `<figure class="card sized"><img alt="` + escape(c.Title) + `" src="data:image/svg+xml;base64,` +
		template.HTML(base64.StdEncoding.EncodeToString(svg.Bytes())) + `"></figure>`, err
}

func escape(text string) template.HTML { return template.HTML(template.HTMLEscapeString(text)) }
