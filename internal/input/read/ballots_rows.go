package read

import (
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// ballotRows is a table of ballots on any number of proposals.
type ballotRows struct {
	*rows
	// proposal and conviction are columns, or none.
	proposal, conviction int
	codes                choiceCodes
	proposals            ids.Index
	// proposalOf has each row's place in proposals, or none. tenths has its conviction, if there is such a column.
	proposalOf  []int32
	tenths      []uint8
	otherEvents table.Tally
}

// readBallotRows stops short of folding the rows into voters.
func (in *Input) readBallotRows(voterList *VoterList) (*ballotRows, error) {
	if len(in.table.Sample) == 0 {
		return nil, in.table.Empty("ballots")
	}
	b, p, err := in.findBallotColumns(voterList)
	if err != nil {
		return nil, err
	}
	b.codes = in.codesOf(p.link)
	p.admit = func(row *table.Row) (bool, error) {
		if number.IsMissing(row.Cell(p.link)) && number.IsMissing(row.Cell(p.id)) {
			b.otherEvents.Add(row.Line, row.Cell(0))
			return false, nil
		}
		return true, b.readContext(row)
	}
	b.rows, err = in.readRows(p)
	if err != nil {
		return nil, err
	}
	if b.otherEvents.Count > 0 {
		in.drop(b.otherEvents.Phrase("row with neither voter nor choice", "rows with neither voter nor choice"))
	}
	for row, tenths := range b.tenths {
		weight := &b.mainAmounts().Values[row]
		*weight = weight.Portion(decimal.FromUint(uint64(tenths)), decimal.FromUint(10))
	}
	if in.options.Duplicates == Sum && b.mainAmounts() != nil {
		in.partSplitVotes(b)
	}
	return b, nil
}

// readContext reads a row's proposal and conviction.
func (b *ballotRows) readContext(row *table.Row) error {
	proposal := int32(none)
	if id, _ := ids.Whole(row.Cell(b.proposal)); !number.IsMissing(id) {
		proposal = b.proposals.Add(id)
	}
	b.proposalOf = append(b.proposalOf, proposal)
	if b.conviction == none {
		return nil
	}
	tenths, err := convictionTenths(row.Cell(b.conviction))
	b.tenths = append(b.tenths, tenths)
	return err
}

// convictionTenths follows Polkadot's conviction voting: tokens count a tenth without a lock, as they do
// in a split vote, and one to six times with one.
func convictionTenths(cell []byte) (uint8, error) {
	factor, _ := ids.Whole([]byte(strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(string(cell)), "locked"), "x")))
	switch {
	case number.IsMissing(cell) || slices.Contains([]string{"0", "0.1", "0,1", "none"}, string(factor)):
		return 1, nil
	case len(factor) == 1 && '1' <= factor[0] && factor[0] <= '6':
		return 10 * (factor[0] - '0'), nil
	}
	return 0, problem.New("the conviction %q is not 0.1 or a whole number from 0 to 6", problem.Clip(string(cell))).
		Hint("correct it, or name the counted weights with --weight-column")
}

// partSplitVotes makes a voter of each part of a vote that is split among the choices, since a voter has one ballot.
func (in *Input) partSplitVotes(b *ballotRows) {
	_, voters := ids.Of(slices.Clone(b.ids))
	voteOf := func(row int) (game.Vote, bool) { return b.codes.vote(b.linked.Names()[b.links[row]]) }
	// cast has a bit for each vote of a voter on a proposal.
	cast := map[[2]int32]uint8{}
	for row, voter := range voters {
		if vote, isVote := voteOf(row); isVote {
			cast[[2]int32{b.proposalOf[row], voter}] |= 1 << vote
		}
	}
	var parts table.Tally
	for row, voter := range voters {
		if vote, isVote := voteOf(row); isVote && b.ids[row] != "" && cast[[2]int32{b.proposalOf[row], voter}] != 1<<vote {
			b.ids[row] += " (" + vote.String() + ")"
			parts.Add(int(b.lines[row]), []byte(b.ids[row]))
		}
	}
	if parts.Count > 0 {
		in.note("counted each part of a split vote as a voter of its own, in %s", parts.Phrase("row", "rows"))
	}
}
