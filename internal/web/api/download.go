package api

import (
	"fmt"
	"io"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/output/chart"
)

var pictureTypes = map[chart.Format]string{chart.SVG: "image/svg+xml", chart.PNG: "image/png"}

func (r *run) download(name string) (Answer, error) {
	file := func(contentType string, write func(io.Writer) error) (Answer, error) {
		return Answer{Status: statusOK, FileName: name, ContentType: contentType, Write: write}, nil
	}
	switch name {
	case r.name + ".csv":
		return file("text/csv; charset=utf-8", r.document.WriteCSV)
	case r.name + ".json":
		return file("application/json", r.document.WriteJSON)
	case "report.html":
		return file("text/html; charset=utf-8", func(w io.Writer) error { return r.document.WriteHTML(w, r.publishing.top) })
	case "report.md":
		return file("text/markdown; charset=utf-8", func(w io.Writer) error { return r.document.WriteMarkdown(w, r.publishing.top) })
	}
	for place, picture := range r.document.Charts(r.publishing.top) {
		for format, contentType := range pictureTypes {
			if name == fmt.Sprintf("chart%d.%s", place+1, format) {
				return file(contentType, func(w io.Writer) error { return picture.Write(w, format) })
			}
		}
	}
	return Answer{}, Refuse(statusNotFound, problem.New("the result has no file %q", problem.Clip(name)).
		Hint("ask for %[1]s.csv, %[1]s.json, report.html, report.md, or a chart such as chart1.svg or chart1.png", r.name))
}
