package read

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// readVoterList reads the rows and folds them into voters.
func (in *Input) readVoterList(p rowColumns) (*VoterList, *rows, error) {
	if err := in.checkStrayNumbers(p); err != nil {
		return nil, nil, err
	}
	r, err := in.readRows(p)
	if err != nil {
		return nil, nil, err
	}
	voterList, err := in.foldRows(r)
	return voterList, r, err
}

func (in *Input) foldRows(r *rows) (*VoterList, error) {
	voterList := &VoterList{Source: in.file.Name, Chances: map[string]map[int]float64{}}
	if err := in.numberRows(r, voterList); err != nil {
		return nil, err
	}
	voters := int(slices.Max(r.voters)) + 1
	if err := in.checkRepeats(r, func(voter int32) string { return voterList.IDs()[voter] }); err != nil {
		return nil, err
	}
	for _, a := range r.amounts {
		weights := fold(r.voters, voters, func(into *game.Weight, row int) {
			if decimal.Number(*into).IsZero() {
				*into = game.Weight(a.Values[row])
			} else {
				*into = into.Add(game.Weight(a.Values[row]))
			}
		})
		if a != r.shares {
			a.Values = nil
		}
		if a.name == "" {
			voterList.Weights = weights
		} else if voterList.Columns == nil {
			voterList.Columns = map[string][]game.Weight{a.name: weights}
		} else {
			voterList.Columns[a.name] = weights
		}
	}
	if voterList.Weights == nil {
		voterList.Weights = slices.Repeat([]game.Weight{in.soleWeight()}, voters)
	}
	if r.proxy != none {
		voterList.IsProxy = fold(r.voters, voters, func(into *bool, row int) { *into = r.proxies[row] })
	}
	for _, c := range r.chances {
		voterList.Chances[c.name] = c.byVoter(r.voters)
	}
	return voterList, nil
}

// fold makes a value for each voter from their rows.
func fold[T any](voterOf []int32, voters int, add func(into *T, row int)) []T {
	folded := make([]T, voters)
	for row, voter := range voterOf {
		if voter != none {
			add(&folded[voter], row)
		}
	}
	return folded
}

// numberRows gives each row its voter, and the list its index.
func (in *Input) numberRows(r *rows, voterList *VoterList) error {
	total, err := in.totalRow(r)
	if err != nil {
		return err
	}
	if r.id == none {
		r.voters = make([]int32, len(r.lines))
		for row := range r.voters {
			r.voters[row] = int32(row)
		}
		return nil
	}
	if row := slices.IndexFunc(r.maybeTotals, func(row int) bool { return row != total && r.ids[row] == "" }); row >= 0 {
		return in.fault(int(r.lines[r.maybeTotals[row]]), "the row names no voter in column %q", in.table.Label(r.id)).
			Hint("fill in the id, remove the row, or choose another column with --id-column")
	}
	if total != none {
		r.ids = slices.Delete(r.ids, total, total+1)
	}
	voterList.index, r.voters = ids.Of(r.ids)
	r.ids = nil
	if total != none {
		r.voters = slices.Insert(r.voters, total, none)
	}
	return nil
}

// checkRepeats applies --duplicates.
func (in *Input) checkRepeats(r *rows, idOf func(voter int32) string) error {
	var repeats table.Tally
	how, areParcels := in.options.Duplicates, in.hasParcels() && r.shares != nil
	if how == Refuse && areParcels {
		how = Sum
	}
	keptRow := make([]int32, 0, len(r.voters))
	for row, voter := range r.voters {
		if int(voter) == len(keptRow) {
			keptRow = append(keptRow, int32(row))
			continue
		} else if voter == none {
			continue
		}
		id, line, first := idOf(voter), int(r.lines[row]), keptRow[voter]
		switch how {
		case Refuse:
			return in.fault(line, "%q is also on line %d", problem.Clip(id), r.lines[first]).
				Hint("give --duplicates sum, first or last, or pick rows with --where%s", in.parcelsCure()).For("duplicates", "sum", "first", "last")
		case First:
			r.voters[row] = none
		case Last:
			r.voters[first], keptRow[voter], line = none, int32(row), int(r.lines[first])
		case Sum:
			if what := in.disagreement(r, int(first), row); what != "" {
				return in.fault(line, "%q has another %s on line %d, and these cannot be summed", problem.Clip(id), what, r.lines[first]).
					Hint("correct a row, or give --duplicates first or last")
			}
		}
		repeats.Add(line, []byte(id))
		if line < repeats.Line { // under Last, rows are dropped out of order
			repeats.Line, repeats.Text = line, problem.Clip(id)
		}
	}
	switch phrase := repeats.Phrase("row that repeats a voter", "rows that repeat a voter"); {
	case repeats.Count == 0:
	case how == First:
		in.drop(phrase)
	case how == Last:
		in.drop(repeats.Phrase("row that a later one of the same voter replaces", "rows that a later one of the same voter replaces"))
		in.noteNewestFirst()
	case areParcels:
		in.note("read %s", repeats.Phrase("row that repeats a holder as a further parcel", "rows that repeat a holder as further parcels"))
	case in.hasParcels():
		in.note("divided each holder's weight equally among their rows, for %s; to divide it by a column, give --share-column", phrase)
	default:
		in.note("summed %s", phrase)
	}
	return nil
}

func (in *Input) disagreement(r *rows, a, b int) string {
	for _, c := range r.chances {
		if c.differ(a, b) {
			return c.name
		}
	}
	switch {
	case r.proxy != none && r.proxies[a] != r.proxies[b]:
		return "proxy cell"
	case in.topic == Ballots && r.links[a] != r.links[b]:
		return "choice"
	}
	return ""
}
