package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// turnout packs the numbers of voters who vote yes and no, and a measure of the weight that they
// cast, so that adding turnouts adds each part.
type turnout int64

const (
	// The weight cast takes 31 bits, enough for mostScore, and each number of voters takes 16.
	mostHeads = 1<<16 - 1

	oneCast turnout = 1
	oneNo   turnout = 1 << 31
	oneYes  turnout = 1 << 47
)

func (t turnout) yes() int  { return int(t / oneYes) }
func (t turnout) no() int   { return int(t % oneYes / oneNo) }
func (t turnout) cast() int { return int(t % oneNo) }

// partitionCounts counts the ways to divide some voters into yes, no and neither, by turnout and score.
// It is the table of Lemma 1 of the paper, with one score in place of the weights of all parts. Its rows
// ascend by turnout.
type partitionCounts []partitionRow

type partitionRow struct {
	turnout
	ways distribution
}

func noVoters() partitionCounts { return partitionCounts{{0, certainly(0)}} }

func (c partitionCounts) row(t turnout) distribution {
	at, found := slices.BinarySearchFunc(c, t, func(row partitionRow, t turnout) int { return cmp.Compare(row.turnout, t) })
	if !found {
		return distribution{}
	}
	return c[at].ways
}

// ending is one way for a voter to end, with what it adds.
type ending struct {
	turnout turnout
	score   int
	// factor is 1 to count the ways, or the ending's chance to weigh them.
	factor float64
}

// partitionJoiner returns a joiner for voters who have the given endings. If ctx ends, it does nothing.
func partitionJoiner(ctx context.Context, endings func(class) []ending) joiner[partitionCounts] {
	return func(c partitionCounts, joining class, count, _ int) partitionCounts {
		for ends := endings(joining); count > 0 && ctx.Err() == nil; count-- {
			c = c.with(ends)
		}
		return c
	}
}

// with adds a voter, by the recursion in the proof of Lemma 1: it merges one moved copy of the rows for
// each ending.
func (c partitionCounts) with(endings []ending) partitionCounts {
	// The capacity is a guess at the growth, which spares most of the copying.
	merged, next := make(partitionCounts, 0, len(c)+len(c)/4+2), make([]int, len(endings))
	parts := make([]scaledPart, 0, len(endings))
	for {
		least := turnout(math.MaxInt64)
		for i, end := range endings {
			if next[i] < len(c) {
				least = min(least, c[next[i]].turnout+end.turnout)
			}
		}
		if least == math.MaxInt64 {
			return merged
		}
		parts = parts[:0]
		for i, end := range endings {
			if next[i] < len(c) && c[next[i]].turnout+end.turnout == least {
				parts = append(parts, scaledPart{c[next[i]].ways.shifted(end.score), end.factor})
				next[i]++
			}
		}
		merged = append(merged, partitionRow{least, overlay(parts)})
	}
}

// scaledPart is a distribution times a factor.
type scaledPart struct {
	distribution
	factor float64
}

func overlay(parts []scaledPart) distribution {
	if len(parts) == 1 && parts[0].factor == 1 {
		return parts[0].distribution
	}
	scores := parts[0].support()
	for _, part := range parts[1:] {
		scores = halfOpenRange{min(scores.low, part.low), max(scores.high, part.support().high)}
	}
	result := newDistribution(scores)
	for i, part := range parts {
		if i == 0 && part.factor == 1 {
			copy(result.chances[part.low-scores.low:], part.chances)
		} else if part.factor > 0 {
			result.add(part.distribution, wide.Of(part.factor))
		}
	}
	return result
}

// countsSize estimates the size of partitionCounts from the number of rows and their mean width.
type countsSize struct{ rows, width float64 }

// bytes allows for the header of each row, and 16 bytes for a wide number.
func (s countsSize) bytes() float64 { return s.rows * (48 + 16*s.width) }

// seconds is the time to build the counts without one voter of each class, and once with them all.
func (s countsSize) seconds(classes []class) float64 {
	// Each voter joins once for each halving of the classes, mostly to a table that is not yet full size.
	rounds := 0.4 + math.Log2(float64(len(classes)+1))*0.6
	return rounds * float64(headsOf(classes)) * s.rows * (100e-9 + 6e-9*s.width)
}

// dispersion is how far apart the scores of a row can lie: the weight of the heavier half of the
// voters less that of the lighter half. The classes descend by weight.
func dispersion(classes []class) float64 {
	total, half := 0, headsOf(classes)/2
	for _, c := range classes {
		heavy := min(c.count, half)
		half -= heavy
		total += heavy * c.weight
	}
	half = headsOf(classes) / 2
	for _, c := range slices.Backward(classes) {
		light := min(c.count, half)
		half -= light
		total -= light * c.weight
	}
	return float64(total)
}
