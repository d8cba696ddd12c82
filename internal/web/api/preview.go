package api

import (
	"context"
	"maps"
	"regexp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

// previewAnswer is the top of a table, as the readers see it. It is empty for a format of networks.
type previewAnswer struct {
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
	Count  int        `json:"count"`
	Dates  *dates     `json:"dates,omitempty"`
}

// dates is a column that parts the rows by time, and its values in the order of the file.
type dates struct {
	Column string   `json:"column"`
	Values []string `json:"values"`
}

const (
	previewRows, previewColumns = 5, 30
	// mostDates holds two centuries of yearly results. A column with more stamps single events.
	mostDates = 200
)

var (
	dateTitle = regexp.MustCompile(`(?i)date|year|election|period|month|quarter|epoch|snapshot|\bterm\b`)
	dateCell  = regexp.MustCompile(`^(\d{4}[-/]\d\d?\b.*|\d\d?[-/. ](\d\d?|\pL{3,})[-/. ](\d\d|\d{4}))$`)
	yearCell  = regexp.MustCompile(`^(18|19|20)\d\d$`)
	// notDates are titles that hold "date" by chance.
	notDates = regexp.MustCompile(`(?i)candidate|mandate`)
)

func (s *Service) preview(ctx context.Context, request Request) (none Answer, err error) {
	var name, sheet string
	var files uploads
	if err := (fields{"file": into(&name), "sheet": into(&sheet), "files": into(&files)}).decode(request.Body); err != nil {
		return none, err
	}
	if err := files.check(s.limits); err != nil {
		return none, err
	}
	content, err := files.open(name)
	if err != nil {
		return none, err
	}
	defer content.Close()
	file, err := text.Open(ctx, content, name, s.limits.bounds())
	if err != nil {
		return none, err
	}
	if _, isNetwork := netfile.Detect(file.Head); isNetwork && !file.Zip && !netfile.MayBeTable(file.Head) {
		return asJSON(statusOK, previewAnswer{Header: []string{}, Rows: [][]string{}}), nil
	}
	t, err := table.Open(file, table.Options{Sheet: sheet})
	if err != nil {
		return none, err
	}
	return asJSON(statusOK, survey(t)), t.Err()
}

// survey reads a table to its end.
func survey(t *table.Table) previewAnswer {
	t.Ragged = true // the preview is for finding such faults
	p := previewAnswer{Rows: [][]string{}}
	// Each column keeps its values for as long as they may be dates.
	candidates := map[int][]string{}
	for column, title := range t.Header[:min(len(t.Header), previewColumns)] {
		p.Header, candidates[column] = append(p.Header, problem.Clip(title)), nil
	}
	for ; t.Next(); p.Count++ {
		if p.Count < previewRows {
			row := make([]string, len(p.Header))
			for column := range row {
				row[column] = problem.Clip(string(t.Row.Cell(column)))
			}
			p.Rows = append(p.Rows, row)
		}
		for column, values := range candidates {
			cell := string(t.Row.Cell(column))
			switch {
			case cell == "" || slices.Contains(values, cell):
			case len(values) < mostDates && mayBeDate(t.Header[column], cell):
				candidates[column] = append(values, cell)
			default:
				delete(candidates, column)
			}
		}
	}
	for _, column := range slices.Sorted(maps.Keys(candidates)) {
		if values := candidates[column]; len(values) > 1 && len(values) < p.Count {
			p.Dates = &dates{t.Label(column), values}
			break
		}
	}
	return p
}

func mayBeDate(title, cell string) bool {
	return dateCell.MatchString(cell) || yearCell.MatchString(cell) || dateTitle.MatchString(title) && !notDates.MatchString(title)
}
