package parcel

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Nobody is the delegate of a row that leaves its share undelegated.
const Nobody = -1

// Parcel is weight that takes a delegate's ballot.
type Parcel struct {
	Delegate int32
	Amount   decimal.Number
}

// Holdings says whose ballot all weight takes, under any system but Liquid.
type Holdings struct {
	Terms
	// Total is the weight that "of total" refers to, and Idle the weight that never votes.
	Total, Idle decimal.Number
	// Dropped lists, in order, the rows that would have closed a cycle.
	Dropped []int

	// Voter i's parcels are parcels[start[i]:start[i+1]].
	start   []int32
	parcels []Parcel
	// received is what each voter's ballot takes of all parcels, and isDelegate says who has any, if only of weight 0.
	received   []decimal.Number
	isDelegate []bool
}

// row is a share of one holder's weight.
type row struct {
	to     int32
	number int32
	share  decimal.Number
}

// Resolve divides each holder's weight among their rows, in proportion to the shares, or equally if
// those are all 0. The rows must name voters who exist.
func Resolve[W decimal.Like, Row ~struct {
	From, To int
	Share    W
}](terms Terms, weights []W, rows []Row) *Holdings {
	type plainRow = struct {
		From, To int
		Share    W
	}
	book := ledger{start: make([]int32, len(weights)+1), rows: make([]row, len(rows))}
	for _, r := range rows {
		book.start[plainRow(r).From+1]++
	}
	for voter := range weights {
		book.start[voter+1] += book.start[voter]
	}
	next := slices.Clone(book.start)
	for number, given := range rows {
		r := plainRow(given)
		book.rows[next[r.From]] = row{int32(r.To), int32(number), decimal.Number(r.Share)}
		next[r.From]++
	}
	held := make([]decimal.Number, len(weights))
	for voter, weight := range weights {
		held[voter] = decimal.Number(weight)
	}
	h := &Holdings{Terms: terms, start: make([]int32, 1, len(weights)+1)}
	if terms.Travels {
		h.Dropped = book.passOn(held)
		book = ledger{start: make([]int32, len(weights)+1)}
	}
	for holder, weight := range held {
		h.addHolder(int32(holder), weight, book.rowsOf(int32(holder)))
	}
	h.sumUp()
	return h
}

// ledger holds the rows by holder: those of voter i are rows[start[i]:start[i+1]].
type ledger struct {
	start []int32
	rows  []row
}

func (l *ledger) rowsOf(holder int32) []row { return l.rows[l.start[holder]:l.start[holder+1]] }

// divide gives each row its part of a weight. Without rows, all of it is undelegated.
func divide(weight decimal.Number, rows []row, give func(to int32, part decimal.Number)) {
	if len(rows) == 0 {
		give(Nobody, weight)
		return
	}
	if len(rows) == 1 {
		give(rows[0].to, weight)
		return
	}
	var whole decimal.Number
	for _, r := range rows {
		whole = whole.Add(r.share)
	}
	if whole.Cmp(weight) == 0 {
		for _, r := range rows {
			give(r.to, r.share)
		}
		return
	}
	areEqual := whole.IsZero()
	if areEqual {
		whole = decimal.FromUint(uint64(len(rows)))
	}
	// Rounding the running sum, and not each part, makes the parts add up to the weight. A tie then stays one.
	var shares, given decimal.Number
	for _, r := range rows {
		if areEqual {
			r.share = decimal.FromUint(1)
		}
		shares = shares.Add(r.share)
		due := slices.MaxFunc([]decimal.Number{given, weight.Portion(shares, whole)}, decimal.Number.Cmp)
		give(r.to, due.Sub(given))
		given = due
	}
}

// addHolder appends the next holder's parcels, one for each of their delegates.
func (h *Holdings) addHolder(holder int32, weight decimal.Number, rows []row) {
	first := len(h.parcels)
	divide(weight, rows, func(to int32, part decimal.Number) {
		switch {
		case to != Nobody:
			h.parcels = append(h.parcels, Parcel{to, part})
		case h.UndelegatedIdle:
			h.Idle = h.Idle.Add(part)
		default:
			h.parcels = append(h.parcels, Parcel{holder, part})
		}
	})
	own := h.parcels[first:]
	slices.SortFunc(own, func(a, b Parcel) int { return cmp.Compare(a.Delegate, b.Delegate) })
	h.parcels = h.parcels[:first]
	for _, p := range own {
		if last := len(h.parcels) - 1; last >= first && h.parcels[last].Delegate == p.Delegate {
			h.parcels[last].Amount = h.parcels[last].Amount.Add(p.Amount)
		} else {
			h.parcels = append(h.parcels, p)
		}
	}
	h.start = append(h.start, int32(len(h.parcels)))
}

func (h *Holdings) sumUp() {
	voters := len(h.start) - 1
	h.received, h.isDelegate = make([]decimal.Number, voters), make([]bool, voters)
	for _, p := range h.parcels {
		h.received[p.Delegate], h.isDelegate[p.Delegate] = h.received[p.Delegate].Add(p.Amount), true
	}
	h.Total = decimal.Sum(h.received)
	if h.IdleCounts {
		h.Total = h.Total.Add(h.Idle)
	}
}

// Of returns a holder's parcels that are not idle, by ascending delegate. Where weight travels on, a
// voter's one parcel is all that comes to rest with them. The slice must not be changed.
func (h *Holdings) Of(holder int) []Parcel { return h.parcels[h.start[holder]:h.start[holder+1]] }

// Own is the weight that a voter's ballot takes whatever anyone else does.
func (h *Holdings) Own(voter int) (weight decimal.Number) {
	if !h.Overrides {
		return h.received[voter]
	}
	for _, p := range h.Of(voter) {
		weight = weight.Add(p.Amount)
	}
	return weight
}

// IsFollower reports whether a voter could override their delegates, and is nobody's delegate, not even
// their own. Only such a voter is taken, a priori, to leave the vote to others.
func (h *Holdings) IsFollower(voter int) bool {
	return h.Overrides && !h.isDelegate[voter] && len(h.Of(voter)) > 0
}

// Carries returns the weight that takes each voter's ballot when they vote, all who are not followers
// vote too, and all other followers follow.
func (h *Holdings) Carries() []decimal.Number {
	carries := make([]decimal.Number, len(h.received))
	for voter := range carries {
		carries[voter] = carries[voter].Add(h.Own(voter))
		if h.IsFollower(voter) {
			for _, p := range h.Of(voter) {
				carries[p.Delegate] = carries[p.Delegate].Add(p.Amount)
			}
		}
	}
	return carries
}
