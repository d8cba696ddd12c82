package coalition

import (
	"context"
	"math/big"
	"slices"
)

// Both ways to count rest on one fact. Taking its members in order, a winning set has a first member with
// whom it wins. Call the set up to there a crossing. A crossing at place i is the start of 2^(n-1-i)
// winning sets, and every minimal winning set is a crossing. Among ranked players every crossing is minimal.

const (
	// mostSums bounds the memory of the dynamic program to some tens of megabytes, and sumSteps its time to
	// about a second. A step is one sum at one place, or countWords words of its count.
	mostSums, sumSteps, countWords = 1 << 18, 30_000_000, 8
	// visitSteps is enough for most games of fewVisited players, such as the Council of the EU. Beyond them
	// a visit ends only where a few players settle most sets, and briefSteps shows whether they do.
	fewVisited, visitSteps, briefSteps = 28, 40_000_000, 500_000
)

// counts returns the numbers of winning and of minimal winning sets, each nil if it is out of reach.
func (p *players) counts(ctx context.Context, aim goal) (winning, minimal *big.Int) {
	crossings := p.crossingsBySum(aim, &budget{ctx, sumSteps})
	if crossings != nil && p.ranked {
		minimal = new(big.Int)
		for place := range crossings {
			minimal.Add(minimal, &crossings[place])
		}
	} else if v := p.visitAll(ctx, aim); !v.isSpent() {
		crossings, minimal = v.crossings, big.NewInt(v.minimal)
	}
	if crossings == nil {
		return nil, nil
	}
	winning = new(big.Int)
	for place := range crossings {
		winning.Lsh(winning, 1).Add(winning, &crossings[place])
	}
	return winning.Lsh(winning, uint(p.count-len(crossings))), minimal
}

// packing holds a set's sums in all columns as the bit fields of one number, so that adding is one operation.
type packing struct {
	aim goal
	// A column has the bits from its offset up to the next.
	offsets []int
}

func (p *players) packing(aim goal) (k packing, fits bool) {
	k = packing{aim: aim, offsets: []int{0}}
	for c := range p.totals {
		bits := 0
		if aim.weighs(c) {
			bits = p.totals[c].BitLen()
		}
		if k.offsets[c]+bits >= 63 {
			return k, false
		}
		k.offsets = append(k.offsets, k.offsets[c]+bits)
	}
	return k, true
}

func (k packing) pack(sums []big.Int) (packed int64) {
	for c := range sums {
		if k.offsets[c+1] > k.offsets[c] {
			packed |= sums[c].Int64() << k.offsets[c]
		}
	}
	return packed
}

func (k packing) isMet(packed int64) bool {
	return k.aim.isMetIf(func(q quota) bool {
		return q.least.IsInt64() && packed&(1<<k.offsets[q.column+1]-1)>>k.offsets[q.column] >= q.least.Int64()
	})
}

// sumCount is how many sets have some packed sums.
type sumCount struct {
	sum  int64
	sets big.Int
}

// crossingsBySum counts the crossings at each place by a dynamic program over the sums of the sets
// that lose and can still win. It returns nil if there are too many sums.
func (p *players) crossingsBySum(aim goal, b *budget) (crossings []big.Int) {
	k, fits := p.packing(aim)
	if !fits {
		return nil
	}
	left := k.pack(p.totals)
	open, next := []sumCount{{sets: *big.NewInt(1)}}, []sumCount(nil)
	for place := 0; len(open) > 0; place++ {
		if len(open) > mostSums || !b.spend(len(open)*(1+place/(64*countWords))) {
			return nil
		}
		weight := k.pack(p.sumsOf(p.order[place]))
		left -= weight
		crossings = append(crossings, big.Int{})
		next = slices.Grow(next[:0], 2*len(open))
		// The sums without the player and those with them both ascend, so they are merged.
		for without, with := 0, 0; with < len(open); {
			sum, from := open[with].sum+weight, &open[with]
			if without < len(open) && open[without].sum <= sum {
				sum, from = open[without].sum, &open[without]
				without++
			} else {
				with++
			}
			switch last := len(next) - 1; {
			case last >= 0 && next[last].sum == sum:
				next[last].sets.Add(&next[last].sets, &from.sets)
			case k.isMet(sum):
				crossings[place].Add(&crossings[place], &from.sets)
			case k.isMet(sum + left):
				// Slicing on, unlike append, keeps the memory of the count that was there.
				next = next[:last+2]
				next[last+1].sum = sum
				next[last+1].sets.Set(&from.sets)
			}
		}
		open, next = next, open
	}
	return crossings
}

// visit goes through the crossings one by one.
type visit struct {
	*players
	*budget
	aim     goal
	members []int
	// sums is the weight of the members, and most adds that of all who come after the place.
	sums, most []big.Int

	crossings []big.Int
	minimal   int64
}

func (p *players) visitAll(ctx context.Context, aim goal) *visit {
	v := &visit{players: p, budget: &budget{ctx, briefSteps}, aim: aim, sums: p.sumsOf(), most: p.sumsOf(p.order...)}
	if len(p.order) <= fewVisited {
		v.steps = visitSteps
	}
	v.from(0)
	return v
}

// from takes members who lose, and who win together with all from the place on.
func (v *visit) from(place int) {
	if !v.spend(len(v.sums)) {
		return
	}
	if place == len(v.crossings) {
		v.crossings = append(v.crossings, big.Int{})
	}
	voter := v.order[place]
	v.add(v.sums, voter)
	if v.aim.isMet(v.sums) {
		v.crossings[place].Add(&v.crossings[place], one)
		if v.ranked || v.spend(len(v.members)*len(v.sums)) && v.isMinimal(v.aim, v.sums, v.members) {
			v.minimal++
		}
	} else {
		v.members = append(v.members, voter)
		v.from(place + 1)
		v.members = v.members[:len(v.members)-1]
	}
	v.remove(v.sums, voter)
	v.remove(v.most, voter)
	if v.aim.isMet(v.most) {
		v.from(place + 1)
	}
	v.add(v.most, voter)
}
