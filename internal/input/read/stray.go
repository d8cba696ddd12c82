package read

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// checkStrayNumbers looks in a table of voters for numbers that pass for weights and are none, and the reverse.
func (in *Input) checkStrayNumbers(p rowColumns) error {
	if in.topic != Voters || in.network != nil {
		return nil
	}
	in.noteColumnNumbers()
	switch {
	case p.id == none || in.table.Separator == 0:
		return nil
	case len(p.amounts) == 0:
		return in.checkWeightsInNames(p.id)
	}
	return in.checkYearsAtEnds(p.id, p.amounts[0].column)
}

// noteColumnNumbers points out a first row 0,1, which above numbers cannot be told from a voter.
func (in *Input) noteColumnNumbers() {
	t := in.table
	first := t.Sample[0]
	for column, cell := range first.Cells {
		if string(cell) != strconv.Itoa(column) {
			return
		}
	}
	if !t.HasHeader && len(t.Sample) > 1 && t.Sample[1].Line > first.Line {
		in.note("read line %d as a voter; if it is the header that pandas gives unnamed columns, remove it", first.Line)
	}
}

// numberedName matches "Red 40", "Red (40)" and "Red=40;", but no id such as "node40".
var numberedName = regexp.MustCompile(`^(.*\pL\.?)[\s:=(]+\d[\d.,]* ?%?\)?;?$`)

// checkWeightsInNames refuses a list without weights in which most names end in a number.
// In "Ward 1" and "Ward 2" it takes the number to tell the voters apart, so it is no weight.
func (in *Input) checkWeightsInNames(id int) error {
	t := in.table
	if in.options.ID.Name != "" || in.options.Weight.Name != "" || t.HasHeader && len(t.Header) > 1 {
		return nil
	}
	var example table.Tally
	stems := map[string]bool{}
	for _, row := range t.Sample {
		if parts := numberedName.FindSubmatch(row.Cell(id)); parts != nil {
			example.Add(row.Line, row.Cell(id))
			stems[string(parts[1])] = true
		}
	}
	if 2*example.Count <= len(t.Sample) || len(stems) < max(example.Count, 2) {
		return nil
	}
	return in.fault(example.Line, "most names end in a number, as %q does, and no column holds weights", example.Text).
		Hint(`write each line as "Red 40" or "Red,40"; if the numbers belong to the names, give --weight-column voters`).For(in.options.Weight.Flag, "voters")
}

// checkYearsAtEnds refuses a title or a footer, such as "Election 2024", that has the form of a row.
// A voter may weigh 2024 too, so the line must stand apart or start like a note.
func (in *Input) checkYearsAtEnds(id, weight int) error {
	rows := in.table.Sample
	isPlain := func(row table.Row) bool {
		return !table.IsYear(row.Cell(weight)) || totalLikeness(row.Cell(id)) != unlikeTotal
	}
	first, last := slices.IndexFunc(rows, isPlain), len(rows)-1
	if first < 0 {
		return nil
	}
	for !isPlain(rows[last]) {
		last--
	}
	// A blank line means nothing in a list that has one after each row.
	isClose := rows[last].Line-rows[first].Line < 2*(last-first)
	for _, pair := range [][2]int{{first - 1, first}, {last + 1, last}} {
		if pair[0] < 0 || pair[0] == len(rows) || pair[0] > last && !in.table.Complete {
			continue
		}
		row, isApart := rows[pair[0]], rows[max(pair[0], pair[1])].AfterBlank
		if len(row.Cell(id)) > 0 && isClose && isApart || table.StartsLikeNote(row.Cell(id)) {
			return in.fault(row.Line, "%q may be a voter of weight %s, or a title or note that ends in a year", problem.Clip(string(row.Cell(id))), row.Cell(weight)).
				Hint("start the line with # and a space to leave it out, or move it between the other voters")
		}
	}
	return nil
}
