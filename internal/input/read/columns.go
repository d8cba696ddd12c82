package read

import (
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// none stands for a column that the table lacks.
const none = -1

// take gives a column its role.
func (in *Input) take(column int, role string) {
	if column != none {
		in.taken = append(in.taken, column)
		in.table.Use(column)
		in.account.Columns = append(in.account.Columns, Column{Role: role, Name: in.table.Label(column)})
	}
}

// free lists the columns without a role that pass a test.
func (in *Input) free(test func(column int) bool) (columns []int) {
	for column := range in.table.Header {
		if !slices.Contains(in.taken, column) && test(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (in *Input) fit(column int, role *heading.Role) heading.Fit {
	if !in.table.HasHeader {
		return heading.None
	}
	return role.Fit(in.table.Header[column])
}

func (in *Input) kind(column int) table.Kind { return table.KindOf(in.table.Sample, column) }

func (in *Input) isIndex(column int) bool { return heading.IsIndex(in.table.Header[column]) }

// isAside reports whether a column's name rules it out as an unnamed id or weight.
func (in *Input) isAside(column int) bool {
	return in.isIndex(column) || in.fit(column, heading.Aside) > heading.None ||
		in.fit(column, heading.Chance) >= heading.Usual || in.fit(column, heading.Proxy) >= heading.Usual
}

// isCounter reports whether a column numbers the rows, from 0 or 1.
func (in *Input) isCounter(column int) bool {
	first, _ := strconv.Atoi(string(in.table.Sample[0].Cell(column)))
	for at, row := range in.table.Sample {
		if string(row.Cell(column)) != strconv.Itoa(first+at) {
			return false
		}
	}
	return first <= 1
}

// isWhole reports whether a column of ids holds whole numbers, so that 1.0 means 1.
func (in *Input) isWhole(column int) bool {
	return !slices.ContainsFunc(in.table.Sample, func(row table.Row) bool {
		_, whole := ids.Whole(row.Cell(column))
		return !whole && !number.IsMissing(row.Cell(column))
	})
}

// best returns those of the columns whose names suit the role best, if they fit at least that well.
func (in *Input) best(columns []int, role *heading.Role, least heading.Fit) (found []int) {
	top := heading.None
	for _, column := range columns {
		top = max(top, in.fit(column, role))
	}
	if top == heading.Strong {
		least = max(least, heading.Usual)
	}
	if top == heading.Own {
		least = top
	}
	for _, column := range columns {
		if in.fit(column, role) >= least {
			found = append(found, column)
		}
	}
	return found
}

// named returns the free columns that have a usual name of the role or, failing that, a similar one.
func (in *Input) named(role *heading.Role) []int {
	columns := in.free(func(int) bool { return true })
	if found := in.best(columns, role, heading.Usual); found != nil {
		return found
	}
	return in.best(columns, role, heading.Partial)
}

// tellingApart returns the candidates that can tell voters apart or, if none can, the others that can.
// Failing that too, and for a name that leaves no doubt of its role, the candidates stand.
func (in *Input) tellingApart(candidates []int, role *heading.Role, others []int) []int {
	if len(candidates) == 0 {
		return nil
	}
	for _, columns := range [][]int{candidates, others} {
		able := slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
			return in.fit(column, role) < heading.Strong && in.isBlankOrConstant(column)
		})
		if len(able) > 0 {
			return able
		}
	}
	return candidates
}

// isBlankOrConstant reports whether a column's sample has a blank, or one value throughout.
func (in *Input) isBlankOrConstant(column int) bool {
	sample := in.table.Sample
	return slices.ContainsFunc(sample, func(row table.Row) bool { return number.IsMissing(row.Cell(column)) }) ||
		len(sample) > 1 && !slices.ContainsFunc(sample, func(row table.Row) bool { return !ids.Same(row.Cell(column), sample[0].Cell(column)) })
}

func (in *Input) labels(columns []int) (labels []string) {
	// More choices would help nobody, and a table may have a million columns.
	const mostOffered = 100
	for _, column := range columns[:min(len(columns), mostOffered)] {
		labels = append(labels, in.table.Label(column))
	}
	return labels
}

func (in *Input) allLabels() []string {
	all := make([]int, len(in.table.Header))
	for column := range all {
		all[column] = column
	}
	return in.labels(all)
}

// chosen returns the column that a flag names, by its name or number.
func (in *Input) chosen(choice *Choice) (int, error) {
	column, err := in.table.Column(choice.Name)
	if err != nil {
		return none, problem.From(err).For(choice.Flag, in.allLabels()...)
	}
	if place, _ := strconv.Atoi(choice.Name); column == none && place >= 1 && place <= len(in.table.Header) {
		column = place - 1
	}
	if column == none {
		return none, in.fault(0, "there is no column %q", problem.Clip(choice.Name)).
			Hint("give --%s one of %s", choice.Flag, problem.List(in.allLabels(), "or")).For(choice.Flag, in.allLabels()...)
	}
	choice.Used = true
	return column, nil
}

// only returns the one candidate, or none, and asks where there are several.
func (in *Input) only(candidates []int, what string, choice *Choice) (int, error) {
	switch len(candidates) {
	case 0:
		return none, nil
	case 1:
		return candidates[0], nil
	}
	return none, in.ask(candidates, what, choice)
}

func (in *Input) ask(candidates []int, what string, choice *Choice) error {
	labels := in.labels(candidates)
	return in.fault(0, "%s may be in column %s", what, problem.List(labels, "or")).
		Hint("choose with --%s", choice.Flag).For(choice.Flag, labels...)
}

// idColumn finds the voters' ids. weight is the column that the user gave for weights, or none.
func (in *Input) idColumn(weight int) (int, error) {
	t, choice := in.table, &in.options.ID
	if choice.Name != "" {
		return in.chosen(choice)
	}
	isWeight := func(column int) bool {
		return column == weight || in.fit(column, heading.Voter) == heading.Partial && in.fit(column, heading.Weight) > heading.None
	}
	others := in.free(func(column int) bool { return in.fit(column, heading.Voter) > heading.None && !isWeight(column) })
	named := in.tellingApart(slices.DeleteFunc(in.named(heading.Voter), isWeight), heading.Voter, others)
	if t.Header[0] == table.KeyColumn && (in.network != nil || len(named) == 0 || !in.isCounter(0)) {
		return 0, nil
	}
	couldBe := func(column int) bool {
		return column != weight && in.fit(column, heading.Weight) < heading.Usual && in.kind(column) != table.Blank &&
			in.fit(column, heading.Chance) < heading.Usual && in.fit(column, heading.Proxy) < heading.Usual
	}
	isText := func(column int) bool { return couldBe(column) && in.kind(column) != table.Numbers }
	for _, candidates := range [][]int{
		named,
		in.free(func(column int) bool { return isText(column) && in.kind(column) == table.Addresses }),
		in.free(func(column int) bool { return isText(column) && (in.isIndex(column) || !in.isAside(column)) }),
		in.free(func(column int) bool { return isText(column) && heading.Key(t.Header[column]) == "label" }),
	} {
		if len(candidates) > 0 {
			return in.only(in.tellingApart(candidates, heading.Voter, nil), "the voters", choice)
		}
	}
	// Numbers are ids only in the first column, and only if another is left for the weights.
	hasName := !t.HasHeader && slices.ContainsFunc(t.Sample, func(row table.Row) bool { return !number.Is(row.Cell(0)) })
	if !couldBe(0) || !in.isWhole(0) && !hasName || len(in.free(func(column int) bool { return column > 0 && in.kind(column) == table.Numbers })) == 0 {
		return none, nil
	}
	if t.HasHeader && !in.isCounter(0) && !in.isIndex(0) && weight == none && len(in.named(heading.Weight)) == 0 {
		return none, nil
	}
	return 0, in.checkNotOneNumber(weight)
}

// checkNotOneNumber refuses lines such as 1,200, which may be a voter and a weight or one weight. Of 3,5 it only makes a note.
func (in *Input) checkNotOneNumber(weight int) error {
	t := in.table
	if t.HasHeader || t.Separator != ',' || len(t.Header) != 2 || weight != none || !in.isWhole(0) || !in.isWhole(1) {
		return nil
	}
	first := t.Sample[0]
	if in.isCounter(0) || slices.ContainsFunc(t.Sample, func(row table.Row) bool { return len(row.Cell(0)) > 3 || len(row.Cell(1)) != 3 }) {
		in.note("read %s,%s as a voter and a weight; if it is one weight, give --decimal comma or --decimal point",
			problem.Clip(string(first.Cell(0))), problem.Clip(string(first.Cell(1))))
		return nil
	}
	return in.fault(first.Line, "%s,%s may be one weight, or a voter and a weight", first.Cell(0), first.Cell(1)).
		Hint("give --decimal point or --decimal comma for one weight, or --id-column 1").For("decimal", "point", "comma")
}

// weightColumn finds the weights among the free columns, by name or else as the only numbers.
func (in *Input) weightColumn() (int, error) {
	isNumeric := func(column int) bool { return in.kind(column) == table.Numbers }
	all := in.free(func(int) bool { return true })
	if own := in.best(all, heading.Weight, heading.Own); len(own) > 0 {
		return in.only(own, "the weights", &in.options.Weight)
	}
	numeric := in.free(isNumeric)
	isChange := func(column int) bool { return in.fit(column, heading.Change) > heading.None }
	isDerived := func(column int) bool { return in.fit(column, heading.Part) > heading.None || isChange(column) }
	unnamed := slices.DeleteFunc(slices.Clone(numeric), func(column int) bool {
		fit := in.fit(column, heading.Voter)
		name := in.table.Header[column]
		isAside := in.isAside(column) && !heading.Weight.IsCount(name)
		return isAside || fit >= heading.Usual || fit == heading.Partial && strings.HasSuffix(heading.Key(name), "id")
	})
	amounts := slices.DeleteFunc(slices.Clone(numeric), isDerived)
	for _, candidates := range [][]int{
		in.withRivals(in.best(amounts, heading.Weight, heading.Partial), amounts),
		in.best(all, heading.Weight, heading.Usual), // its cells will be refused, each by its line
		unnamed,
		in.free(in.hasAmounts),
	} {
		if slices.ContainsFunc(candidates, isChange) {
			return none, in.ask(candidates, "the weights", &in.options.Weight)
		}
		if len(candidates) > 0 {
			return in.only(candidates, "the weights", &in.options.Weight)
		}
	}
	return none, nil
}

// withRivals adds to a lone candidate the columns whose names begin with another word for weights, or as its own does.
// So "Seats won" competes with "Votes" and with "Seats (%)", but "balance_usd" not with "balance".
func (in *Input) withRivals(candidates, others []int) []int {
	if len(candidates) != 1 || in.fit(candidates[0], heading.Weight) >= heading.Strong {
		return candidates
	}
	found, name := candidates[0], heading.Key(in.table.Header[candidates[0]])
	return slices.DeleteFunc(slices.Clone(others), func(column int) bool {
		opening := heading.Weight.Opening(in.table.Header[column])
		isSibling := opening != "" && opening == heading.Weight.Opening(in.table.Header[found])
		return column != found && !isSibling && strings.Contains(name, opening)
	})
}

// hasAmounts reports whether a column starts like amounts that cannot be read, such as 1.2M or
// 0x15. To pass it over would give everyone weight 1.
func (in *Input) hasAmounts(column int) bool {
	cell := in.table.Sample[0].Cell(column)
	// An Ethereum address is 0x and 40 digits.
	const addressLength = 42
	return len(cell) > 0 && cell[0]-'0' <= 9 && len(cell) < addressLength &&
		!in.isAside(column) && in.fit(column, heading.Voter) == heading.None
}
