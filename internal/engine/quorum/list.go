package quorum

import (
	"context"
	"math"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// mostListed bounds the elections times the voters, at a few seconds if every block is always critical.
	mostListed = 1 << 28
	// leastListed is the least chance of an election that leaves a float64 its digits.
	leastListed = 1e-280
)

// A list visits every election of a game with few blocks. It decides ties on the exact weights.
type list struct {
	g      *model.Game
	chains *chain.Chains
	// roots has the direct voters, and followers everybody in each one's block. Those in no block come last.
	roots     []int
	followers [][]int
	// units and exact have what each voter carries in each column.
	units [][]int64
	exact [][]*big.Int

	// choice has that of each direct voter.
	choice []int
	// moved is room for the sums with one voter moved.
	sums, moved tally
	// critical has each voter's power by their block's choice.
	critical       [][choices]float64
	accept, reject float64
}

// isListable reports whether the elections are few enough, and likely enough.
func isListable(g *model.Game) bool {
	work, least := float64(g.Size+listedOverhead), 1.0
	if g.Parcels != nil {
		work += 2 * float64(len(g.Parcels.Delegate))
	}
	for voter := 0; voter < g.Size && work <= mostListed; voter++ {
		if g.Delegate[voter] > 0 {
			continue
		}
		options, rarest := 0.0, 1.0
		for _, p := range chancesOf(g, voter) {
			if p > 0 {
				options, rarest = options+1, min(rarest, p)
			}
		}
		work, least = work*options, least*rarest
	}
	return work <= mostListed && least >= leastListed
}

func listOf(g *model.Game) *list {
	// A split follower is in no one block, like the voter of a cycle.
	l := &list{g: g, chains: chain.Follow(g.Size, func(voter int) int32 {
		if g.Delegate[voter] == 0 {
			return chain.Nobody
		} else if g.IsSplit(voter) {
			return int32(voter)
		}
		return g.Graph.Neighbours(voter)[0]
	})}
	position := map[int32]int{}
	for voter, root := range l.chains.Root {
		if int(root) == voter {
			position[root], l.roots = len(l.roots), append(l.roots, voter)
		}
	}
	position[chain.Nobody] = len(l.roots)
	l.followers = make([][]int, len(l.roots)+1)
	for voter, root := range l.chains.Root {
		l.followers[position[root]] = append(l.followers[position[root]], voter)
	}
	for _, column := range g.Rule.Columns {
		l.units = append(l.units, chain.Sums(l.chains, column.Units))
		l.exact = append(l.exact, chain.Carried(l.chains, func(voter int) *big.Int { return column.Exact(new(big.Int), voter) },
			func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }))
	}
	for voter := range g.Size {
		for first, end := l.parcelsOf(voter); first < end; first++ {
			delegate, parts := g.Parcels.Delegate[first], g.Rule.Columns[0].Parts
			l.units[0][delegate] += parts.Units[first]
			l.exact[0][delegate] = new(big.Int).Add(l.exact[0][delegate], parts.Exact(new(big.Int), first))
		}
	}
	for choice := range l.sums {
		l.sums[choice], l.moved[choice] = make([]int64, len(l.units)), make([]int64, len(l.units))
	}
	l.choice, l.critical = make([]int, g.Size), make([][choices]float64, g.Size)
	return l
}

// parcelsOf returns the numbers of the parcels that a voter has left with delegates.
func (l *list) parcelsOf(voter int) (first, end int) {
	if !l.g.IsSplit(voter) || l.g.Delegate[voter] == 0 {
		return 0, 0
	}
	return int(l.g.Parcels.Start[voter]), int(l.g.Parcels.Start[voter+1])
}

// listedOverhead counts as so many more voters, since a direct voter takes more work than a follower.
const listedOverhead = 128

func (l *list) answer(ctx context.Context, request model.Request) (*model.Answer, error) {
	if err := l.visit(ctx, 0, 1); err != nil {
		return nil, err
	}
	estimate := func(value float64) model.Estimate {
		const rounding = 1e-9 // of a sum of millions of chances
		return model.Estimate{Value: wide.Of(math.Min(value, 1)), Low: wide.Of(value * (1 - rounding)), High: wide.Of(min(value*(1+rounding), 1))}
	}
	answer := &model.Answer{Accept: estimate(l.accept), Reject: estimate(l.reject)}
	for _, by := range l.critical {
		answer.Values = append(answer.Values, estimate(by[abstains]+by[yes]+by[no]))
		if request.Sides {
			answer.Positive, answer.Negative = append(answer.Positive, estimate(by[yes])), append(answer.Negative, estimate(by[no]))
		}
	}
	request.Progress(1)
	return answer, nil
}

// visit tries the choices of the blocks from the given one on.
func (l *list) visit(ctx context.Context, block int, chance float64) error {
	if block == len(l.roots) {
		l.count(chance)
		return ctx.Err()
	}
	root := l.roots[block]
	for choice, p := range chancesOf(l.g, root) {
		if p == 0 {
			continue
		}
		l.choice[root] = choice
		l.sums.move(l.units, root, abstains, choice)
		if err := l.visit(ctx, block+1, chance*p); err != nil {
			return err
		}
		l.sums.move(l.units, root, choice, abstains)
	}
	return nil
}

// A tally has the units at each choice in each column. Those at abstention are never read.
type tally [choices][]int64

func (t *tally) move(carried [][]int64, voter, from, to int) {
	for column, units := range carried {
		t[from][column] -= units[voter]
		t[to][column] += units[voter]
	}
}

// count adds one election.
func (l *list) count(chance float64) {
	accepted := l.accepts(nobody, abstains, abstains)
	if accepted {
		l.accept += chance
	} else {
		l.reject += chance
	}
	for block, voters := range l.followers {
		choice := abstains
		if block < len(l.roots) {
			choice = l.choice[l.roots[block]]
		}
		isCritical := func(voter int) bool {
			return (choice == yes && accepted || choice != yes && l.accepts(voter, choice, yes)) &&
				(choice == no && !accepted || choice != no && !l.accepts(voter, choice, no))
		}
		// A part of a block that votes is critical only if the whole is. One that abstains could also meet a quorum.
		if choice != abstains && !isCritical(l.roots[block]) {
			continue
		}
		for _, voter := range voters {
			if isCritical(voter) {
				l.critical[voter][choice] += chance
			}
		}
	}
}

// nobody stands for no voter.
const nobody = -1

// accepts decides the election in which a voter takes back any parcels, and moves what they carry from one choice to another.
func (l *list) accepts(voter, from, to int) bool {
	first, end := 0, 0
	for choice := yes; choice <= no; choice++ {
		copy(l.moved[choice], l.sums[choice])
	}
	if voter != nobody {
		l.moved.move(l.units, voter, from, to)
		first, end = l.parcelsOf(voter)
	}
	parcels, parts := l.g.Parcels, l.g.Rule.Columns[0].Parts
	for parcel := first; parcel < end; parcel++ {
		l.moved[l.choice[parcels.Delegate[parcel]]][0] -= parts.Units[parcel]
	}
	if accepted, isSure := l.g.Rule.Decide(l.moved[yes], l.moved[no]); isSure {
		return accepted
	}
	var sums [choices][]*big.Int
	for column, exact := range l.exact {
		for choice := range sums {
			sums[choice] = append(sums[choice], new(big.Int))
		}
		for _, root := range l.roots {
			sum := sums[l.choice[root]][column]
			sum.Add(sum, exact[root])
		}
		if voter != nobody {
			sums[from][column].Sub(sums[from][column], exact[voter])
			sums[to][column].Add(sums[to][column], exact[voter])
		}
	}
	for parcel := first; parcel < end; parcel++ {
		sum := sums[l.choice[parcels.Delegate[parcel]]][0]
		sum.Sub(sum, parts.Exact(new(big.Int), parcel))
	}
	return l.g.Rule.Accepts(sums[yes], sums[no])
}
