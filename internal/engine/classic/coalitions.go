package classic

import (
	"context"
	"math"
	"math/bits"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	maxCoalitionVoters = 32
	// A word holds the verdicts on 64 coalitions, which differ in the first 6 voters.
	wordVoters = 6
	pageWords  = 1 << 10
)

// coalitions decides every coalition, and counts those in which each voter is critical. It serves
// any weights, any rule and every index, for few voters.
var coalitions = model.Engine{
	Name:  "coalitions",
	Scope: model.Scope{model.Power: model.SeveralColumns | model.FunctionRule, model.Shapley: model.SeveralColumns | model.FunctionRule, model.DeeganPackel: model.SeveralColumns | model.FunctionRule, model.Johnston: model.SeveralColumns | model.FunctionRule, model.PublicGood: model.SeveralColumns | model.FunctionRule, model.Delegative: model.Delegation | model.RandomDelegation | model.Abstention | model.MustDelegate | model.SeveralColumns | model.FunctionRule},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		if g.Size > maxCoalitionVoters || request.Task != model.Delegative && !isYesOrNo(g) {
			return model.Cost{}, false
		}
		each := 5e-9 * float64(g.Size)
		if g.Rule != nil {
			each = 12e-9 + 5e-9*float64(len(g.Rule.Columns)+len(g.Rule.Tests))
		}
		return model.Cost{Seconds: 1e-5 + math.Ldexp(each, g.Size), Bytes: math.Ldexp(1, g.Size-3)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		c := census{Game: g, Request: request, wins: make([]uint64, max(1<<g.Size/64, 1))}
		c.meter = newMeter(ctx, request, 2*64*float64(len(c.wins)))
		if err := c.decideAll(); err != nil {
			return nil, err
		}
		return c.countAll()
	},
}

// census holds one bit for each coalition, set if it wins.
type census struct {
	*model.Game
	model.Request
	*meter
	wins []uint64
}

func (c *census) eachWord(visit func(worker, word int)) error {
	return parallel.For(c.ctx, c.Threads, (len(c.wins)+pageWords-1)/pageWords, func(worker, page int) error {
		for word := page * pageWords; word < min((page+1)*pageWords, len(c.wins)) && c.spend(64); word++ {
			visit(worker, word)
		}
		return c.ctx.Err()
	})
}

func (c *census) decideAll() error {
	voting := func(members uint32) uint32 { return members }
	if c.Task == model.Delegative {
		voting = chainsWithin(c.Game)
	}
	judges := make([]func(yes uint32) bool, c.Threads)
	return c.eachWord(func(worker, word int) {
		if judges[worker] == nil {
			judges[worker] = newJudge(c.Game)
		}
		var wins uint64
		for lane := range min(64, 1<<c.Size) {
			if judges[worker](voting(uint32(word<<wordVoters | lane))) {
				wins |= 1 << lane
			}
		}
		c.wins[word] = wins
	})
}

// lanesHolding marks the coalitions of a word that hold each of the first voters.
var lanesHolding = [wordVoters]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// criticalLanes marks the coalitions of a word in which each voter is critical, and returns those
// that are minimal winning.
func (c *census) criticalLanes(word int, critical []uint64) (minimal uint64) {
	minimal = c.wins[word]
	for voter := range critical {
		var holding, winsWithout uint64
		if voter < wordVoters {
			holding, winsWithout = lanesHolding[voter], c.wins[word]<<(1<<voter)
		} else if bit := 1 << (voter - wordVoters); word&bit != 0 {
			holding, winsWithout = math.MaxUint64, c.wins[word^bit]
		}
		critical[voter] = c.wins[word] & holding &^ winsWithout
		minimal &^= holding & winsWithout
	}
	return minimal
}

// tally counts each voter's coalitions by their size, or for Johnston by their critical members.
type tally [maxCoalitionVoters][maxCoalitionVoters + 1]int64

func (c *census) count(word int, counts *tally) {
	var lanes [maxCoalitionVoters]uint64
	critical, counted := lanes[:c.Size], uint64(math.MaxUint64)
	if minimal := c.criticalLanes(word, critical); c.Task == model.DeeganPackel || c.Task == model.PublicGood {
		counted = minimal
	}
	var sharers [64]uint8
	for voter := 0; c.Task == model.Johnston && voter < c.Size; voter++ {
		for rest := critical[voter]; rest != 0; rest &= rest - 1 {
			sharers[bits.TrailingZeros64(rest)]++
		}
	}
	for voter := range critical {
		for rest := critical[voter] & counted; rest != 0; rest &= rest - 1 {
			if lane := bits.TrailingZeros64(rest); c.Task == model.Johnston {
				counts[voter][sharers[lane]]++
			} else {
				counts[voter][bits.OnesCount(uint(word<<wordVoters|lane))]++
			}
		}
	}
}

func (c *census) countAll() (*model.Answer, error) {
	tallies := make([]tally, c.Threads)
	if err := c.eachWord(func(worker, word int) { c.count(word, &tallies[worker]) }); err != nil {
		return nil, err
	}
	values := make([]float64, c.Size)
	for voter := range values {
		for size := 1; size <= c.Size; size++ {
			var count int64
			for worker := range tallies {
				count += tallies[worker][voter][size]
			}
			values[voter] += float64(count) * c.worth(size)
		}
	}
	answer := answerOf(c.Task, values)
	if c.Task == model.Power {
		var winning int64
		for _, wins := range c.wins {
			winning += int64(bits.OnesCount64(wins))
		}
		addCountedSides(answer, c.Request, winning)
	}
	return answer, nil
}

// worth is what a voter gains from each coalition that is tallied under the size.
func (c *census) worth(size int) float64 {
	switch c.Task {
	case model.Shapley:
		return shapleyShare(c.Size, size)
	case model.DeeganPackel, model.Johnston:
		return 1 / float64(size)
	}
	return math.Ldexp(1, 1-c.Size)
}
