package paper

import (
	"io"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// IndexName is the file to open first.
const IndexName = "index.html"

// File is one output of a Reproduction.
type File struct {
	Name  string
	Write func(w io.Writer) error
}

// Files lists a CSV and an SVG for each exhibit, and last the index page.
func (r *Reproduction) Files() (files []File) {
	for _, e := range r.exhibits {
		files = append(files,
			File{e.Name + ".csv", e.Records.WriteCSV},
			File{e.Name + ".svg", func(w io.Writer) error { return e.Chart.Write(w, chart.SVG) }})
	}
	return append(files, File{IndexName, r.writeIndex})
}

// Agreement says how many of the published values are ours, or nothing if none was published.
func (e Exhibit) Agreement() string {
	if e.Compared == 0 {
		return ""
	}
	return strconv.Itoa(e.Agreeing) + " of " + strconv.Itoa(e.Compared)
}

// Difference is the largest difference from a published value, for a reader.
func (e Exhibit) Difference() string {
	if e.Compared == 0 {
		return ""
	}
	return strconv.FormatFloat(e.LargestDifference, 'f', 4, 64)
}

// WriteTable says, for a person, how well each exhibit agrees.
func (r *Reproduction) WriteTable(w io.Writer) error {
	s, exhibits := report.NewSheet(w), r.exhibits
	s.Table(len(exhibits),
		report.Column{Title: "exhibit", Cell: func(i int) string { return exhibits[i].Name }},
		report.Column{Title: "method", Cell: func(i int) string { return string(exhibits[i].Method) }},
		report.Column{Title: "values that agree", Align: report.Right, Cell: func(i int) string { return exhibits[i].Agreement() }},
		report.Column{Title: "largest difference", Align: report.Point, Cell: func(i int) string { return exhibits[i].Difference() }},
	)
	s.Facts(report.Fact{Label: "Conjecture", Text: r.conjecture.finding()})
	return s.Close()
}

func (r *Reproduction) records() report.Records {
	exhibits := r.exhibits
	return report.Records{Rows: len(exhibits), Fields: []report.Field{
		{Name: "name", Text: func(i int) string { return exhibits[i].Name }},
		{Name: "method", Text: func(i int) string { return string(exhibits[i].Method) }},
		{Name: "compared", Number: func(i int) float64 { return float64(exhibits[i].Compared) }},
		{Name: "agreeing", Number: func(i int) float64 { return float64(exhibits[i].Agreeing) }},
		{Name: "largest_difference", Number: func(i int) float64 { return exhibits[i].LargestDifference }},
	}}
}

// WriteCSV writes a row for each exhibit.
func (r *Reproduction) WriteCSV(w io.Writer) error { return r.records().WriteCSV(w) }

// WriteJSON writes the rows of WriteCSV, and the outcome of the conjecture's check.
func (r *Reproduction) WriteJSON(w io.Writer) error {
	return report.WriteJSON(w, func(j *report.JSON) {
		j.Seed(r.seed)
		j.Records("exhibits", r.records())
		j.Line("conjecture", func() {
			j.Integer("games", int64(len(r.conjecture.trends)))
			j.Integer("exceptions", int64(len(r.conjecture.exceptions())))
		})
	})
}
