package exact

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// turnout packs the numbers of voters who vote yes and no, and a measure of the weight that they
// cast, so that adding turnouts adds each part.
type turnout int64

const (
	mostHeads = 1<<16 - 1

	oneCast turnout = 1
	oneNo   turnout = 1 << 31
	oneYes  turnout = 1 << 47
)

func (t turnout) yes() int  { return int(t / oneYes) }
func (t turnout) no() int   { return int(t % oneYes / oneNo) }
func (t turnout) cast() int { return int(t % oneNo) }

// census counts the ways in which some voters can end, by turnout and score. Its rows ascend by turnout.
type census []censusRow

type censusRow struct {
	turnout
	ways spread
}

func nobody() census { return census{{0, certainly(0)}} }

func (c census) row(t turnout) spread {
	at, found := slices.BinarySearchFunc(c, t, func(row censusRow, t turnout) int { return cmp.Compare(row.turnout, t) })
	if !found {
		return spread{}
	}
	return c[at].ways
}

// ending is one way for a voter to end, with what it adds.
type ending struct {
	turnout turnout
	score   int
}

// censusJoiner returns a joiner for voters who have the given endings. If ctx ends, it does nothing.
func censusJoiner(ctx context.Context, endings func(class) []ending) joiner[census] {
	return func(c census, joining class, count, _ int) census {
		for ends := endings(joining); count > 0 && ctx.Err() == nil; count-- {
			c = c.with(ends)
		}
		return c
	}
}

// with merges one moved copy of the rows for each ending.
func (c census) with(endings []ending) census {
	merged, next := make(census, 0, len(c)+len(c)/4+2), make([]int, len(endings))
	parts := make([]spread, 0, len(endings))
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
				parts = append(parts, c[next[i]].ways.shifted(end.score))
				next[i]++
			}
		}
		merged = append(merged, censusRow{least, overlay(parts)})
	}
}

func overlay(parts []spread) spread {
	if len(parts) == 1 {
		return parts[0]
	}
	scores := parts[0].span()
	for _, part := range parts[1:] {
		scores = span{min(scores.low, part.low), max(scores.high, part.span().high)}
	}
	result := newSpread(scores)
	copy(result.chances[parts[0].low-scores.low:], parts[0].chances)
	for _, part := range parts[1:] {
		result.add(part, one)
	}
	return result
}

// censusSize estimates a census from the number of its rows and their mean width.
type censusSize struct{ rows, width float64 }

func (s censusSize) bytes() float64 { return s.rows * (48 + 16*s.width) }

// seconds is the time to build the census without one voter of each class, and once with them all.
func (s censusSize) seconds(classes []class) float64 {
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
