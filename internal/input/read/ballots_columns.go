package read

import (
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// The names of columns in files of ballots, as heading.Key gives them, the best first.
var (
	proposalNames = strings.Fields(`proposal proposalid proposalindex proposalnumber referendumindex referendumid referendum
		pollindex pollid poll motion proposaltitle proposalname`)
	// countedNames stand for the weight as it was counted, and so beat an amount or a balance.
	countedNames    = strings.Fields("weight votingpower votes vp votingweight voteweight votepower")
	convictionNames = strings.Fields("conviction lockperiod")
)

// firstCalled returns the free column that has the earliest of those names, or none.
func (in *Input) firstCalled(keys []string) int {
	for _, key := range keys {
		if found := in.free(func(column int) bool { return in.table.HasHeader && heading.Key(in.table.Header[column]) == key }); found != nil {
			return found[0]
		}
	}
	return none
}

// findBallotColumns looks for weights only if the file supplies the voters.
func (in *Input) findBallotColumns(voterList *VoterList) (b *ballotRows, p rowColumns, err error) {
	b, p = &ballotRows{proposal: in.firstCalled(proposalNames), conviction: none}, rowColumns{id: none, proxy: none}
	suppliesVoters := len(voterList.Weights) == 0
	// With a table of voters, --id-column is meant for that, and need not fit this one.
	if own, _ := in.table.Column(in.options.ID.Name); in.options.ID.Name != "" && (suppliesVoters || own != none && in.table.HasHeader) {
		p.id, err = in.chosen(&in.options.ID)
		if err != nil {
			return nil, p, err
		}
	}
	if in.options.Proposal.Name != "" {
		b.proposal, err = in.chosen(&in.options.Proposal)
		if err != nil {
			return nil, p, err
		}
	}
	p.link, err = in.choiceColumn(p.id, b.proposal)
	if err != nil {
		return nil, p, err
	}
	p.id, err = in.ballotIDColumn(p.id, p.link, b.proposal)
	if err != nil {
		return nil, p, err
	}
	if b.proposal == p.id || b.proposal == p.link {
		return nil, p, in.fault(0, "column %q cannot hold the proposals and also the voters or choices", in.table.Label(b.proposal)).
			Hint("choose another with --proposal-column").For(in.options.Proposal.Flag, in.allLabels()...)
	}
	in.take(p.id, "voter")
	in.take(p.link, "choice")
	in.take(b.proposal, "proposal")
	if suppliesVoters {
		return b, p, in.findBallotWeights(b, &p)
	}
	if weights := in.named(heading.Weight); len(weights) > 0 {
		in.note("ignored column %q, since the weights come from %s", in.table.Label(weights[0]), voterList.Source)
	}
	return b, p, nil
}

func (in *Input) choiceColumn(id, proposal int) (int, error) {
	t, flag := in.table, &in.options.Choice
	if flag.Name != "" {
		return in.chosen(flag)
	}
	if in.firstCalled([]string{"choice1"}) != none && in.firstCalled([]string{"choice2"}) != none {
		return none, in.fault(0, "there is a column for each option, as in a weighted, ranked or approval vote, which is no choice of yes or no").
			Hint("add a column that says yes, no or abstain, and name it with --choice-column").For(flag.Flag, in.allLabels()...)
	}
	choices := in.named(heading.Choice)
	if len(choices) == 0 {
		choices = in.free(func(column int) bool {
			return column != id && column != proposal && slices.ContainsFunc(t.Sample, func(row table.Row) bool { return isVoteWord(row.Cell(column)) })
		})
	}
	switch {
	case len(choices) != 1 && len(t.Header) == 2:
		return 1 - max(id, 0), nil
	case len(choices) == 0 || len(t.Header) < 2:
		return none, in.fault(0, "it is not clear which column holds the choices; there are %s", problem.List(in.allLabels(), "and")).
			Hint("give the table a header with the columns voter and choice, or choose with --choice-column").For(flag.Flag, in.allLabels()...)
	}
	return in.only(choices, "the choices", flag)
}

func (in *Input) ballotIDColumn(id, choice, proposal int) (_ int, err error) {
	if id == none {
		others := in.free(func(column int) bool {
			return column != choice && column != proposal && in.fit(column, heading.Weight) < heading.Usual &&
				(len(in.table.Header) == 2 || !in.isAside(column))
		})
		// Beside the voter, an export may name the delegate whose ballot they followed.
		holders := slices.DeleteFunc(slices.Clone(others), func(column int) bool { return in.fit(column, heading.To) > heading.None })
		for _, candidates := range [][]int{
			in.best(others, heading.Voter, heading.Usual), in.best(holders, heading.Voter, heading.Partial),
			in.best(others, heading.Voter, heading.Partial), others,
		} {
			if len(candidates) > 0 {
				others = candidates
				break
			}
		}
		id, err = in.only(others, "the voters", &in.options.ID)
		if err != nil {
			return none, err
		}
	}
	if id == none || id == choice {
		return none, in.fault(0, "no column holds the voters").Hint("choose with --id-column").For(in.options.ID.Flag, in.allLabels()...)
	}
	return id, nil
}

// findBallotWeights goes by names alone, since the other numbers of an export are times and blocks.
func (in *Input) findBallotWeights(b *ballotRows, p *rowColumns) error {
	weight, err := in.chosenWeight()
	if err != nil {
		return err
	}
	if in.options.Weight.Name == "" {
		weight = in.firstCalled(countedNames)
		if weight == none {
			named := slices.DeleteFunc(in.named(heading.Weight), func(column int) bool {
				return in.fit(column, heading.Weight) == heading.Partial && in.kind(column) != table.Numbers
			})
			weight, err = in.only(named, "the weights", &in.options.Weight)
			if err != nil {
				return err
			}
		}
		if weight == none && len(in.taken) < len(in.table.Header) {
			in.note("no column is named as weights are, so each voter weighs %s; name one with --weight-column", in.soleWeight())
		}
	}
	if err := in.findWeightColumns(p, weight, false); err != nil || weight == none {
		return err
	}
	switch conviction := in.firstCalled(convictionNames); {
	case conviction == none || slices.Contains(countedNames, heading.Key(in.table.Header[weight])):
	case in.options.Weight.Name != "":
		in.note("ignored column %q, since --weight-column gives the weights as they are", in.table.Label(conviction))
	default:
		b.conviction = conviction
		in.take(conviction, "conviction")
		in.note("multiplied column %q by the conviction; to count it as it is, name it with --weight-column", in.table.Label(weight))
	}
	return nil
}
