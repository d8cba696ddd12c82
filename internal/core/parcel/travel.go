package parcel

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// passOn lets weight travel along the rows, and leaves in held what comes to rest with each voter. It
// returns the rows that it dropped because they would close a cycle with earlier ones.
func (l *ledger) passOn(held []decimal.Number) (dropped []int) {
	order := newTopologicalOrder(l)
	arcs := make([][2]int32, len(l.rows))
	for holder := range int32(len(held)) {
		for _, r := range l.rowsOf(holder) {
			arcs[r.number] = [2]int32{holder, r.to}
		}
	}
	closesCycle := make([]bool, len(arcs))
	for number, arc := range arcs {
		if from, to := arc[0], arc[1]; to != Nobody && to != from && !order.add(from, to) {
			closesCycle[number], dropped = true, append(dropped, number)
		}
	}
	for _, holder := range order.voters {
		weight := held[holder]
		held[holder] = decimal.Number{}
		kept := slices.DeleteFunc(l.rowsOf(holder), func(r row) bool { return closesCycle[r.number] })
		divide(weight, kept, func(to int32, part decimal.Number) {
			if to == Nobody {
				to = holder
			}
			held[to] = held[to].Add(part)
		})
	}
	return dropped
}

// topologicalOrder keeps every voter before their delegates as arcs are added. An arc that points
// backwards needs a search only among the voters who lie between its ends, and only those who are found
// change places: the dynamic topological sort of Pearce and Kelly.
type topologicalOrder struct {
	voters, place []int32
	out, in       [][]int32
	// visit holds the number of the last search that reached each voter.
	visit  []int32
	search int32
}

// newTopologicalOrder starts from the reverse of a depth-first postorder of all rows. In it only arcs on
// cycles point backwards, so rows without cycles need no search at all.
func newTopologicalOrder(l *ledger) *topologicalOrder {
	size := len(l.start) - 1
	o := &topologicalOrder{place: make([]int32, size), out: make([][]int32, size), in: make([][]int32, size), visit: make([]int32, size)}
	next, entered := slices.Clone(l.start), make([]bool, size)
	var path []int32
	enter := func(voter int32) {
		if voter != Nobody && !entered[voter] {
			entered[voter], path = true, append(path, voter)
		}
	}
	for first := range int32(size) {
		enter(first)
		for len(path) > 0 {
			if voter := path[len(path)-1]; next[voter] < l.start[voter+1] {
				enter(l.rows[next[voter]].to)
				next[voter]++
			} else {
				o.voters, path = append(o.voters, voter), path[:len(path)-1]
			}
		}
	}
	slices.Reverse(o.voters)
	for place, voter := range o.voters {
		o.place[voter] = int32(place)
	}
	return o
}

// add adds an arc, unless it would close a cycle.
func (o *topologicalOrder) add(from, to int32) bool {
	if o.place[from] > o.place[to] {
		after, isCycle := o.between(to, from, o.out)
		if isCycle {
			return false
		}
		before, _ := o.between(from, to, o.in)
		o.reorder(before, after)
	}
	o.out[from], o.in[to] = append(o.out[from], to), append(o.in[to], from)
	return true
}

// between lists the voters whom the arcs lead to from start without passing end's place, or finds end.
func (o *topologicalOrder) between(start, end int32, arcs [][]int32) (reached []int32, foundEnd bool) {
	low, high := min(o.place[start], o.place[end]), max(o.place[start], o.place[end])
	o.search++
	reached = []int32{start}
	for at := 0; at < len(reached); at++ {
		for _, voter := range arcs[reached[at]] {
			if voter == end {
				return nil, true
			}
			if place := o.place[voter]; o.visit[voter] != o.search && low < place && place < high {
				o.visit[voter], reached = o.search, append(reached, voter)
			}
		}
	}
	return reached, false
}

// reorder deals the places of two groups out again, so that the first comes wholly before the second.
func (o *topologicalOrder) reorder(before, after []int32) {
	byPlace := func(a, b int32) int { return cmp.Compare(o.place[a], o.place[b]) }
	slices.SortFunc(before, byPlace)
	slices.SortFunc(after, byPlace)
	moved := append(before, after...)
	places := make([]int32, len(moved))
	for i, voter := range moved {
		places[i] = o.place[voter]
	}
	slices.Sort(places)
	for i, voter := range moved {
		o.place[voter], o.voters[places[i]] = places[i], voter
	}
}
