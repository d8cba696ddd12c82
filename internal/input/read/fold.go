package read

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// readVoterList reads the rows and folds them into voters.
func (in *Input) readVoterList(p rowColumns) (*VoterList, *rows, error) {
	r, err := in.readRows(p)
	if err != nil {
		return nil, nil, err
	}
	voterList := &VoterList{Source: in.file.Name}
	if err := in.numberRows(r, voterList); err != nil {
		return nil, nil, err
	}
	voters := int(slices.Max(r.voters)) + 1
	if err := in.checkRepeats(r, voterList); err != nil {
		return nil, nil, err
	}
	for _, a := range r.amounts {
		weights := fold(r.voters, voters, func(into *game.Weight, row int, first bool) {
			if first {
				*into = game.Weight(a.Values[row])
			} else {
				*into = into.Add(game.Weight(a.Values[row]))
			}
		})
		a.Values = nil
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
		voterList.IsProxy = fold(r.voters, voters, func(into *bool, row int, _ bool) { *into = r.proxies[row] })
	}
	voterList.Chances = ownChances(r)
	return voterList, r, nil
}

// fold makes a value for each voter from their rows.
func fold[T any](voterOf []int32, voters int, add func(into *T, row int, first bool)) []T {
	folded, next := make([]T, voters), int32(0)
	for row, voter := range voterOf {
		if voter != none {
			add(&folded[voter], row, voter == next)
			next = max(next, voter+1)
		}
	}
	return folded
}

func ownChances(r *rows) (chances map[int]float64) {
	for row, chance := range r.chances {
		if r.voters[row] != none && !math.IsNaN(chance) {
			if chances == nil {
				chances = map[int]float64{}
			}
			chances[int(r.voters[row])] = chance
		}
	}
	return chances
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
func (in *Input) checkRepeats(r *rows, voterList *VoterList) error {
	var repeats table.Tally
	firstRow := make([]int32, 0, len(r.voters))
	for row, voter := range r.voters {
		if int(voter) == len(firstRow) {
			firstRow = append(firstRow, int32(row))
			continue
		} else if voter == none {
			continue
		}
		id, line, first := voterList.IDs()[voter], int(r.lines[row]), firstRow[voter]
		switch in.options.Duplicates {
		case Refuse:
			return in.fault(line, "%q is also on line %d", problem.Clip(id), r.lines[first]).
				Hint("give --duplicates sum or --duplicates first, or pick rows with --where").For("duplicates", "sum", "first")
		case First:
			r.voters[row] = none
		case Sum:
			if what := in.disagreement(r, int(first), row); what != "" {
				return in.fault(line, "%q has another %s on line %d, and these cannot be summed", problem.Clip(id), what, r.lines[first]).
					Hint("correct a row, or give --duplicates first")
			}
		}
		repeats.Add(line, []byte(id))
	}
	if phrase := repeats.Phrase("row that repeats a voter", "rows that repeat a voter"); repeats.Count > 0 && in.options.Duplicates == First {
		in.drop(phrase)
	} else if repeats.Count > 0 {
		in.note("summed %s", phrase)
	}
	return nil
}

func (in *Input) disagreement(r *rows, a, b int) string {
	switch {
	case r.chance != none && math.Float64bits(r.chances[a]) != math.Float64bits(r.chances[b]):
		return "p_delegate"
	case r.proxy != none && r.proxies[a] != r.proxies[b]:
		return "proxy cell"
	case in.topic == Ballots && r.links[a] != r.links[b]:
		return "choice"
	}
	return ""
}
