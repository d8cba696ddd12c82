package read

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Parcels are the rows of a table of delegations under any system but liquid, in file order.
type Parcels struct {
	Delegations []game.Delegation
	// Lines has an entry for each of Delegations.
	Lines []int32
}

// Parcels reads observed delegations for Options.System. An empty voterList is filled from the file.
func (in *Input) Parcels(voterList *VoterList) (parcels Parcels, err error) {
	d, err := in.delegationRows(voterList)
	if err == nil {
		err = in.checkBlankShares(d)
	}
	if err != nil {
		return parcels, err
	}
	parcels = Parcels{make([]game.Delegation, 0, len(d.voters)), make([]int32, 0, len(d.voters))}
	var toNobody, cleared table.Tally
	for row, from := range d.voters {
		if from == none {
			continue
		}
		if d.hasOwnShares() && d.shares.Values[row].IsZero() && !d.shares.isBlank(row) {
			cleared.Add(int(d.lines[row]), []byte(voterList.IDs()[from]))
			continue
		}
		delegation := game.Delegation{From: int(from), To: int(d.delegates[row])}
		if d.delegates[row] == none {
			delegation.To = game.Nobody
			toNobody.Add(int(d.lines[row]), []byte(voterList.IDs()[from]))
		}
		if d.shares != nil {
			delegation.Share = game.Weight(d.shares.Values[row])
		}
		parcels.Delegations, parcels.Lines = append(parcels.Delegations, delegation), append(parcels.Lines, d.lines[row])
	}
	if toNobody.Count > 0 {
		const toWhom = " to the zero address or to nobody"
		in.note("read %s as undelegated", toNobody.Phrase("row"+toWhom, "rows"+toWhom))
	}
	if cleared.Count > 0 {
		in.drop(cleared.Phrase("row with a share of 0", "rows with a share of 0"))
	}
	d.reportVoters()
	return parcels, nil
}

func (in *Input) hasParcels() bool {
	return in.topic == Delegations && in.options.System != game.Liquid
}

// parcelsCure continues the cure for a voter with several rows.
func (in *Input) parcelsCure() string {
	switch {
	case in.hasParcels():
		return "; if the rows divide a stake, name their amounts or percentages with --share-column"
	case in.topic == Delegations:
		return "; if the rows divide a stake, give --system"
	}
	return ""
}

// findShares finds what divides a holder's weight among their rows.
func (in *Input) findShares(p *rowColumns, voterList *VoterList) error {
	if len(voterList.Weights) == 0 {
		p.shares = p.mainAmounts()
		if p.shares != nil && in.fit(p.shares.column, heading.Part) > heading.None {
			in.note("took column %q for amounts; if it divides each holder's weight, give the weights as --voters", in.table.Label(p.shares.column))
		}
		return nil
	}
	if how := in.options.Duplicates; how == First || how == Last {
		return nil // a holder's one row takes all their weight
	}
	column, err := in.shareColumn()
	if err != nil || column == none {
		return err
	}
	in.take(column, "share")
	p.shares = in.newAmounts("", column)
	in.note("each holder's rows divide all their weight in %s, in proportion to column %q", voterList.Source, in.table.Label(column))
	return nil
}

// shareColumn goes by names where there are any, since a log is full of numbers that are no shares.
func (in *Input) shareColumn() (int, error) {
	choice := &in.options.Share
	if choice.Name != "" {
		return in.chosen(choice)
	}
	numeric := in.free(func(column int) bool { return in.kind(column) == table.Numbers })
	if !in.table.HasHeader {
		return in.only(numeric, "the shares", choice)
	}
	named := slices.Concat(in.named(heading.Weight), in.named(heading.Part))
	isShare := func(column int) bool {
		// Under a usual name, cells that are no numbers are refused, each by its line.
		return slices.Contains(named, column) &&
			(slices.Contains(numeric, column) || max(in.fit(column, heading.Weight), in.fit(column, heading.Part)) >= heading.Usual)
	}
	return in.only(in.free(isShare), "the shares", choice)
}

// checkBlankShares refuses a blank, unless the row is its holder's only one.
func (in *Input) checkBlankShares(d *delegationRows) error {
	if !d.hasOwnShares() || len(d.shares.blanks) == 0 {
		return nil
	}
	counts := fold(d.voters, len(d.voterList.Weights), func(count *int32, _ int) { *count++ })
	for _, row := range d.shares.blanks {
		if holder := d.voters[row]; holder != none && counts[holder] > 1 {
			return in.fault(int(d.lines[row]), "column %q is blank in one of the %d rows of %q",
				in.table.Label(d.shares.column), counts[holder], problem.Clip(d.voterList.IDs()[holder])).Hint("fill in the row's share, or remove the row")
		}
	}
	return nil
}
