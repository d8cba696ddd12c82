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
	// roots has the direct voters, and followers everybody in each one's block. The voters of cycles come last.
	roots     []int
	followers [][]int
	// units and exact have what each voter carries in each column.
	units [][]int64
	exact [][]*big.Int

	choice []int
	// sums has the units at each choice in each column.
	sums [choices][]int64
	// critical has each voter's power by their block's choice.
	critical       [][choices]float64
	accept, reject float64
}

// listOf returns nil if the elections are too many, or too unlikely.
func listOf(g *model.Game) *list {
	l := &list{g: g, chains: g.Chains()}
	elections, least, position := 1.0, 1.0, map[int32]int{}
	for voter, root := range l.chains.Root {
		if int(root) != voter {
			continue
		}
		options, rarest := 0.0, 1.0
		for _, p := range chancesOf(g, voter) {
			if p > 0 {
				options, rarest = options+1, min(rarest, p)
			}
		}
		if elections, least = elections*options, least*rarest; elections*float64(g.Size+listedOverhead) > mostListed || least < leastListed {
			return nil
		}
		position[root], l.roots = len(l.roots), append(l.roots, voter)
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
	for choice := range l.sums {
		l.sums[choice] = make([]int64, len(l.units))
	}
	l.choice, l.critical = make([]int, len(l.followers)), make([][choices]float64, g.Size)
	return l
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
		l.choice[block] = choice
		l.move(root, abstains, choice)
		if err := l.visit(ctx, block+1, chance*p); err != nil {
			return err
		}
		l.move(root, choice, abstains)
	}
	return nil
}

func (l *list) move(voter, from, to int) {
	for column, units := range l.units {
		l.sums[from][column] -= units[voter]
		l.sums[to][column] += units[voter]
	}
}

// count adds one election.
func (l *list) count(chance float64) {
	accepted := l.accepts(0, abstains, abstains)
	if accepted {
		l.accept += chance
	} else {
		l.reject += chance
	}
	for block, voters := range l.followers {
		choice := l.choice[block]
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

// accepts decides the election with what a voter carries moved from one choice to another.
func (l *list) accepts(voter, from, to int) bool {
	l.move(voter, from, to)
	accepted, isSure := l.g.Rule.Decide(l.sums[yes], l.sums[no])
	if l.move(voter, to, from); isSure {
		return accepted
	}
	var sums [choices][]*big.Int
	for column, exact := range l.exact {
		for choice := range sums {
			sums[choice] = append(sums[choice], new(big.Int))
		}
		for block, root := range l.roots {
			sum := sums[l.choice[block]][column]
			sum.Add(sum, exact[root])
		}
		sums[from][column].Sub(sums[from][column], exact[voter])
		sums[to][column].Add(sums[to][column], exact[voter])
	}
	return l.g.Rule.Accepts(sums[yes], sums[no])
}
