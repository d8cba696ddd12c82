package fourier

import (
	"math"
	"slices"
)

// A tier is a class of many equal blocks. Its m blocks have m + 1 sums where unequal ones would have 2^m, and
// only about 9 sqrt(m) of those are likely. So a few tiers are far from smooth, but their likely sums can be listed.

const (
	// A class is worth trimming from this count on, if its rarest sum has a chance below 2^-leastTierBits.
	leastTier, leastTierBits = 8, 64
	// usualDepth drops less than the rounding of an ordinary chance. fullDepth makes lists twice as long, and
	// keeps the digits of a power that hinges on an event of 1e-60.
	usualDepth, fullDepth = 38, 160
	// logRange is the span of a float64 on either side of 1, as a logarithm.
	logRange = 700
)

// tiersAmong returns the heaviest classes, if equal weights make their sums far fewer than their number suggests.
// The lighter ones cannot matter: where they have turned, so have all these, and G has died out.
func tiersAmong(weights []int64, voteVariance float64) (tiers []class) {
	// A block damps |G|^2 by about e^(-voteVariance/2), so this many take it to e^-128.
	enough := int(min(256/voteVariance, 1<<16))
	var inOctave [octaves + 1]int
	for _, weight := range weights {
		inOctave[octaveOf(weight)]++
	}
	counts, blocks := map[int64]int64{}, 0
	for top := octaves; top > 0 && len(counts) < enough; {
		// One pass takes as many octaves as it needs if all weights differ.
		bottom := top
		for ahead := 0; bottom > 0 && len(counts)+ahead < enough; bottom-- {
			ahead += inOctave[bottom]
		}
		for _, weight := range weights {
			if o := octaveOf(weight); bottom < o && o <= top && len(counts) < 4*enough {
				counts[weight]++
				blocks++
			}
		}
		top = bottom
	}
	if blocks == len(counts) || len(counts) >= enough && blocks < 2*len(counts) {
		return nil
	}
	for weight, count := range counts {
		tiers = append(tiers, class{weight: weight, count: count})
	}
	slices.SortFunc(tiers, compareClasses)
	return tiers
}

// trimming says which sums of the tiers are likely: those near their means under a tilt towards low sums.
type trimming struct {
	// depth is minus the logarithm of the tilted chance below which the sums at a tier's ends are dropped, or 0 to keep all.
	depth, tilt float64
}

func (t trimming) isOn() bool { return t.depth > 0 }

func (t trimming) trims(k class) bool {
	return t.isOn() && k.count >= leastTier && float64(k.count)*k.law.rarestBits() >= leastTierBits
}

// lowered returns a block's vote under the tilt, and log E e^(-tilt score). Yes and no trade places first if mirrored is set.
func (t trimming) lowered(k class, mirrored bool) (under vote, logMean float64) {
	v := k.law.orFair().facing(!mirrored)
	under, sum := v.tilted(t.tilt, k.weight)
	return under.facing(true), math.Log(sum) - t.tilt*float64(k.weight-v.score(v.best(), k.weight))
}

// trimmingFor finds the tilt that moves the mean score of the classes down to the aim, by bisection on a log scale.
func trimmingFor(classes []class, mirrored bool, aim int64) trimming {
	// The bounds lie beyond the reciprocal of any sum, and above the tilt that settles the lightest block.
	low, high := 0x1p-72, float64(settled)
	const halvings = 24 // for five digits
	for range halvings {
		t, mean := trimming{usualDepth, math.Sqrt(low * high)}, 0.0
		for _, k := range classes {
			v, _ := t.lowered(k, mirrored)
			mean += float64(k.count*k.weight) * (v.chance[votesYes] + v.chance[abstains]*v.points()[abstains])
		}
		if mean > float64(aim) {
			low = t.tilt
		} else {
			high = t.tilt
		}
	}
	return trimming{usualDepth, low}
}

// stride is the greatest divisor of a block's scores.
func (v vote) stride(weight int64) int64 {
	if v.chance[abstains] == 0 {
		return weight
	}
	return gcd(v.score(abstains, weight), weight)
}

// sums estimates how many scores of a class are listed.
func (l *listing) sums(k class) float64 {
	if !l.trims(k) {
		return k.sums()
	}
	v, _ := l.lowered(k, l.mirrored)
	strides := float64(k.weight / v.stride(k.weight))
	// A normal tail is that small beyond this many deviations. A few blocks more allow for a rare choice.
	const skew = 8
	return strides*min(2*math.Sqrt(2*l.depth*float64(k.count)*v.variance())+skew, float64(k.count)) + 1
}

// trimmedWork is that of adding the tiers to the list. It is infinite if their chances would not fit a float64.
func (l *listing) trimmedWork() (work float64) {
	span := 0.0
	for _, k := range l.classes {
		if !l.trims(k) {
			span += float64(k.count) * k.law.rarestBits() * math.Ln2
			continue
		}
		sums := l.sums(k)
		span += l.depth + l.tilt*sums*float64(k.law.orFair().stride(k.weight))/2
		work += sums*sums + l.size*math.Log2(sums)
	}
	if span > logRange {
		return math.Inf(1)
	}
	return work
}

// likelySums returns the distribution of all blocks of a tier but one, and notes its scale and what it lacks.
// The tilted law comes from repeated squaring, which adds only positive numbers.
func (l *listing) likelySums(k class) (sums outcomes) {
	v, logMean := l.lowered(k, l.mirrored)
	stride, blocks := v.stride(k.weight), k.count-1
	one := make([]float64, k.weight/stride+1)
	for choice, chance := range v.chance {
		one[v.score(choice, k.weight)/stride] += chance
	}
	chances, first := []float64{1}, int64(0)
	for bit := octaveOf(blocks) - 1; bit >= 0; bit-- {
		chances, first = convolution(chances, chances), 2*first
		if blocks>>bit&1 == 1 {
			chances = convolution(one, chances)
		}
		// Each squaring still to come doubles what is lost here.
		least := math.Ldexp(math.Exp(-l.depth), -bit)
		for ; chances[0] < least; chances, first = chances[1:], first+1 {
			l.lost += math.Ldexp(chances[0], bit)
		}
		for ; chances[len(chances)-1] < least; chances = chances[:len(chances)-1] {
			l.lost += math.Ldexp(chances[len(chances)-1], bit)
		}
	}
	middle := int64(len(chances) / 2)
	l.logScale += float64(blocks)*logMean + l.tilt*float64((first+middle)*stride)
	for i, chance := range chances {
		if chance > 0 {
			sums = append(sums, outcome{weight: (first + int64(i)) * stride, chance: chance * math.Exp(l.tilt*float64((int64(i)-middle)*stride))})
		}
	}
	return sums
}

func convolution(a, b []float64) []float64 {
	product := make([]float64, len(a)+len(b)-1)
	for i, x := range a {
		if x == 0 {
			continue
		}
		for j, y := range b {
			product[i+j] += x * y
		}
	}
	return product
}

// withSums returns the distribution of the sum of two, up to the horizon, by merging shifted copies of the first.
func withSums(list, sums outcomes, horizon int64) outcomes {
	if len(sums) == 1 {
		return merged(nil, 0, list, sums[0].chance, sums[0].weight, horizon, make(outcomes, 0, len(list)))
	}
	low, high := withSums(list, sums[:len(sums)/2], horizon), withSums(list, sums[len(sums)/2:], horizon)
	return merged(low, 1, high, 1, 0, horizon, make(outcomes, 0, len(low)+len(high)))
}

// trimmedError is Chernoff's bound on the chance of a score from start up to end with a sum that the lists have dropped.
func (s *solver) trimmedError(listed pair, start, end int64) approx {
	if listed.lost == 0 {
		return approx{}
	}
	if listed.mirrored {
		end = listed.total + s.smooth.weight*s.smooth.step + 1 - start
	}
	return approx{slack: listed.lost}.grown(min(listed.logMean+s.split.inner.tilt*float64(end+s.roundoff), -math.Log(listed.lost)))
}
