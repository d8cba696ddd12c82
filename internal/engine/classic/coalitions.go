package classic

import (
	"context"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// maxCoalitionVoters lets a coalition be a uint32, and keeps the table of bits to 512 MiB.
	maxCoalitionVoters = 32
	// A word holds the outcomes of 64 coalitions, its lanes, which differ in the first 6 voters.
	wordVoters = 6
	// pageWords makes an item of work last about a millisecond.
	pageWords = 1 << 10
)

// swingSum defines an index as a sum over the coalitions in which the voter is critical.
type swingSum struct {
	// traits are those of the games for which the sum is the index.
	traits model.Traits
	// followsChains lets a member vote yes only if their whole chain of delegates is in the coalition.
	followsChains bool
	// minimalOnly leaves out the coalitions in which some member is not critical.
	minimalOnly bool
	// byCritical takes the number of critical members as a coalition's size.
	byCritical bool
	// allMembers credits every member of a winning coalition, critical or not.
	allMembers bool
	// smallestOnly leaves out the coalitions that are larger than some other that wins.
	smallestOnly bool
	// withoutShifts leaves out those that still win when a strictly weaker outsider replaces a member.
	withoutShifts bool
	// worth is the term for a coalition of the size.
	worth func(voters, size int) float64
}

var swingSums = map[model.Task]swingSum{
	model.Power:        {traits: anyRule, worth: banzhafShare},
	model.Shapley:      {traits: anyRule, worth: shapleyShare},
	model.Delegative:   {traits: anyRule | anyBehaviour, followsChains: true, worth: banzhafShare},
	model.DeeganPackel: {traits: anyRule, minimalOnly: true, worth: equalShare},
	model.Johnston:     {traits: anyRule, byCritical: true, worth: equalShare},
	model.PublicGood:   {traits: anyRule, minimalOnly: true, worth: banzhafShare},
	model.PublicHelpXi: {traits: anyRule, allMembers: true, worth: squaredShare},
	model.Felsenthal:   {traits: anyRule, minimalOnly: true, smallestOnly: true, worth: banzhafShare},
	model.Shift:        {traits: plainGame, minimalOnly: true, withoutShifts: true, worth: banzhafShare},
}

// banzhafShare is the chance that the other voters form a given coalition.
func banzhafShare(voters, _ int) float64 { return math.Ldexp(1, 1-voters) }

func equalShare(_, size int) float64 { return 1 / float64(size) }

func squaredShare(_, size int) float64 { return 1 / float64(size*size) }

func scopeOfSwingSums() model.Scope {
	scope := model.Scope{}
	for task, sum := range swingSums {
		scope[task] = sum.traits
	}
	return scope
}

// coalitions decides every coalition, and counts those in which each voter is critical. It evaluates
// the definitions in the package comment term by term, so it serves any weights and any rule, for few voters.
var coalitions = model.Engine{
	Name:  "coalitions",
	Scope: scopeOfSwingSums(),
	Cost: func(g *model.Game, _ model.Request) (model.Cost, bool) {
		if g.Size > maxCoalitionVoters {
			return model.Cost{}, false
		}
		return model.Cost{Seconds: 1e-5 + math.Ldexp(secondsToDecide(g), g.Size), Bytes: math.Ldexp(1, g.Size-3)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		c := winningSets{Game: g, Request: request, swingSum: swingSums[request.Task], wins: make([]uint64, max(1<<g.Size/64, 1))}
		// Each coalition is visited twice: to decide it, and to count it.
		c.meter = newMeter(ctx, request, 2*64*float64(len(c.wins)))
		if err := c.decideAll(); err != nil {
			return nil, err
		}
		if c.withoutShifts {
			// In a weighted game, the weaker of two voters is the one with less power.
			all := c
			all.Task, all.swingSum = model.Power, swingSums[model.Power]
			power, err := all.countAll()
			if err != nil {
				return nil, err
			}
			c.power = power.Values
		}
		return c.countAll()
	},
}

// winningSets holds one bit for each coalition, set if it wins.
type winningSets struct {
	*model.Game
	model.Request
	swingSum
	*meter
	wins []uint64
	// power is set for the shift index.
	power []model.Estimate
}

func (c *winningSets) eachWord(visit func(worker, word int)) error {
	return parallel.For(c.ctx, c.Threads, (len(c.wins)+pageWords-1)/pageWords, func(worker, page int) error {
		for word := page * pageWords; word < min((page+1)*pageWords, len(c.wins)) && !c.cancelled(); word++ {
			c.spend(64)
			visit(worker, word)
		}
		return c.ctx.Err()
	})
}

func (c *winningSets) decideAll() error {
	voting := func(members uint32) uint32 { return members }
	if c.followsChains {
		voting = chainsWithin(c.Game)
	}
	deciders := make([]func(yes uint32) bool, c.Threads)
	return c.eachWord(func(worker, word int) {
		if deciders[worker] == nil {
			deciders[worker] = newDecider(c.Game)
		}
		var wins uint64
		for lane := range min(64, 1<<c.Size) {
			if deciders[worker](voting(uint32(word<<wordVoters | lane))) {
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
func (c *winningSets) criticalLanes(word int, critical []uint64) (minimal uint64) {
	minimal = c.wins[word]
	for voter := range critical {
		var holding, winsWithout uint64
		if voter < wordVoters {
			holding, winsWithout = lanesHolding[voter], c.wins[word]<<(1<<voter)
		} else if bit := 1 << (voter - wordVoters); word&bit != 0 {
			holding, winsWithout = math.MaxUint64, c.wins[word^bit]
		}
		if c.allMembers {
			winsWithout = 0
		}
		critical[voter] = c.wins[word] & holding &^ winsWithout
		minimal &^= holding & winsWithout
	}
	return minimal
}

// tally counts each voter's coalitions by their size, or for Johnston by their critical members.
type tally [maxCoalitionVoters][maxCoalitionVoters + 1]int64

func (c *winningSets) count(word int, counts *tally) {
	var lanes [maxCoalitionVoters]uint64
	critical, counted := lanes[:c.Size], uint64(math.MaxUint64)
	minimal := c.criticalLanes(word, critical)
	if c.minimalOnly {
		counted = minimal
	}
	for rest := counted; c.withoutShifts && rest != 0; rest &= rest - 1 {
		if lane := bits.TrailingZeros64(rest); c.hasShift(word<<wordVoters | lane) {
			counted &^= 1 << lane
		}
	}
	var sharers [64]uint8
	for voter := 0; c.byCritical && voter < c.Size; voter++ {
		for rest := critical[voter]; rest != 0; rest &= rest - 1 {
			sharers[bits.TrailingZeros64(rest)]++
		}
	}
	for voter := range critical {
		for rest := critical[voter] & counted; rest != 0; rest &= rest - 1 {
			if lane := bits.TrailingZeros64(rest); c.byCritical {
				counts[voter][sharers[lane]]++
			} else {
				counts[voter][bits.OnesCount(uint(word<<wordVoters|lane))]++
			}
		}
	}
}

// hasShift reports whether a coalition still wins when some strictly weaker outsider replaces a member.
func (c *winningSets) hasShift(coalition int) bool {
	for members := uint(coalition); members != 0; members &= members - 1 {
		for outsiders := uint(1<<c.Size - 1 - coalition); outsiders != 0; outsiders &= outsiders - 1 {
			member, outsider := bits.TrailingZeros(members), bits.TrailingZeros(outsiders)
			shifted := coalition ^ 1<<member ^ 1<<outsider
			if c.wins[shifted>>wordVoters]>>(shifted%64)&1 == 1 && c.power[outsider].Value.Less(c.power[member].Value) {
				return true
			}
		}
	}
	return false
}

func (c *winningSets) countAll() (*model.Answer, error) {
	tallies := make([]tally, c.Threads)
	if err := c.eachWord(func(worker, word int) { c.count(word, &tallies[worker]) }); err != nil {
		return nil, err
	}
	values := make([]float64, c.Size)
	for size := 1; size <= c.Size && !(c.smallestOnly && floats.Sum(values) > 0); size++ {
		for voter := range values {
			var count int64
			for worker := range tallies {
				count += tallies[worker][voter][size]
			}
			values[voter] += float64(count) * c.worth(c.Size, size)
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
