package exact

import (
	"context"
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// setTest is one test of a rule, worked out for every set. It holds when the key of those who vote
// yes reaches the threshold of those who abstain. The comparison is exact.
type setTest struct{ key, threshold []float64 }

// newSetTest leaves the test unfinished if ctx ends.
func newSetTest(ctx context.Context, column *rule.Column, test *rule.Test) setTest {
	sets := 1 << len(column.Units)
	t := setTest{key: make([]float64, sets), threshold: make([]float64, sets)}
	if test.Rough.Slack > 0 {
		t.rank(ctx, column, test)
		return t
	}
	for voter, weight := range column.Units {
		for s := range 1 << voter {
			t.key[s|1<<voter] = t.key[s] + float64(weight)
		}
	}
	for s, cast := range t.key {
		t.threshold[sets-1-s] = test.Rough.Least - test.Rough.No*cast
		t.key[s] *= test.Rough.Yes - test.Rough.No
	}
	return t
}

// rank serves weights too long for a float64: a set's key is its place in the order of exact weights.
func (t setTest) rank(ctx context.Context, column *rule.Column, test *rule.Test) {
	weights, order := sortedSets(ctx, column)
	var no big.Int
	holds := func(place int, cast set) bool {
		yes := &weights[order[place]]
		return test.Holds(yes, no.Sub(&weights[cast], yes))
	}
	const checkEvery = 1024 // sets, or about a millisecond
	least := 0
	for place, s := range order {
		if place%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		for least > 0 && holds(least-1, s) {
			least--
		}
		for least < len(order) && !holds(least, s) {
			least++
		}
		t.key[s], t.threshold[len(order)-1-int(s)] = float64(place), float64(least)
	}
}

// sortedSets returns the weight of every set, and the sets by ascending weight.
func sortedSets(ctx context.Context, column *rule.Column) (weights []big.Int, order []set) {
	weights, order = make([]big.Int, 1<<len(column.Units)), []set{0}
	for voter := 0; voter < len(column.Units) && ctx.Err() == nil; voter++ {
		added, weight := only(voter), column.Exact(new(big.Int), voter)
		for s := range added {
			weights[s|added].Add(&weights[s], weight)
		}
		merged, without := make([]set, 0, 2*len(order)), order
		for _, s := range order {
			for len(without) > 0 && weights[without[0]].Cmp(&weights[s|added]) <= 0 {
				merged, without = append(merged, without[0]), without[1:]
			}
			merged = append(merged, s|added)
		}
		order = merged
	}
	return weights, order
}

// decider decides elections among a few voters. It is not safe for concurrent use.
type decider struct {
	g     *model.Game
	tests []setTest
	// votes is kept between calls of the caller's own rule, and holds the sets yes and no.
	votes   []game.Vote
	yes, no set
}

func (j *decider) accepts(yes, no set) bool {
	if j.g.Rule == nil {
		return j.ask(yes, no)
	}
	silent := (only(j.g.Size) - 1) &^ (yes | no)
	var passed uint64
	for i := range j.tests {
		if j.tests[i].key[yes] >= j.tests[i].threshold[silent] {
			passed |= 1 << i
		}
	}
	return j.g.Rule.Holds(passed)
}

func (j *decider) ask(yes, no set) bool {
	for voter := range (yes ^ j.yes | (no ^ j.no)).members() {
		j.votes[voter] = game.Vote(yes>>voter&1)*game.Yes + game.Vote(no>>voter&1)*game.No
	}
	j.yes, j.no = yes, no
	return j.g.Accept(j.votes)
}
