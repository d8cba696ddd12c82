package fourier

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/combin"
)

// ties allows for a single sum that lies right at the quota, at leans where the spectra are too short to show it.
//
// Over all leans, a given k of n other blocks vote yes with the chance k! (n-k)! / (n+1)!, which is far from
// even: the smallest coalitions that nearly pass are the likeliest, and so are the smallest that nearly block.
// The error model's allowance for the likeliest sum is no use here, as at a low lean it is the whole tail.
type ties struct {
	// blur is about the finest detail that a spectrum shows.
	blur int64
	// By side, below has the sums that fall short of the goal, and around those up to blur above it too.
	below, around [2][]nearMiss
}

// nearMiss is the coalition of one size that comes closest to a goal from below.
type nearMiss struct {
	gap int64
	// chance is that of its sum, and forMember that of its sum without one member.
	chance, forMember float64
}

// weightedLean is a node of the integral with its weight.
type weightedLean struct {
	lean
	weight float64
}

// newTies takes a sorted histogram of blocks that do not abstain, and the leans at which sums were blurred.
func newTies(h *histogram, least, roundoff int64, leans []weightedLean) ties {
	t := ties{blur: h.cast/int64(effortPerLean.terms) + roundoff + 1}
	for side, goal := range [...]int64{least, h.cast - least + 1} {
		chanceOf := func(size int64) (sum float64) {
			for _, at := range leans {
				within, without := at.yes, at.no
				if side == 1 {
					within, without = without, within
				}
				sum += at.weight * math.Pow(within, float64(size)) * math.Pow(without, float64(h.blocks-1-size))
			}
			return sum
		}
		t.below[side], t.around[side] = nearMisses(h, goal, roundoff, chanceOf), nearMisses(h, goal, t.blur, chanceOf)
	}
	return t
}

// allowance returns the error for a voter who truly carries width, and what their index may be above that.
// A sum beside their window is blurred into it. One within the window of a light voter may be missed altogether.
func (t *ties) allowance(width float64) (slack, above float64) {
	for side := range t.below {
		near := likeliestWithin(t.around[side], 0)
		if width >= float64(t.blur) {
			slack += max(near.chance, near.forMember)
		} else {
			slack += near.chance * width / float64(t.blur)
			above += likeliestWithin(t.below[side], int64(width)+1).chance
		}
	}
	return slack, above
}

func likeliestWithin(misses []nearMiss, gap int64) nearMiss {
	for _, miss := range misses {
		if miss.gap <= gap {
			return miss
		}
	}
	return nearMiss{}
}

// nearMisses goes by ascending size, for sums that are known to within a margin. Where the search is cut short,
// it takes that size for a tie.
func nearMisses(h *histogram, goal, margin int64, chanceOf func(size int64) float64) (misses []nearMiss) {
	// Of fewBlocks, half are the unlikeliest coalition. The steps take a millisecond.
	const largest, steps = fewBlocks / 2, 1 << 16
	search := missSearch{stepsLeft: steps}
	for size := int64(0); size <= min(largest, h.blocks-1) && search.stepsLeft > 0; size++ {
		search.gap, search.logWays = math.MaxInt64, 0
		search.extend(h.classes, size, goal+margin, 0)
		if search.stepsLeft <= 0 {
			search.gap = 0
		}
		ways := math.Exp(search.logWays)
		misses = append(misses, nearMiss{search.gap - 2*margin, ways * chanceOf(size), ways * chanceOf(max(size-1, 0))})
	}
	return misses
}

// missSearch finds a near miss by branch and bound.
type missSearch struct {
	stepsLeft int
	gap       int64
	// logWays is the logarithm of the number of coalitions that differ from the best only in equal blocks.
	logWays float64
}

// extend takes so many more blocks from ascending classes, the heaviest first, with a sum below room.
func (m *missSearch) extend(classes []class, blocks, room int64, logWays float64) {
	if blocks == 0 {
		if 0 < room && room < m.gap {
			m.gap, m.logWays = room, logWays
		}
		return
	}
	// The sums of a wider tier bring a return of G, which is the sieve's to find.
	const widestTier = 64
	fitting := sort.Search(len(classes), func(i int) bool { return classes[i].weight >= room })
	for i := fitting - 1; i >= 0 && m.stepsLeft > 0; i-- {
		k := classes[i]
		if float64(room)-float64(blocks)*float64(k.weight) >= float64(m.gap) {
			return
		}
		for taken := min(k.count, blocks, (room-1)/k.weight); taken > 0; taken-- {
			ways := 0.0
			if 1 < k.count && k.count <= widestTier {
				ways = combin.LogGeneralizedBinomial(float64(k.count), float64(taken))
			}
			m.stepsLeft--
			m.extend(classes[:i], blocks-taken, room-taken*k.weight, logWays+ways)
		}
	}
}
