package sample

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// blocCounting samples an index of blocs. Each sample draws which other blocs and which own members have joined,
// for all voters at once, so a voter's count of swings is binomial. Its section holds those counts.
type blocCounting struct {
	g      *model.Game
	task   model.Task
	design Design
}

func (c *blocCounting) newSection() section { return section{counts: make([]int64, c.g.Size)} }

func (c *blocCounting) answer(s section, at progress) *model.Answer {
	values := at.chances(s.counts)
	return &model.Answer{Values: values, Warnings: c.design.warnOfZeros(c.g, values)}
}

func (c *blocCounting) newWorker([]worker) worker {
	return &blocCounter{blocCounting: c, random: forest.NewRandom(), ballots: newBallots(c.g), counts: make([]int64, c.g.Size), blocs: c.g.Blocs()}
}

type blocCounter struct {
	*blocCounting
	random  *forest.Random
	ballots *ballots
	counts  []int64
	blocs   [][]int
	// Orders are drawn in these copies, so that a block does not depend on the one before.
	blocOrder, memberOrder [][]int
}

func (w *blocCounter) run(ctx context.Context, block, samples int64) error {
	clear(w.counts)
	if w.ballots.passes() { // A function may pass a proposal without any yes, and then nobody is ever critical.
		return ctx.Err()
	}
	w.random.Restart(w.design.Seed, uint64(w.task), block)
	othersByOrder, ownByOrder := w.task.ByOrder()
	count := func(voter []int) { w.counts[voter[0]]++ }
	within := func(bloc []int) {
		if len(bloc) == 1 {
			count(bloc)
			return
		}
		w.memberOrder = slices.AppendSeq(w.memberOrder[:0], slices.Chunk(bloc, 1))
		w.eachSwing(w.memberOrder, ownByOrder, count)
	}
	for range samples {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.blocOrder = append(w.blocOrder[:0], w.blocs...)
		w.eachSwing(w.blocOrder, othersByOrder, within)
	}
	return nil
}

// eachSwing lets groups join at random, and visits each that turns a loss into a win, with the others' ballots as they then are.
// The groups are at no before and after, as is the one that is visited, and the proposal must fail without them.
func (w *blocCounter) eachSwing(groups [][]int, byOrder bool, visit func(group []int)) {
	b, joined := w.ballots, groups
	if byOrder {
		for at := range groups {
			next := at + w.random.IntN(len(groups)-at)
			groups[at], groups[next] = groups[next], groups[at]
			if b.passesWith(groups[at], game.Yes) {
				b.cast(groups[at], game.No)
				visit(groups[at])
				joined = groups[:at]
				break
			}
		}
	} else {
		for _, group := range groups {
			b.cast(group, [...]game.Vote{game.No, game.Yes}[w.random.Uint64()&1])
		}
		passes := b.passes()
		for _, group := range groups {
			// Only a yes can be needed where the proposal passes, and only a no where it fails.
			if own := b.votes[group[0]]; passes == (own == game.Yes) {
				if passes && !b.passesWith(group, game.No) || !passes && b.passesWith(group, game.Yes) {
					b.cast(group, game.No)
					visit(group)
				}
				b.cast(group, own)
			}
		}
	}
	for _, group := range joined {
		b.cast(group, game.No)
	}
}

func (w *blocCounter) addTo(s section) {
	for voter, count := range w.counts {
		s.counts[voter] += count
	}
}

// ballots is an election of direct yes and no votes that changes a few at a time.
type ballots struct {
	g       *model.Game
	votes   []game.Vote
	yes, no []int64 // in units, by column
}

func newBallots(g *model.Game) *ballots {
	b := &ballots{g: g, votes: slices.Repeat([]game.Vote{game.No}, g.Size)}
	if g.Rule != nil {
		// A spare capacity of 128 bytes keeps the sums of two threads off one cache line.
		b.yes, b.no = make([]int64, len(g.Rule.Columns), len(g.Rule.Columns)+16), make([]int64, 0, len(g.Rule.Columns)+16)
		for _, column := range g.Rule.Columns {
			b.no = append(b.no, column.UnitTotal)
		}
	}
	return b
}

// cast takes voters who all have the same vote.
func (b *ballots) cast(voters []int, vote game.Vote) {
	if b.votes[voters[0]] == vote {
		return
	}
	from, to := b.no, b.yes
	if vote == game.No {
		from, to = to, from
	}
	for _, voter := range voters {
		b.votes[voter] = vote
		for column := range to {
			weight := b.g.Rule.Columns[column].Units[voter]
			from[column], to[column] = from[column]-weight, to[column]+weight
		}
	}
}

func (b *ballots) passesWith(voters []int, vote game.Vote) bool {
	b.cast(voters, vote)
	return b.passes()
}

func (b *ballots) passes() bool {
	if b.g.Rule == nil {
		return b.g.Accept(b.votes)
	}
	if accepted, sure := b.g.Rule.Decide(b.yes, b.no); sure {
		return accepted
	}
	return b.g.Rule.AcceptsAgainstRest(func(voter int) bool { return b.votes[voter] == game.Yes })
}
