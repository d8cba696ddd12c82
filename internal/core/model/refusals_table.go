package model

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/liquidpower/liquidpower/game"
)

// PairedSums serves a rule on one column of small weights where few voters are in pairs. A set wins if its
// members who are in no pair, and the best of the others, reach the Quota together.
type PairedSums struct {
	Weights      []int64
	Quota        int
	Paired, Free []int
	// Best gives, for each set of places in Paired, the weight of its heaviest part without a pair, but at most
	// the Quota. The table is made at the first call, and must not be changed.
	Best func() []int32
}

// mostPaired keeps the table over their sets to 1 GiB.
const mostPaired = 28

func newPairedSums(a *Apart) *PairedSums {
	column, rivals := a.Rule.Columns[0], rivalsIn(a.Pairs)
	if !a.Rule.OnOneColumn() || column.UnitTotal > math.MaxInt32 || len(rivals) > mostPaired {
		return nil
	}
	s := &PairedSums{Weights: column.Units, Quota: int(a.Rule.Threshold(column.Total).Int64()), Paired: slices.Sorted(maps.Keys(rivals))}
	if s.Quota == 0 {
		return nil // any yes voter will do, even one who weighs nothing
	}
	for voter := range s.Weights {
		if rivals[voter] == nil {
			s.Free = append(s.Free, voter)
		}
	}
	s.Best = sync.OnceValue(func() []int32 { return s.findBest(a.Pairs) })
	return s
}

// findBest lets the last member of each set either stay out, or join and keep their rivals out.
func (s *PairedSums) findBest(pairs [][2]int) []int32 {
	earlierRivals := make([]int, len(s.Paired))
	for _, pair := range pairs {
		earlierRivals[slices.Index(s.Paired, pair[1])] |= 1 << slices.Index(s.Paired, pair[0])
	}
	best := make([]int32, 1<<len(s.Paired))
	for place, voter := range s.Paired {
		for earlier := range 1 << place {
			joined := best[earlier&^earlierRivals[place]] + int32(s.Weights[voter])
			best[1<<place|earlier] = max(best[earlier], min(joined, int32(s.Quota)))
		}
	}
	return best
}

func (s *PairedSums) accepts(votes []game.Vote) bool {
	set, sum := 0, 0
	for place, voter := range s.Paired {
		if votes[voter] == game.Yes {
			set |= 1 << place
		}
	}
	for _, voter := range s.Free {
		if votes[voter] == game.Yes {
			sum += int(s.Weights[voter])
		}
	}
	return sum+int(s.Best()[set]) >= s.Quota
}
