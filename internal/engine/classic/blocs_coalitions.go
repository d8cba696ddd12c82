package classic

import (
	"context"
	"math"
	"math/bits"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// blocCoalitions finds the indices of blocs under any rule. For each bloc it takes every union of other blocs
// that loses alone and wins with that bloc, and then every set of the bloc's own members.
var blocCoalitions = model.Engine{
	Name:  "bloc_coalitions",
	Scope: model.BlocScope(anyRule),
	Cost: func(g *model.Game, _ model.Request) (model.Cost, bool) {
		if g.Size > maxCoalitionVoters {
			return model.Cost{}, false
		}
		// A set holds half of the members on average, and each is tried without.
		blocs, decisions := g.Blocs(), 0.0
		for _, members := range blocs {
			decisions += math.Ldexp(1+float64(len(members))/2, len(blocs)-1+len(members)) / 2
		}
		return model.Cost{Seconds: 1e-5 + decisions*secondsToDecide(g)}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		masks := make([]uint32, len(g.Blocs()))
		for voter, bloc := range g.Bloc {
			masks[bloc] |= 1 << voter
		}
		othersByOrder, ownByOrder := request.Task.ByOrder()
		worth := map[bool]func(voters, size int) float64{false: banzhafShare, true: shapleyShare}
		values, m := make([]float64, g.Size), newMeter(ctx, request, math.Ldexp(float64(len(masks)), len(masks)-1))
		err := parallel.For(ctx, request.Threads, len(masks), func(_, bloc int) error {
			for others, counts := range swingsWithin(bloc, masks, newDecider(g), m) {
				for voter, bySize := range counts[:g.Size] {
					for size, count := range bySize {
						if count > 0 {
							values[voter] += float64(count) * worth[othersByOrder](len(masks), others+1) * worth[ownByOrder](bits.OnesCount32(masks[bloc]), size)
						}
					}
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		return answerOf(request.Task, values), nil
	},
}

// swingsWithin counts the sets in which each member of a bloc is critical, by the number of other blocs and of own members in them.
func swingsWithin(bloc int, masks []uint32, wins func(yes uint32) bool, m *meter) []tally {
	counts, own := make([]tally, len(masks)), masks[bloc]
	// A look at the context costs more than a decision, so only the larger branches take one.
	const fewBlocs, manyMembers = 8, 1<<12 - 1
	var extend func(next, joined int, others uint32)
	extend = func(next, joined int, others uint32) {
		switch {
		case len(masks)-next > fewBlocs && m.cancelled():
		case next == bloc:
			extend(next+1, joined, others)
		case next < len(masks):
			extend(next+1, joined, others)
			extend(next+1, joined+1, others|masks[next])
		case wins(others|own) && !wins(others):
			for members, tried := own, 1; members != 0 && (tried&manyMembers != 0 || !m.cancelled()); members, tried = (members-1)&own, tried+1 {
				if !wins(others | members) {
					continue
				}
				for rest := members; rest != 0; rest &= rest - 1 {
					if voter := bits.TrailingZeros32(rest); !wins(others | members&^(1<<voter)) {
						counts[joined][voter][bits.OnesCount32(members)]++
					}
				}
			}
		}
	}
	extend(0, 0, 0)
	m.spend(1 << (len(masks) - 1))
	return counts
}
