package exact

import (
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

const (
	// directSteps bounds the search for one voter's critical elections under one coin, to a
	// few seconds.
	directSteps = 1 << 27
	// negligible is the share of the sum so far below which a term is dropped. Even 3^21 terms of this
	// size change no ninth digit.
	negligible = 0x1p-64
)

// takeDifferences takes the differences. Where one cancels, the voter is a dummy or nearly so, and the
// elections in which they are critical are few enough, or unlikely enough, to add up one by one.
func (j *subsetsJob) takeDifferences() (powers []voterPower, warnings []string, err error) {
	var cancelling []*directSum
	powers = make([]voterPower, j.g.Size)
	found := j.differences()
	for voter, b := range found {
		powers[voter] = voterPower{b.power.value(), b.positive.value(), b.negative.value()}
		if !j.g.IsAssumed(voter) && (b.power.cancels() || b.positive.cancels() || b.negative.cancels()) {
			cancelling = append(cancelling, &directSum{subsetsJob: j, voter: voter})
		}
	}
	if len(cancelling) == 0 {
		return powers, nil, nil
	}
	if err := j.sumDirectly(cancelling); err != nil {
		return nil, nil, err
	}
	for _, r := range cancelling {
		if !r.gaveUp {
			powers[r.voter] = voterPower{wide.Of(r.power), wide.Of(r.positive), wide.Of(r.negative)}
		} else if found[r.voter].power.cancels() {
			warnings = append(warnings, fmt.Sprintf("the power of voter %q is tiny, and right only to within about 1e-15", j.g.ID(r.voter)))
		}
	}
	return powers, warnings, nil
}

func (j *subsetsJob) sumDirectly(cancelling []*directSum) (err error) {
	search := criticalSearch{heaviestFirst: slices.Collect(j.everyone.members())}
	if j.g.Rule != nil {
		slices.SortStableFunc(search.heaviestFirst, func(a, b int) int { return j.g.Rule.Columns[0].Compare(b, a) })
	}
	for round, coin := range coinsFor(j.g, j.request.Task) {
		yes, no := directVotesUnder(j.g, coin)
		search.yes, err = j.forestChances(0, yes)
		if err != nil {
			return err
		}
		search.no = search.yes
		if *no != *yes {
			search.no, err = j.forestChances(0, no)
			if err != nil {
				return err
			}
		}
		err = j.each(0, len(cancelling), func(worker, item int) error {
			r := cancelling[item]
			r.criticalSearch, r.worker = search, j.workers[worker]
			r.dummy = round == 0 && r.isDummy()
			if !r.dummy {
				r.add(coin.weight)
			}
			return j.ctx.Err()
		})
		cancelling = slices.DeleteFunc(slices.Clone(cancelling), func(r *directSum) bool { return r.dummy || r.gaveUp })
		if err != nil || len(cancelling) == 0 {
			return err
		}
	}
	return nil
}

// criticalSearch is the state of a search for the elections that one set of voters decides.
type criticalSearch struct {
	heaviestFirst []int
	yes, no       []float64 // the chance of each set to end at that vote
	carried       set
	steps         int
	// visit takes an election that has a chance, and reports whether to go on.
	visit func(yes, no set) bool
}

// directSum finds one voter's power without any subtraction.
type directSum struct {
	*subsetsJob
	criticalSearch
	worker *subsetsWorker
	voter  int

	dummy, gaveUp             bool
	power, positive, negative float64
}

// isDummy looks for one election in which the voter is critical. Carrying more never hurts, so it
// lets everyone follow the voter who can.
func (r *directSum) isDummy() bool {
	r.visit = func(set, set) bool { return false }
	for silent := range (r.everyone &^ only(r.voter)).subsets() {
		if r.silent[silent] > 0 && !r.search(r.worker.forestSolver.followers(r.voter, r.everyone&^silent), silent) {
			return false
		}
	}
	return true
}

func (r *directSum) add(weight float64) {
	f := &r.worker.forestSolver
	var placed, power, positive, negative float64
	r.visit = func(yes, no set) bool {
		chance := float64(placed * r.yes[yes] * r.no[no])
		power += chance
		positive += float64(chance * (r.g.Yes[r.voter] + f.into(r.voter, yes)))
		negative += float64(chance * (r.g.No[r.voter] + f.into(r.voter, no)))
		return true
	}
	r.steps = 0
	for followers := range (f.followers(r.voter, r.everyone) &^ only(r.voter)).subsets() {
		carried := followers | only(r.voter)
		following := weight * f.rootedAt(r.voter, carried, &noVotes)
		if following <= negligible*r.power {
			continue
		}
		for silent := range (r.everyone &^ carried).subsets() {
			placed = following * r.silent[silent]
			if placed <= negligible*r.power {
				continue
			}
			power, positive, negative = 0, 0, 0
			r.gaveUp = !r.search(carried, silent) || r.steps > directSteps
			if r.gaveUp {
				return
			}
			r.power, r.positive, r.negative = r.power+power, r.positive+positive, r.negative+negative
		}
	}
}

// search visits the splits of the other voters that the carried ones decide, and reports whether it
// got to the end.
func (r *directSum) search(carried, silent set) bool {
	r.carried = carried
	return r.place(0, 0, r.everyone&^carried&^silent, r.heaviestFirst)
}

func (r *directSum) place(yes, no, open set, order []int) bool {
	const checkEvery = 4096 // steps, since one is quicker than the check
	r.steps++
	if r.steps%checkEvery == 0 && r.ctx.Err() != nil {
		return false
	}
	if !r.worker.accepts(yes|open|r.carried, no) || r.worker.accepts(yes, no|open|r.carried) {
		return true
	}
	if open == 0 {
		impossible := r.yes[yes] == 0 || r.no[no] == 0 || r.restricted.has(r.voter) && (yes == 0 || no == 0)
		return impossible || r.visit(yes, no)
	}
	for !open.has(order[0]) {
		order = order[1:]
	}
	next := only(order[0])
	return r.place(yes|next, no, open^next, order[1:]) && r.place(yes, no|next, open^next, order[1:])
}
