package classic

// Felsenthal's (2016) index counts the winning coalitions of the smallest size. The heaviest voters are one, and
// each other swaps some of them for lighter ones at a loss of at most their surplus over the quota. That surplus is
// less than one voter's weight, which keeps the tables narrow.

// heaviestWinning returns how many of the heaviest voters it takes to win, and their surplus.
func (l lineup) heaviestWinning() (size, surplus int) {
	for surplus = -l.quota; surplus < 0; size++ {
		surplus += l.weights[size]
	}
	return size, surplus
}

// withinSmallest leaves out the voters who are too light for any winning coalition of the smallest size.
func (l lineup) withinSmallest() lineup {
	size, surplus := l.heaviestWinning()
	kept := size
	for kept < len(l.weights) && l.weights[size-1]-l.weights[kept] <= surplus {
		kept++
	}
	return lineup{l.weights[:kept], l.quota}
}

// smallestWinning has a vertex for each rank and each number of the heaviest voters who were left out, and not yet replaced.
func (l lineup) smallestWinning(classes [][]int) pathGraph {
	size, surplus := l.heaviestWinning()
	swaps := 0
	for spare := surplus; swaps < min(size, len(l.weights)-size); swaps++ {
		spare -= l.weights[size-1-swaps] - l.weights[size+swaps]
		if spare < 0 {
			break
		}
	}
	vertex := func(rank, missing int) int { return rank*(swaps+1) + missing }
	last := vertex(len(l.weights), 0)
	p := pathGraph{make([][]edge, last+1), closedRange{l.quota, l.quota + surplus}}
	rank := 0
	for class, members := range classes {
		for _, weight := range members {
			for missing := range swaps + 1 {
				link := func(missingAfter, joining int) {
					if from, to := vertex(rank, missing), vertex(rank+1, missingAfter); 0 <= missingAfter && missingAfter <= swaps && to <= last {
						p.edges[from] = append(p.edges[from], edge{to: to, weight: joining * weight, class: class, members: joining, ways: 1})
					}
				}
				if rank < size {
					link(missing, 1)
					link(missing+1, 0)
				} else {
					link(missing-1, 1)
					link(missing, 0)
				}
			}
			rank++
		}
	}
	return p
}
