package read

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// ends finds the columns from which and to which the arcs lead. The column of strengths, if there is one, is neither.
func (in *Input) ends(strength int) (from, to int, err error) {
	defer func(taken []int) { in.taken = taken }(in.taken)
	in.taken = append(in.taken, strength)
	if len(in.table.Header) < 2 {
		return none, none, in.fault(in.table.Sample[0].Line, "the table has one column, and an arc needs two").
			Hint("write who may delegate, then to whom, with a comma between")
	}
	from, to, err = in.namedEnds()
	if err != nil {
		return none, none, err
	}
	if from == none || to == none {
		from, to, err = in.placedEnds(from, to)
		if err != nil {
			return none, none, err
		}
	}
	if from == to {
		return none, none, in.fault(0, "column %q cannot be both ends of an arc", in.table.Label(from)).
			Hint("choose another with --to-column").For(in.options.To.Flag, in.allLabels()...)
	}
	if strength == from || strength == to {
		return none, none, in.fault(0, "column %q cannot be both an end of an arc and its strength", in.table.Label(strength)).
			Hint("choose another with --arc-weight-column").For(in.options.ArcWeight.Flag, in.allLabels()...)
	}
	return from, to, nil
}

func (in *Input) namedEnds() (from, to int, err error) {
	defer func(taken []int) { in.taken = taken }(in.taken)
	ends := [2]int{none, none}
	choices, roles := [2]*Choice{&in.options.From, &in.options.To}, [2]*heading.Role{heading.From, heading.To}
	for end, choice := range choices {
		if choice.Name != "" {
			ends[end], err = in.chosen(choice)
			if err != nil {
				return none, none, err
			}
			in.taken = append(in.taken, ends[end])
		}
	}
	for end, what := range [2]string{"those who delegate", "those delegated to"} {
		if ends[end] == none {
			candidates := slices.DeleteFunc(in.named(roles[end]), in.isAmount)
			if roles[end] == heading.From {
				candidates = in.tellingApart(candidates, heading.From, in.otherDelegators())
			}
			ends[end], err = in.only(candidates, what, choices[end])
			if err != nil {
				return none, none, err
			}
			in.taken = append(in.taken, ends[end])
		}
	}
	return ends[0], ends[1], nil
}

// otherDelegators lists the columns that may hold those who delegate, should the best named ones not.
func (in *Input) otherDelegators() []int {
	return in.free(func(column int) bool {
		return !in.isAmount(column) && in.fit(column, heading.To) == heading.None &&
			(in.fit(column, heading.From) > heading.None || in.topic == Delegations && in.fit(column, heading.Voter) >= heading.Usual)
	})
}

func (in *Input) isAmount(column int) bool {
	return in.fit(column, heading.Weight) > heading.None || in.fit(column, heading.Value) > heading.None
}

// placedEnds fills in the ends that no name gave, from the order of the columns.
func (in *Input) placedEnds(from, to int) (int, int, error) {
	t := in.table
	left := in.free(func(column int) bool {
		return column != from && column != to && !(t.Header[0] == table.KeyColumn && column == 0) && (t.Header[column] == table.ValueColumn ||
			!in.isAside(column) && !in.isAmount(column) && in.fit(column, heading.Direction) < heading.Usual)
	})
	if from == none && to != 0 && (t.Header[0] == table.KeyColumn || in.isIndex(0) && in.kind(0) != table.Numbers) {
		from = 0
	}
	if voters := in.tellingApart(in.best(left, heading.Voter, heading.Usual), heading.Voter, nil); from == none && to != none && len(voters) == 1 {
		return voters[0], to, nil
	}
	missing, what := &in.options.To, "those delegated to"
	needed := 0
	if to == none {
		needed++
	}
	if from == none {
		missing, what, needed = &in.options.From, "those who delegate", needed+1
	}
	switch {
	case len(left) < needed:
		return none, none, in.fault(0, "no column holds %s; there are %s", what, problem.List(in.allLabels(), "and")).
			Hint("give a table of voters as --voters, or choose with --from-column and --to-column").For(missing.Flag, in.allLabels()...)
	case needed > 0 && len(left) > needed && (t.HasHeader || needed == 1 || in.hasThirdEnd()):
		return none, none, problem.From(in.ask(left, what, missing)).Hint("choose with --from-column and --to-column")
	}
	if from == none {
		from, left = left[0], left[1:]
	}
	if to == none {
		to = left[0]
	}
	return from, to, nil
}

// hasThirdEnd reports whether the third column of a table without a header may hold voters too.
func (in *Input) hasThirdEnd() bool {
	if in.kind(2) == table.Numbers || in.kind(2) == table.Blank {
		return false
	}
	seen := map[string]bool{}
	for _, row := range in.table.Sample {
		seen[string(row.Cell(0))], seen[string(row.Cell(1))] = true, true
	}
	return in.kind(0) != in.kind(1) || slices.ContainsFunc(in.table.Sample, func(row table.Row) bool {
		return len(row.Cell(2)) > 0 && seen[string(row.Cell(2))]
	})
}
