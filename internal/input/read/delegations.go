package read

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Delegations reads observed delegations as the arcs of the system liquid. An empty voterList is filled from the file.
func (in *Input) Delegations(voterList *VoterList) (*graph.Graph, error) {
	d, err := in.delegationRows(voterList)
	if err != nil {
		return nil, err
	}
	c := &collector{idMatcher: d.idMatcher}
	var toNobody table.Tally
	for row, from := range d.voters {
		switch to, line := d.delegates[row], int(d.lines[row]); {
		case from == none:
		case to == none || to == from:
			toNobody.Add(line, []byte(d.linked.Names()[d.links[row]]))
		case d.shares == nil:
			err = c.add(from, to, arc{line: line, strength: 1})
		case d.shares.isBlank(row):
			err = in.blankStrength(d.shares.column, line)
		default:
			err = c.add(from, to, arc{line: line, strength: d.shares.Values[row].Float64()})
		}
		if err != nil {
			return nil, err
		}
	}
	if toNobody.Count > 0 {
		const toWhom = " to oneself, to the zero address or to nobody"
		in.note("read %s as none", toNobody.Phrase("delegation"+toWhom, "delegations"+toWhom))
	}
	d.reportVoters()
	arcs := c.build()
	in.noteOtherSystems(arcs, voterList.IDs())
	return arcs, nil
}

// noteOtherSystems points out what few real bodies treat as the system liquid does.
func (in *Input) noteOtherSystems(arcs *graph.Graph, names []string) {
	for voter := range arcs.Size() {
		if arcs.OutDegree(voter) > 1 {
			how := "follows each with equal chance and"
			if arcs.HasUnequalArcs() {
				how = "follows one of them at a time,"
			}
			in.note("a voter with several delegates, such as %q, %s with all their weight; to divide the weight, give --system", problem.Clip(names[voter]), how)
			break
		}
	}
	for from, to := range arcs.Arcs() {
		if arcs.OutDegree(to) > 0 {
			in.note("weight travels on along chains, as that of %q does through %q; where it moves one hop only, give --system governor, snapshot or cosmos",
				problem.Clip(names[from]), problem.Clip(names[to]))
			break
		}
	}
}

// delegationRows is a table of delegations in which both ends of each row are voters.
type delegationRows struct {
	*rows
	*idMatcher
	// delegates has an entry for each row: none for a blank or the zero address.
	delegates []int32
	// suppliesVoters is set if no other file or flag gave them.
	suppliesVoters bool
}

func (in *Input) delegationRows(voterList *VoterList) (*delegationRows, error) {
	if len(in.table.Sample) == 0 {
		return nil, in.table.Empty("delegations")
	}
	d := &delegationRows{suppliesVoters: len(voterList.Weights) == 0}
	p, err := in.delegationColumns(voterList)
	if err != nil {
		return nil, err
	}
	d.rows, err = in.readRows(p)
	if err != nil {
		return nil, err
	}
	if err := in.foldLinked(voterList, d.rows); err != nil {
		return nil, err
	}
	d.idMatcher = in.matcherFor(voterList)
	switch {
	case d.suppliesVoters && p.mainAmounts() == nil:
		d.weight = new(in.soleWeight())
	case d.suppliesVoters || d.weight == nil:
		d.weight = new(game.Weight)
	}
	return d, d.findDelegates()
}

func (in *Input) delegationColumns(voterList *VoterList) (p rowColumns, err error) {
	strength, err := in.strengthColumn()
	if err != nil {
		return p, err
	}
	p.proxy = none
	p.id, p.link, err = in.ends(strength)
	if err != nil {
		return p, err
	}
	in.take(p.id, "delegator")
	in.take(p.link, "delegate")
	if strength != none {
		p.shares = in.newAmounts("", strength)
		// A column of amounts may give the weights too, but one of trust may not.
		if in.fit(strength, heading.Weight) == heading.None {
			in.taken = append(in.taken, strength)
		}
		defer in.take(strength, "strength")
	}
	if len(voterList.Weights) == 0 {
		err = in.findOwnWeights(&p)
	}
	if err == nil && in.hasParcels() {
		err = in.findShares(&p, voterList)
	}
	if len(voterList.Weights) > 0 {
		if amounts := in.named(heading.Weight); len(amounts) > 0 && p.shares == nil {
			in.note("ignored column %q, since the weights come from %s", in.table.Label(amounts[0]), voterList.Source)
		}
		in.noteIgnoredChances("column", voterList)
	}
	return p, err
}

// findDelegates looks up each name once, and adds the delegates who have no row.
func (d *delegationRows) findDelegates() (err error) {
	const unseen = none - 1
	byLink := slices.Repeat([]int32{unseen}, d.linked.Len())
	d.delegates = make([]int32, len(d.voters))
	for row, link := range d.links {
		if d.voters[row] != none && byLink[link] == unseen {
			id := []byte(d.linked.Names()[link])
			if ids.IsZeroAddress(id) || number.IsMissing(id) && d.index.Find(id) == none {
				byLink[link] = none
			} else {
				byLink[link], err = d.voter(id, int(d.lines[row]))
			}
			if err != nil {
				return err
			}
		}
		d.delegates[row] = byLink[link]
	}
	return nil
}

func (d *delegationRows) reportVoters() {
	d.report("delegate without a row", "delegates without a row")
	if d.suppliesVoters {
		d.in.noteTwins(d.voterList)
	}
}

// findOwnWeights is for a table that supplies the voters.
func (in *Input) findOwnWeights(p *rowColumns) error {
	weight, err := in.chosenWeight()
	if err != nil {
		return err
	}
	return in.findWeightColumns(p, weight, true)
}

// foldLinked is for a table in which each voter names something: a delegate or a choice. It gives the
// rows their voters in voterList, which they fill if it is empty.
func (in *Input) foldLinked(voterList *VoterList, r *rows) error {
	own, err := in.foldRows(r)
	if err != nil {
		return err
	}
	if len(voterList.Weights) == 0 {
		*voterList = *own
		return nil
	}
	matcher := in.matcherFor(voterList)
	var name []byte
	for row, voter := range r.voters {
		if voter != none {
			name = append(name[:0], own.IDs()[voter]...)
			r.voters[row], err = matcher.voter(name, int(r.lines[row]))
			if err != nil {
				return err
			}
		}
	}
	matcher.reportMissing()
	return nil
}
