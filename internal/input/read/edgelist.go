package read

import (
	"bytes"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// edgeList reads a row for each arc, without keeping the rows.
type edgeList struct {
	*collector
	from, to, value, direction int
	wholeFrom, wholeTo         bool
	// checkLength is set where rows of another length would mean another format.
	checkLength bool
	lone        table.Tally
	// cure says how to leave out the arcs whose values are not positive.
	cure string
	// unsure holds the arcs to words such as NA, which mean nobody unless a voter is called so.
	unsure map[string]*unsureArcs

	// Rows wait in a batch, each with two ids, which point into text.
	waiting []arc
	ids     [][]byte
	text    []byte
}

// A batch is long enough for its cache misses to overlap, and small enough to stay in the cache.
const batchRows, batchBytes = 256, 64 << 10

type unsureArcs struct {
	table.Tally
	from []int32
	arcs []arc
}

func (in *Input) readEdgeList(c *collector) (err error) {
	t, e := in.table, &edgeList{collector: c, unsure: map[string]*unsureArcs{}}
	e.value, err = in.strengthColumn()
	if err != nil {
		return err
	}
	e.from, e.to, err = in.ends(e.value)
	if err != nil {
		return err
	}
	in.take(e.from, "from")
	in.take(e.to, "to")
	e.wholeFrom, e.wholeTo = in.isWhole(e.from), in.isWhole(e.to)
	if in.hasStrengths() {
		in.take(e.value, "strength")
		e.learnNotation(e.value)
	} else {
		e.value = in.valueColumn()
	}
	e.direction, e.cure = in.directionColumn(), e.negativeCure()
	in.take(e.direction, "direction")
	t.Ragged = !t.HasHeader
	e.checkLength = !t.HasHeader && in.options.To.Name == ""
	if err := e.readPreamble(); err != nil {
		return err
	}
	if !t.HasHeader && !slices.ContainsFunc(t.Sample, func(row table.Row) bool { return !bytes.HasSuffix(row.Cell(e.from), []byte(":")) }) {
		return in.fault(t.Sample[0].Line, "each row starts with an id and a colon, as in an adjacency list").Hint("write one arc a row, without the colon")
	}
	t.Format = "edge list, " + t.Format
	if err := e.readRows(); err != nil {
		return err
	}
	e.report()
	return nil
}

// directionColumn finds Gephi's Type. A column of that name may as well hold kinds of relation.
func (in *Input) directionColumn() int {
	columns := in.free(func(column int) bool {
		return in.fit(column, heading.Direction) >= heading.Usual && slices.ContainsFunc(in.table.Sample, func(row table.Row) bool {
			return isAnyOf(row.Cell(column), "directed", "undirected")
		})
	})
	return append(columns, none)[0]
}

func (in *Input) valueColumn() int {
	if !in.table.HasHeader && len(in.table.Header) == 2 {
		return 2 // a few rows may have one
	}
	numeric := in.free(func(column int) bool { return in.kind(column) == table.Numbers && !in.isAside(column) })
	return slices.Concat(in.best(numeric, heading.Value, heading.Partial), numeric, []int{none})[0]
}

func (e *edgeList) readRows() error {
	t := e.in.table
	for t.Next() {
		if err := e.readRow(&t.Row); err != nil {
			return err
		}
	}
	if err := e.flush(); err != nil {
		return err
	}
	if err := t.Err(); err != nil {
		return err
	}
	return e.settleUnsure()
}

func (e *edgeList) readRow(row *table.Row) error {
	fromID, toID := idCell(row, e.from, e.wholeFrom), idCell(row, e.to, e.wholeTo)
	if len(fromID) == 0 || len(row.Cells) != len(e.in.table.Header) {
		if err := e.checkShape(row); err != nil {
			return err
		}
	}
	bothWays, err := e.isUndirected(row)
	if err != nil {
		return err
	}
	a := arc{line: row.Line, bothWays: bothWays}
	switch {
	case len(toID) == 0:
	case !e.in.hasStrengths():
		e.seeValue(row.Cell(e.value), row.Line)
	case !number.IsMissing(toID) || !number.IsMissing(row.Cell(e.value)):
		a.strength, err = e.strength(row, e.value, e.cure)
		if err != nil {
			return err
		}
	}
	start := len(e.text)
	e.text = append(append(e.text, fromID...), toID...)
	e.ids = append(e.ids, e.text[start:][:len(fromID)], e.text[start+len(fromID):])
	e.waiting = append(e.waiting, a)
	if len(e.waiting) < batchRows && len(e.text) < batchBytes {
		return nil
	}
	return e.flush()
}

// flush looks up the ids of the waiting rows, which is much quicker for many at once.
func (e *edgeList) flush() error {
	e.index.Warm(e.ids)
	for at, a := range e.waiting {
		if err := e.addArc(e.ids[2*at], e.ids[2*at+1], a); err != nil {
			return err
		}
	}
	e.text, e.ids, e.waiting = e.text[:0], e.ids[:0], e.waiting[:0]
	return nil
}

func (e *edgeList) addArc(fromID, toID []byte, a arc) error {
	from, err := e.voter(fromID, a.line)
	switch {
	case err != nil:
		return err
	case len(toID) == 0:
		e.lone.Add(a.line, fromID)
		return e.checkMemory()
	case toID[0]-'0' > 9 && number.IsMissing(toID):
		e.postpone(from, toID, a)
		return e.checkMemory()
	}
	to, err := e.voter(toID, a.line)
	if err != nil {
		return err
	}
	return e.add(from, to, a)
}

// checkShape refuses the rows that would be misread as an arc or as a voter without one.
func (e *edgeList) checkShape(row *table.Row) error {
	t, id := e.in.table, row.Cell(e.from)
	if len(row.Cells) == 1 {
		// The rows above may have introduced this voter.
		if err := e.flush(); err != nil {
			return err
		}
	}
	switch {
	case len(id) == 0:
		return t.Fault("the row names no voter in column %q", t.Label(e.from)).Hint("fill in the id, or remove the row")
	case len(row.Cells) == 1 && t.Separator != 0 && bytes.ContainsAny(id, " \t,;|") && e.index.Find(id) == none:
		return t.Fault("%q is a single cell, where the other rows have %d", problem.Clip(string(id)), len(t.Header)).
			Hint("use one separator throughout, start a title with #, and end the row of a voter without arcs with the separator")
	case !e.checkLength || row.Reach() == 1 || row.Reach() == len(t.Header) || t.Separator == 0 && row.Reach() < len(t.Header):
		return nil
	}
	return t.Fault("the row has %d cells, where most have %d", row.Reach(), len(t.Header)).
		Hint("write one arc a row, with quotes around a name that holds the separator; if further cells are only values, give --from-column 1 --to-column 2")
}

func (e *edgeList) isUndirected(row *table.Row) (bool, error) {
	switch cell := row.Cell(e.direction); {
	case len(cell) == 0 || isAnyOf(cell, "directed"):
		return false, nil
	case isAnyOf(cell, "undirected", "mutual"):
		return true, nil
	default:
		return false, e.in.table.Fault("%q is not a type of edge", problem.Clip(string(cell))).Hint("write Directed or Undirected")
	}
}

func (e *edgeList) postpone(from int32, word []byte, a arc) {
	arcs := e.unsure[string(word)]
	if arcs == nil {
		arcs = new(unsureArcs)
		e.unsure[string(word)] = arcs
	}
	arcs.Add(a.line, word)
	arcs.from, arcs.arcs = append(arcs.from, from), append(arcs.arcs, a)
}

func (e *edgeList) settleUnsure() error {
	for _, word := range slices.Sorted(maps.Keys(e.unsure)) {
		arcs, to := e.unsure[word], e.index.Find([]byte(word))
		if to == none {
			e.in.note("read %s as blank", arcs.Phrase("target", "targets"))
			continue
		}
		for at, from := range arcs.from {
			if err := e.add(from, to, arcs.arcs[at]); err != nil {
				return err
			}
		}
	}
	return nil
}
