package fourier

// bundleKey is what the classes of a bundle share.
type bundleKey struct {
	octave int
	law    *law
	count  int64
}

// classBundle sums up some classes of the smooth part in a way that does not depend on the lean.
type classBundle struct {
	bundleKey
	classes, weight, heaviest int64
	// powers[j] is the sum of weight^j over the blocks.
	powers [cumulantOrder + 1]float64
}

// bundles come by ascending octave.
type bundles []classBundle

func bundle(c *smoothPart) (all bundles) {
	places := map[bundleKey]int{}
	var b *classBundle
	for _, k := range c.classes {
		if key := (bundleKey{octaveOf(k.weight), k.law, k.count}); b == nil || b.bundleKey != key {
			if _, known := places[key]; !known {
				places[key], all = len(all), append(all, classBundle{bundleKey: key})
			}
			b = &all[places[key]]
		}
		b.classes, b.weight, b.heaviest = b.classes+1, b.weight+k.count*k.weight, max(b.heaviest, k.weight)
		power := float64(k.count)
		for j := 1; j <= cumulantOrder; j++ {
			power *= float64(k.weight)
			b.powers[j] += power
		}
	}
	return all
}

// restate does what smoothPart.loadLaws does, after the laws have changed, without a pass over the classes.
func (all bundles) restate(c *smoothPart) {
	if len(all) == 0 {
		return
	}
	c.logEnd, c.tops, c.overhang = [2]float64{}, [...]int64{c.weight, c.weight}, 0
	for o := 1; o < octaves; o++ {
		sums := &c.cumulants[o]
		*sums = c.cumulants[o-1]
		for ; len(all) > 0 && all[0].octave == o; all = all[1:] {
			b, l := &all[0], all[0].law
			for j, power := range b.powers {
				sums.cumulant[j] += power * l.cumulant[j]
			}
			d, classes := dampingOf(l.vote, b.count), float64(b.classes)
			sums.logMeanSquare, sums.logAtom = sums.logMeanSquare+classes*d.logMeanSquare, sums.logAtom+classes*d.logAtom
			for side, v := range [...]vote{l.vote, l.facing(true)} {
				c.logEnd[side] += classes * float64(b.count) * l.logEnd[side]
				c.tops[side] -= b.weight - v.score(v.best(), b.weight)
			}
			if min(l.chance[votesNo], l.chance[votesYes]) < lopsided {
				c.overhang = max(c.overhang, b.heaviest)
			}
		}
	}
	c.centre()
}
