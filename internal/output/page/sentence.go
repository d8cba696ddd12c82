package page

import (
	"html/template"

	"github.com/liquidpower/liquidpower/internal/output/finding"
)

// markup sets names in bold, and keeps their direction of writing from the words around them.
func markup(s finding.Sentence) (html template.HTML) {
	for _, part := range s {
		if part.IsName {
			html += "<strong><bdi>" + escape(part.Text) + "</bdi></strong>"
		} else {
			html += escape(part.Text)
		}
	}
	return html
}
