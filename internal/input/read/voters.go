package read

import (
	"bytes"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Voters reads a table of voters, a bare list of weights, or the nodes of a network.
func (in *Input) Voters() (*VoterList, error) {
	voterList, _, err := in.voterRows(true)
	return voterList, err
}

// Labels holds what further columns say of the voters. Each part is nil unless its column was chosen.
type Labels struct {
	// Blocs has "" for a blank.
	Blocs []string
	// Names goes by id. Of a voter's rows, the first that has a name gives it.
	Names map[string]string
}

// labelColumn gathers the cells of a column of text, row by row.
type labelColumn struct {
	column int
	whole  bool
	texts  ids.Index
	cells  []int32
}

func (c *labelColumn) add(row *table.Row) {
	if c.column == none {
		return
	}
	cell := idCell(row, c.column, c.whole)
	if number.IsMissing(cell) {
		cell = nil
	}
	c.cells = append(c.cells, c.texts.Add(cell))
}

func (c *labelColumn) text(row int) string { return c.texts.Names()[c.cells[row]] }

// LabelledVoters is Voters, with each voter's cells in the columns of blocs and of names, as far as those are chosen.
func (in *Input) LabelledVoters(bloc, name *Choice) (voterList *VoterList, labels Labels, err error) {
	if bloc.Name == "" && name.Name == "" {
		voterList, err = in.Voters()
		return voterList, labels, err
	}
	blocs, names := &labelColumn{column: none}, &labelColumn{column: none}
	var aside []int
	for i, c := range []*labelColumn{blocs, names} {
		if choice := []*Choice{bloc, name}[i]; choice.Name != "" {
			c.column, err = in.chosen(choice)
			if err != nil {
				return nil, labels, err
			}
			c.whole, aside = in.isWhole(c.column), append(aside, c.column)
		}
	}
	voterList, r, err := in.voterRowsBeside(true, aside, func(row *table.Row) (bool, error) {
		blocs.add(row)
		names.add(row)
		return true, nil
	})
	if err != nil {
		return nil, labels, err
	}
	if names.column != none {
		in.take(names.column, "name")
		labels.Names = namesByID(voterList, r, names)
	}
	if blocs.column != none {
		in.take(blocs.column, "bloc")
		labels.Blocs, err = in.blocsByVoter(voterList, r, blocs, bloc.Flag)
	}
	return voterList, labels, err
}

func namesByID(voterList *VoterList, r *rows, names *labelColumn) map[string]string {
	byID, voters := map[string]string{}, game.Game{IDs: voterList.IDs()}
	for row, voter := range r.voters {
		if name := names.text(row); voter != none && name != "" && byID[voters.ID(int(voter))] == "" {
			byID[voters.ID(int(voter))] = name
		}
	}
	return byID
}

func (in *Input) blocsByVoter(voterList *VoterList, r *rows, cells *labelColumn, flag string) ([]string, error) {
	blocs, lines := make([]string, len(voterList.Weights)), make([]int32, len(voterList.Weights))
	for row, voter := range r.voters {
		if voter == none {
			continue
		}
		bloc := cells.text(row)
		if lines[voter] != 0 && blocs[voter] != bloc {
			return nil, in.fault(int(r.lines[row]), "%q has another bloc on line %d", problem.Clip(voterList.IDs()[voter]), lines[voter]).
				Hint("correct a row, or give --duplicates first or last").For(flag)
		}
		blocs[voter], lines[voter] = bloc, r.lines[row]
	}
	return blocs, nil
}

// voterRows looks for a column of weights only if seek is set or the user named one.
func (in *Input) voterRows(seek bool) (*VoterList, *rows, error) {
	return in.voterRowsBeside(seek, nil, nil)
}

// voterRowsBeside never guesses that a column aside holds the ids or the weights. admit may be nil.
func (in *Input) voterRowsBeside(seek bool, aside []int, admit func(*table.Row) (bool, error)) (*VoterList, *rows, error) {
	t := in.table
	if len(t.Sample) == 0 {
		return nil, nil, t.Empty("voters")
	}
	if in.isOneRowOfWeights() {
		t.TransposeOnlyRow()
	}
	weight, err := in.chosenWeight()
	if err != nil {
		return nil, nil, err
	}
	in.taken = append(in.taken, aside...)
	id, err := in.idColumn(weight)
	if err != nil {
		return nil, nil, err
	}
	if id == weight && id != none {
		return nil, nil, in.fault(0, "column %q cannot be both the voters and their weights", t.Label(id)).
			Hint("choose another with --weight-column").For(in.options.Weight.Flag, in.allLabels()...)
	}
	in.take(id, "voter")
	slices.Reverse(in.taken) // messages name a row by the first column taken
	if in.network != nil && id == nameColumn {
		in.account.Columns = nil // the nodes are no column of the file
	}
	p := rowColumns{id: id, link: none, admit: admit}
	if err := in.findWeightColumns(&p, weight, seek); err != nil {
		return nil, nil, err
	}
	if id == none && len(p.amounts) == 0 {
		return nil, nil, in.fault(0, "no column holds the voters or their weights").
			Hint("choose with --id-column or --weight-column").For(in.options.Weight.Flag, in.allLabels()...)
	}
	if id != none && len(p.amounts) > 0 {
		in.noteYearOnTop(p.amounts[0].column)
		in.noteThousandsInNames()
	}
	voterList, r, err := in.readVoterList(p)
	if err == nil {
		in.noteTwins(voterList)
		in.noteShortPercentages(r.mainAmounts(), voterList)
	}
	return voterList, r, err
}

// noteYearOnTop points out a first row such as "Group,2021", which may be a header.
func (in *Input) noteYearOnTop(weight int) {
	t := in.table
	hasYear := func(row table.Row) bool { return table.IsYear(row.Cell(weight)) }
	if first := t.Sample[0]; !t.HasHeader && hasYear(first) && !slices.ContainsFunc(t.Sample[1:], hasYear) {
		in.note("read line %d as a voter; if it is a header, give --weight-column %s", first.Line, first.Cell(weight))
	}
}

// noteThousandsInNames points out lines such as "Red 1,200", whose comma was taken to part the cells.
func (in *Input) noteThousandsInNames() {
	t := in.table
	isOther := func(row table.Row) bool {
		name := row.Cell(0)
		space := bytes.LastIndexByte(name, ' ')
		return space < 0 || !number.Fits(slices.Concat(name[space+1:], []byte(","), row.Cell(1)), number.Point)
	}
	if first := t.Sample[0]; !t.HasHeader && t.Separator == ',' && !slices.ContainsFunc(t.Sample, isOther) {
		in.note("read %q as a voter of weight %s; if the comma parts thousands, remove it", problem.Clip(string(first.Cell(0))), problem.Clip(string(first.Cell(1))))
	}
}

func (in *Input) isOneRowOfWeights() bool {
	t := in.table
	if t.HasHeader || len(t.Sample) > 1 || in.options.ID.Name != "" || in.options.Weight.Name != "" {
		return false
	}
	return len(t.Header) > 2 && in.kind(0) == table.Numbers || in.kind(0) == table.Numbers && in.kind(1) == table.Numbers
}

// chosenWeight returns the column that --weight-column names, or none.
func (in *Input) chosenWeight() (int, error) {
	choice := &in.options.Weight
	if choice.Name == "" {
		return none, nil
	}
	column, err := in.chosen(choice)
	if err != nil && strings.EqualFold(choice.Name, rule.HeadColumn) {
		choice.Used = true
		return none, nil
	}
	return column, err
}

// findWeightColumns finds the columns that describe a voter: weights, chances and proxy.
func (in *Input) findWeightColumns(p *rowColumns, weight int, seek bool) (err error) {
	t := in.table
	p.chances, err = in.chanceColumns()
	if err != nil {
		return err
	}
	p.proxy = none
	if in.options.Proxies {
		if found := in.best(in.free(func(int) bool { return true }), heading.Proxy, heading.Usual); len(found) > 0 {
			p.proxy = found[0]
		}
	}
	if seek && in.options.Weight.Name == "" {
		weight, err = in.weightColumn()
		if err != nil {
			return err
		}
		if weight == none {
			in.note("no column holds weights, so each voter weighs %s", in.soleWeight())
		}
	}
	in.addAmountColumn(p, "", weight, "weight")
	for _, name := range in.options.Columns {
		column, err := t.Column(name)
		if err != nil {
			return problem.From(err).For("rule")
		}
		if column == none && !strings.EqualFold(name, rule.MainColumn) {
			return in.fault(0, "the rule names the column %q, which is not there", problem.Clip(name)).
				Hint("use %s", problem.List(append(in.labels(in.free(func(column int) bool { return in.kind(column) == table.Numbers })), rule.MainColumn, rule.HeadColumn), "or")).For("rule")
		}
		in.addAmountColumn(p, name, column, "rule")
	}
	for _, c := range p.chances {
		in.take(c.column, c.role)
	}
	in.take(p.proxy, "proxy")
	return nil
}

func (in *Input) addAmountColumn(p *rowColumns, name string, column int, role string) {
	if column != none {
		in.take(column, role)
		p.amounts = append(p.amounts, in.newAmounts(name, column))
	}
}

func (in *Input) newAmounts(name string, column int) *amounts {
	return &amounts{name: name, column: column, Column: number.Column{Notation: in.notation()}}
}

// soleWeight is what everyone weighs where a file gives no weights.
func (in *Input) soleWeight() game.Weight {
	if in.options.DefaultWeight != nil {
		return *in.options.DefaultWeight
	}
	return one
}
