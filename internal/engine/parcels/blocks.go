package parcels

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// blocks serves games in which all followers always follow, and everyone else tosses a fair coin. All
// weight is then cast, so the rule is one quota. The delegates play a plain weighted game on their blocks.
// A follower plays in the same game as one more voter, with their parcels taken out of the blocks.
// These games have no followers, and so suit the engines that take weights of any size.
type blocks struct {
	solver
	quota rule.Rule
	// heads lists the voters whose block has weight. The others who follow nobody are dummies.
	heads     []int
	weights   []decimal.Number // of the heads' blocks
	followers []int
}

func newBlocks(s solver) (*blocks, bool) {
	g := s.g
	if g.Traits()&^(model.SplitFollowers|model.Delegation) != 0 {
		return nil, false
	}
	column := g.Rule.Columns[0]
	// With a quota of 0, a voter without weight would be no dummy.
	least := g.Rule.Threshold(column.Total)
	quota, err := rule.Parse("yes >= " + least.String())
	if err != nil || least.Sign() == 0 {
		return nil, false
	}
	b, carried := &blocks{solver: s, quota: quota}, make([]decimal.Number, g.Size)
	for voter, chance := range g.Delegate {
		if chance == 0 {
			carried[voter] = carried[voter].Add(exactWeight(column, voter))
			continue
		}
		b.followers = append(b.followers, voter)
		b.eachParcel(voter, func(delegate int, amount decimal.Number) { carried[delegate] = carried[delegate].Add(amount) })
	}
	for voter, weight := range carried {
		if !weight.IsZero() {
			b.heads, b.weights = append(b.heads, voter), append(b.weights, weight)
		}
	}
	return b, true
}

func exactWeight(column *rule.Column, at int) decimal.Number {
	return decimal.FromDigits(column.Exact(new(big.Int), at), 0)
}

// eachParcel visits a follower's parcels that have weight.
func (b *blocks) eachParcel(follower int, visit func(delegate int, amount decimal.Number)) {
	column, first := b.g.Rule.Columns[0], follower
	if b.g.IsSplit(follower) {
		column, first = column.Parts, int(b.g.Parcels.Start[follower])
	}
	for position, delegate := range b.g.Graph.Neighbours(follower) {
		if amount := exactWeight(column, first+position); !amount.IsZero() {
			visit(int(delegate), amount)
		}
	}
}

// game returns the game of the heads and, as the last voter, one follower, unless that is nobody.
func (b *blocks) game(follower int) (*model.Game, error) {
	voters, weights := b.heads, slices.Clone(b.weights)
	if follower != nobody {
		b.eachParcel(follower, func(delegate int, amount decimal.Number) {
			at, _ := slices.BinarySearch(b.heads, delegate)
			weights[at] = weights[at].Sub(amount)
		})
		voters, weights = append(slices.Clip(voters), follower), append(weights, exactWeight(b.g.Rule.Columns[0], follower))
	}
	bound, err := b.quota.Bind(rule.ElectorateOf(weights, nil))
	never, half := make([]float64, len(voters)), slices.Repeat([]float64{0.5}, len(voters))
	return &model.Game{
		Size: len(voters), Graph: graph.NewEmpty(len(voters)), Delegate: never, Abstain: never, Yes: half, No: half, Rule: bound,
		ID: func(voter int) string { return b.g.ID(voters[voter]) },
	}, err
}

func (b *blocks) games() float64 { return float64(1 + len(b.followers)) }

// cost prices the game of a split follower too, since parcels often have more digits than their sums.
func (b *blocks) cost() (model.Cost, bool) {
	split := b.followers[slices.IndexFunc(b.followers, b.g.IsSplit)]
	cost, ok := b.price(b.games(), len(b.heads)+1,
		func() (*model.Game, error) { return b.game(nobody) }, func() (*model.Game, error) { return b.game(split) })
	cost.Seconds += secondsPerVoter * float64(b.g.Size)
	return cost, ok
}

func (b *blocks) run(ctx context.Context, priced model.Cost) (*model.Answer, error) {
	sum := &model.Answer{Values: make([]model.Estimate, b.g.Size)}
	solve := func(follower, threads int) (*model.Answer, error) {
		return b.solve(ctx, priced, b.games(), threads, func() (*model.Game, error) { return b.game(follower) })
	}
	among, err := solve(nobody, b.request.Threads)
	if err != nil {
		return nil, err
	}
	sum.Accept = among.Accept
	for at, voter := range b.heads {
		sum.Values[voter] = among.Values[at]
	}
	// Each thread holds a game of its own, and together they stay within this.
	const sharedBytes = 768 << 20
	var done atomic.Int64
	threads := max(min(b.request.Threads, int(sharedBytes/(priced.Bytes+1))), 1)
	err = parallel.For(ctx, threads, len(b.followers), func(_, item int) error {
		with, err := solve(b.followers[item], 1)
		if err != nil {
			return err
		}
		sum.Values[b.followers[item]] = with.Values[len(b.heads)]
		b.request.Progress(float64(1+done.Add(1)) / b.games())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return sum, nil
}
