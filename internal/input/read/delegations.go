package read

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Delegations reads observed delegations. An empty voterList is filled from the file.
func (in *Input) Delegations(voterList *VoterList) (*graph.Graph, error) {
	if len(in.table.Sample) == 0 {
		return nil, in.table.Empty("delegations")
	}
	from, to, err := in.ends()
	if err != nil {
		return nil, err
	}
	in.take(from, "delegator")
	in.take(to, "delegate")
	if amounts := in.named(heading.Weight); len(amounts) > 0 && len(voterList.Weights) > 0 {
		in.note("ignored column %q, since the weights come from %s", in.table.Label(amounts[0]), voterList.Source)
	}
	r, err := in.linkedRows(voterList, from, to, true)
	if err != nil {
		return nil, err
	}
	c := &collector{idMatcher: in.matcherFor(voterList)}
	if c.weight == nil || voterList.Source == in.file.Name {
		c.weight = new(game.Weight)
	}
	if err := in.addDelegations(c, r); err != nil {
		return nil, err
	}
	c.report("delegate without a row", "delegates without a row")
	if voterList.Source == in.file.Name {
		in.noteTwins(voterList)
	}
	arcs := c.build()
	for voter := range arcs.Size() {
		if arcs.OutDegree(voter) > 1 {
			in.note("a voter with several delegates, such as %q, follows each with equal chance and with all their weight", voterList.IDs()[voter])
			break
		}
	}
	return arcs, nil
}

func (in *Input) addDelegations(c *collector, r *rows) error {
	var toNobody table.Tally
	var id []byte
	for row, from := range r.voters {
		if from == none {
			continue
		}
		id = append(id[:0], r.linked.Names()[r.links[row]]...)
		line, known := int(r.lines[row]), c.index.Find(id)
		if known == from || ids.IsZeroAddress(id) || known == none && number.IsMissing(id) {
			toNobody.Add(line, id)
			continue
		}
		to, err := c.voter(id, line)
		if err == nil {
			err = c.add(from, to, false, line)
		}
		if err != nil {
			return err
		}
	}
	if toNobody.Count > 0 {
		const toWhom = " to oneself, to the zero address or to nobody"
		in.note("read %s as none", toNobody.Phrase("delegation"+toWhom, "delegations"+toWhom))
	}
	return nil
}

// linkedRows reads a table in which each voter names something: a delegate or a choice. The rows'
// voters are those of voterList, which the table fills if it is empty.
func (in *Input) linkedRows(voterList *VoterList, id, link int, seekWeights bool) (*rows, error) {
	p := rowColumns{id: id, link: link, chance: none, proxy: none}
	supplies := len(voterList.Weights) == 0
	if supplies {
		weight, err := in.chosenWeight()
		if err == nil {
			err = in.findWeightColumns(&p, weight, seekWeights)
		}
		if err != nil {
			return nil, err
		}
	}
	own, r, err := in.readVoterList(p)
	if err != nil {
		return nil, err
	}
	if supplies {
		*voterList = *own
		return r, nil
	}
	matcher := in.matcherFor(voterList)
	var name []byte
	for row, voter := range r.voters {
		if voter != none {
			name = append(name[:0], own.IDs()[voter]...)
			if r.voters[row], err = matcher.voter(name, int(r.lines[row])); err != nil {
				return nil, err
			}
		}
	}
	matcher.reportMissing()
	return r, nil
}
