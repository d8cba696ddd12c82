package read

import (
	"bytes"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// rowColumns names the columns of a table with a row for each voter. Any may be none.
type rowColumns struct {
	id, proxy int
	chances   []*chances
	// link holds a delegate or a ballot's choice.
	link int
	// amounts are the weight columns; the main one has no name.
	amounts []*amounts
	// shares, unless it is nil, says how a voter's rows compare. It may be the main one of amounts.
	shares *amounts
	// admit, unless it is nil, sees each row first, and says whether to read it.
	admit func(*table.Row) (bool, error)
}

type amounts struct {
	name   string
	column int
	number.Column
	defaulted table.Tally
	// blanks are the rows without a number, in order.
	blanks []int32
}

// rows holds such a table, an entry for each row. Rows become voters only once all are read, since a
// later row can settle an earlier one's notation, repeat it or be its total.
type rows struct {
	rowColumns
	ids     []string
	lines   []int32
	places  []int32 // for a network format, the node's place in the file
	proxies []bool
	links   []int32 // places in linked
	linked  ids.Index
	// maybeTotals are the rows whose id is blank or such as "Total".
	maybeTotals []int
	// voters holds each row's voter, once the rows are folded; none for a row dropped.
	voters []int32
}

func (in *Input) readRows(p rowColumns) (*rows, error) {
	t, r := in.table, &rows{rowColumns: p}
	wholeID, wholeLink := in.isWhole(p.id), in.isWhole(p.link)
	var store ids.Store
	for t.Next() {
		row := &t.Row
		if p.admit != nil {
			if admitted, err := p.admit(row); err != nil {
				return nil, t.Place(err, row.Line)
			} else if !admitted {
				continue
			}
		}
		if int64(len(r.lines)) == in.options.Bounds.Voters {
			return nil, in.tooManyVoters(row.Line)
		}
		if err := in.checkRowMemory(len(r.lines)); err != nil {
			return nil, err
		}
		if p.id != none {
			id := idCell(row, p.id, wholeID)
			if in.network == nil && (len(id) == 0 || totalLikeness(id) != unlikeTotal) {
				r.maybeTotals = append(r.maybeTotals, len(r.lines))
			}
			r.ids = append(r.ids, store.Keep(id))
		}
		r.lines = append(r.lines, int32(row.Line))
		if p.link != none {
			r.links = append(r.links, r.linked.Add(idCell(row, p.link, wholeLink)))
		}
		if in.network != nil {
			r.places = append(r.places, int32(t.Rows-1))
		}
		if err := in.readCells(r, row); err != nil {
			return nil, t.Place(err, row.Line)
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	if len(r.lines) == 0 {
		return nil, t.Empty("voters")
	}
	return r, in.settle(r)
}

func idCell(row *table.Row, column int, whole bool) []byte {
	id := row.Cell(column)
	if whole {
		id, _ = ids.Whole(id)
	}
	return id
}

func (in *Input) readCells(r *rows, row *table.Row) (err error) {
	for _, a := range r.amounts {
		keepsOneRow := in.options.Duplicates == First || in.options.Duplicates == Last
		if row.Repeats(a.column) && !(keepsOneRow && row.Repeats(r.id)) {
			return problem.New("the cell in column %q is merged with the one above, so its weight would count twice", in.table.Label(a.column)).
				Hint("give each row a number of its own; if the voter's cell is merged too, give --duplicates first")
		}
		if err := in.readAmount(a, row); err != nil {
			return err
		}
	}
	if r.hasOwnShares() {
		if err := in.readShare(r.shares, row); err != nil {
			return err
		}
	}
	for _, c := range r.chances {
		if err := c.add(row.Cell(c.column)); err != nil {
			return err
		}
	}
	if r.proxy != none {
		isProxy, known := yesOrNo(row.Cell(r.proxy))
		if !known {
			return problem.New("the proxy column has %q", problem.Clip(string(row.Cell(r.proxy)))).Hint("write yes or no")
		}
		r.proxies = append(r.proxies, isProxy)
	}
	return nil
}

// mainAmounts is nil if no column holds the weights.
func (p *rowColumns) mainAmounts() *amounts {
	if len(p.amounts) == 0 || p.amounts[0].name != "" {
		return nil
	}
	return p.amounts[0]
}

// hasOwnShares reports whether the shares are no weights, so that neither --decimals nor --default-weight bears on them.
func (p *rowColumns) hasOwnShares() bool {
	return p.shares != nil && !slices.Contains(p.amounts, p.shares)
}

func (a *amounts) addBlank() {
	a.blanks, a.Values = append(a.blanks, int32(len(a.Values))), append(a.Values, decimal.Number{})
}

func (a *amounts) isBlank(row int) bool {
	_, found := slices.BinarySearch(a.blanks, int32(row))
	return found
}

// readShare lets a blank pass, since a row may need no share.
func (in *Input) readShare(a *amounts, row *table.Row) error {
	if number.IsMissing(row.Cell(a.column)) {
		a.addBlank()
		return nil
	}
	return in.readAmount(a, row)
}

func (in *Input) readAmount(a *amounts, row *table.Row) error {
	cell := row.Cell(a.column)
	if !number.IsMissing(cell) {
		return a.Add(cell, row.Typed(a.column) || in.network != nil && number.Fits(cell, number.Point) && !bytes.ContainsRune(cell, ','), row.Line)
	}
	if in.options.DefaultWeight != nil {
		a.defaulted.Add(row.Line, row.Cell(0))
		a.addBlank()
		return nil
	}
	held := "is blank"
	if len(cell) > 0 {
		held = "holds " + string(cell)
	}
	return problem.New("column %q %s in the row of %q", in.table.Label(a.column), held, problem.Clip(string(row.Cell(in.taken[0])))).
		Hint("fill in a number, or give --default-weight")
}

func yesOrNo(cell []byte) (yes, known bool) {
	switch strings.ToLower(string(cell)) {
	case "yes", "y", "true", "1", "1.0", "x":
		return true, true
	case "no", "n", "false", "0", "0.0":
		return false, true
	}
	return false, number.IsMissing(cell)
}

func (in *Input) settle(r *rows) error {
	if r.hasOwnShares() {
		if _, err := r.shares.Settle(); err != nil {
			return in.table.Place(err, 0)
		}
	}
	for _, a := range r.amounts {
		assumed, err := a.Settle()
		if err != nil {
			return in.table.Place(err, 0)
		}
		if err := in.toTokens(a, r.lines); err != nil {
			return err
		}
		label := in.table.Label(a.column)
		if assumed != "" && in.table.Separator != ',' {
			in.note("took the point in %s for a decimal point; if it parts thousands, give --decimal comma", assumed)
		}
		if a.Unit() != "" {
			in.note("read the numbers of column %q without their unit, %s", label, a.Unit())
		}
		if a.defaulted.Count > 0 {
			in.note("gave weight %s to %s in column %q", in.options.DefaultWeight, a.defaulted.Phrase("row with a blank", "rows with a blank"), label)
		}
	}
	return nil
}

// toTokens applies --decimals, and then fills in the default weight, which is in whole tokens already.
func (in *Input) toTokens(a *amounts, lines []int32) (err error) {
	if decimals := in.options.Decimals; decimals != nil {
		in.options.Shifted = true
		for row, units := range a.Values {
			a.Values[row], err = number.InTokens(units, *decimals)
			if err != nil {
				return in.table.Place(err, int(lines[row]))
			}
		}
	}
	for _, row := range a.blanks {
		a.Values[row] = decimal.Number(*in.options.DefaultWeight)
	}
	return nil
}
