package coalition

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// players are the voters who cast their own ballots, with what they carry in each column.
type players struct {
	rule *rule.Bound
	// count includes the players who weigh nothing in every column of the rule, and order leaves them
	// out. It lists the others by their weights, the heaviest first, and equals in input order.
	count int
	order []int
	// weights holds whole numbers by column and voter, and totals their sums over the players.
	weights [][]big.Int
	totals  []big.Int
	// camps holds the first column of each camp: a largest group in which all will act together. A camp has its
	// own copy of the rule's columns, in which outsiders weigh nothing. Without refusals, the one camp starts at 0.
	camps []int
	// ranked says that nobody in order outweighs an earlier player in any column of the rule. The first
	// k players are then the strongest k, and a set's last member is the one that it misses least.
	ranked bool
}

// playersOf takes a game whose delegations are fixed. Further columns may follow those of its rule.
func playersOf(g *model.Game, columns []*rule.Column) *players {
	p := &players{rule: ruleOf(g), camps: []int{0}, ranked: g.Apart == nil}
	var chains *chain.Chains
	if g.Delegates() {
		chains = g.Chains()
	}
	for _, column := range columns {
		p.weights = append(p.weights, carried(g, chains, column))
	}
	ruled := p.weights[:len(p.rule.Columns)]
	if g.Apart != nil {
		p.addCamps(g.Apart.Exclusions)
	}
	p.totals = p.sumsOf()
	for voter, chance := range g.Delegate {
		if chance > 0 {
			continue
		}
		p.count++
		p.add(p.totals, voter)
		if slices.ContainsFunc(ruled, func(weights []big.Int) bool { return weights[voter].Sign() > 0 }) {
			p.order = append(p.order, voter)
		}
	}
	p.sort(columns[0].Shift)
	for _, weights := range ruled[1:] {
		p.ranked = p.ranked && slices.IsSortedFunc(p.order, func(a, b int) int { return weights[b].Cmp(&weights[a]) })
	}
	return p
}

// ruleOf is the written rule, which knows nothing of refusals.
func ruleOf(g *model.Game) *rule.Bound {
	if g.Apart != nil {
		return g.Apart.Rule
	}
	return g.Rule
}

// campWeights is how many weights the camps of a game take.
func campWeights(g *model.Game) int {
	if g.Apart == nil {
		return 0
	}
	return len(g.Apart.Exclusions) * len(g.Apart.Rule.Columns) * g.Size
}

func (p *players) addCamps(exclusions [][]int) {
	p.camps = nil
	for _, outsiders := range exclusions {
		p.camps = append(p.camps, len(p.weights))
		for c := range p.rule.Columns {
			// Weights never change, so the copies may share their digits.
			weights := slices.Clone(p.weights[c])
			for _, voter := range outsiders {
				weights[voter] = big.Int{}
			}
			p.weights = append(p.weights, weights)
		}
	}
}

// carried moves the weight of each follower to the end of their chain, or to the delegates of their parcels.
func carried(g *model.Game, chains *chain.Chains, column *rule.Column) []big.Int {
	weights := zerosUpTo(column.Total, g.Size)
	var own big.Int
	give := func(voter int32, weight *big.Int) { weights[voter].Add(&weights[voter], weight) }
	for voter := range weights {
		switch {
		case chains == nil:
			column.Exact(&weights[voter], voter)
		case !g.IsSplit(voter):
			if chains.Votes(voter) {
				give(chains.Root[voter], column.Exact(&own, voter))
			}
		// The one column without parts counts heads, only to tell whether somebody votes yes.
		case column.Parts != nil:
			for at := g.Parcels.Start[voter]; at < g.Parcels.Start[voter+1]; at++ {
				give(g.Parcels.Delegate[at], column.Parts.Exact(&own, int(at)))
			}
		}
	}
	return weights
}

// zerosUpTo returns numbers whose digits lie in one slice, which spares a million allocations.
func zerosUpTo(greatest *big.Int, count int) []big.Int {
	// An addition asks for a word more than its terms have.
	words := len(greatest.Bits()) + 1
	numbers, digits := make([]big.Int, count), make([]big.Word, count*words)
	for i := range numbers {
		numbers[i].SetBits(digits[i*words : i*words : (i+1)*words])
	}
	return numbers
}

// sort compares the leading bits of the first column, and goes to the exact weights only on a tie.
func (p *players) sort(shift uint) {
	type keyed struct {
		leading int64
		voter   int
	}
	keys, undecided := make([]keyed, len(p.order)), p.weights
	if shift == 0 {
		undecided = undecided[1:]
	}
	var leading big.Int
	for place, voter := range p.order {
		keys[place] = keyed{leading.Rsh(&p.weights[0][voter], shift).Int64(), voter}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		if a.leading != b.leading {
			return cmp.Compare(b.leading, a.leading)
		}
		for _, weights := range undecided {
			if order := weights[b.voter].Cmp(&weights[a.voter]); order != 0 {
				return order
			}
		}
		return a.voter - b.voter
	})
	for place, key := range keys {
		p.order[place] = key.voter
	}
}

// sumsOf returns the weight of some players in each column.
func (p *players) sumsOf(voters ...int) []big.Int {
	sums := make([]big.Int, len(p.weights))
	for _, voter := range voters {
		p.add(sums, voter)
	}
	return sums
}

func (p *players) add(sums []big.Int, voter int) {
	for c := range sums {
		sums[c].Add(&sums[c], &p.weights[c][voter])
	}
}

func (p *players) remove(sums []big.Int, voter int) {
	for c := range sums {
		sums[c].Sub(&sums[c], &p.weights[c][voter])
	}
}

// isCritical reports whether a set, given by its sums, misses a goal without one of its members.
func (p *players) isCritical(aim goal, sums []big.Int, member int) bool {
	p.remove(sums, member)
	defer p.add(sums, member)
	return !aim.isMet(sums)
}

// isMinimal reports whether a set that meets a goal needs each of the given members.
func (p *players) isMinimal(aim goal, sums []big.Int, members []int) bool {
	for _, member := range slices.Backward(members) {
		if !p.isCritical(aim, sums, member) {
			return false
		}
	}
	return true
}
