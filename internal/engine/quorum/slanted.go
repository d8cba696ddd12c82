package quorum

import (
	"cmp"
	"math"
	"slices"
)

// A slantedReturn is a return of the characteristic function on neither axis. Yes - no and yes + no have the same
// parity, for one, and two tiers of weight tie the weight to the head count.
type slantedReturn struct {
	frequency pair
	size      float64
}

// slantedReturns tries the frequencies at which two moves of the commonest blocks both turn the phase by whole turns.
func (l *law) slantedReturns() (returns []slantedReturn) {
	// These bound the work. Many classes agree on a frequency only if they lie on a lattice, and then exactly.
	const commonest, mostTurns, fewClasses = 3, 4, 64
	classes := make([]int, min(len(l.classes), mostClasses))
	for at := range classes {
		classes[at] = int(l.heaviestFirst[l.axes[0]][at])
	}
	slices.SortStableFunc(classes, func(a, b int) int { return cmp.Compare(l.classes[b].count, l.classes[a].count) })
	// All weights are multiples of 1.
	moves := []pair{l.adds(pair{1, 1}, yes), l.adds(pair{1, 1}, no)}
	for _, i := range classes[:min(len(classes), commonest)] {
		forYes, forNo := l.adds(l.classes[i].weight, yes), l.adds(l.classes[i].weight, no)
		moves = append(moves, forYes, pair{forYes[0] - forNo[0], forYes[1] - forNo[1]})
	}
	tried := map[pair]bool{}
	for at, u := range moves {
		for _, v := range moves[:at] {
			area := u[0]*v[1] - u[1]*v[0]
			for i := 0.0; i <= mostTurns && area != 0; i++ {
				for j := -float64(mostTurns); j <= mostTurns; j++ {
					turns := pair{math.Remainder((i*v[1]-j*u[1])/area, 1), math.Remainder((j*u[0]-i*v[0])/area, 1)}
					if turns[0] == 0 || turns[1] == 0 || tried[turns] {
						continue
					}
					tried[turns] = true
					frequency := pair{2 * math.Pi * turns[0], 2 * math.Pi * turns[1]}
					size := l.sizeAt(frequency, classes)
					if len(classes) <= fewClasses {
						size = max(size, l.sizeAt(l.peakNear(frequency), classes))
					}
					if size > faint {
						returns = append(returns, slantedReturn{pair{math.Abs(frequency[0]), math.Abs(frequency[1])}, size})
					}
				}
			}
		}
	}
	slices.SortStableFunc(returns, func(a, b slantedReturn) int { return cmp.Compare(b.size/b.frequency[1], a.size/a.frequency[1]) })
	return returns
}

// peakNear moves a frequency to where the phases of each block's choices agree best. That is a regression of the
// phases, taken between -pi and pi, on the scores.
func (l *law) peakNear(frequency pair) pair {
	var slope pair
	for i := range l.classes {
		c := &l.classes[i]
		for a := range choices {
			for b := range a {
				move := l.adds(c.weight, a).plus(l.adds(c.weight, b), -1)
				phase := float64(c.count) * l.tilted[i][a] * l.tilted[i][b] * math.Remainder(frequency.dot(move), 2*math.Pi)
				slope = pair{slope[0] + phase*move[0], slope[1] + phase*move[1]}
			}
		}
	}
	return frequency.plus(l.overCovariance(slope), -1)
}

// sizeAt bounds the characteristic function by the factors of some classes, with any one block left out.
func (l *law) sizeAt(frequency pair, classes []int) float64 {
	size := product{squared: 1, least: 1}
	for at := 0; at < len(classes) && size.squared > faint*faint; at++ {
		c := &l.classes[classes[at]]
		size.add(&l.tilted[classes[at]], turn(frequency.dot(l.adds(c.weight, yes))), turn(frequency.dot(l.adds(c.weight, no))), c.count)
	}
	return math.Sqrt(size.squared)
}

// A product multiplies the squared sizes of factors, all but the least.
type product struct{ squared, least float64 }

func (p *product) add(chance *[choices]float64, forYes, forNo complex128, count int) {
	own := norm(complex(chance[abstains], 0) + scaled(forYes, chance[yes]) + scaled(forNo, chance[no]))
	if count > 1 {
		p.squared *= math.Pow(own, float64(count-1))
	}
	p.squared, p.least = p.squared*max(own, p.least), min(own, p.least)
}
