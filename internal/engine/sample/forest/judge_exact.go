package forest

import (
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// exactSums repeats a forest's sums in whole weights of any size, when first asked.
type exactSums struct {
	g       *model.Game
	current bool
	carried [][]big.Int
	totals  [sentinels][]*big.Int
	closed  []bool
	parcel  big.Int
}

func (e *exactSums) move(f *Forest, voter int, vote game.Vote) {
	if !e.current {
		e.carry(f)
	}
	for column, carried := range e.carried {
		for side := range e.totals {
			e.totals[side][column].Set(&carried[f.Sentinel(game.Vote(side))])
		}
		from, to := e.totals[f.Vote[voter]][column], e.totals[vote][column]
		from.Sub(from, &carried[voter])
		to.Add(to, &carried[voter])
	}
}

// takeParcelsBack mends a move of a split follower, which took all their weight from their first delegate's side.
func (e *exactSums) takeParcelsBack(f *Forest, voter int) {
	p, first := f.parcels, e.totals[f.Vote[voter]][0]
	for at := p.Start[voter]; at < p.Start[voter+1]; at++ {
		side := e.totals[f.Vote[p.Delegate[at]]][0]
		side.Sub(side, p.column.Parts.Exact(&e.parcel, int(at)))
		first.Add(first, &e.parcel)
	}
}

func (e *exactSums) passes() bool { return e.g.Rule.Accepts(e.totals[game.Yes], e.totals[game.No]) }

// placeParcels moves each parcel of those who follow from their first delegate to its own.
func (e *exactSums) placeParcels(f *Forest, carried []big.Int) {
	p := f.parcels
	for _, voter := range f.Following {
		first := &carried[f.Parent[voter]]
		for at := p.Start[voter]; at < p.Start[voter+1]; at++ {
			own := &carried[p.Delegate[at]]
			own.Add(own, p.column.Parts.Exact(&e.parcel, int(at)))
			first.Sub(first, &e.parcel)
		}
	}
}

func (e *exactSums) carry(f *Forest) {
	if e.carried == nil {
		e.closed = make([]bool, len(f.Parent))
		for range e.g.Rule.Columns {
			e.carried = append(e.carried, make([]big.Int, len(f.Carried)))
			for side := range e.totals {
				e.totals[side] = append(e.totals[side], new(big.Int))
			}
		}
	}
	for column, carried := range e.carried {
		for voter := range carried {
			carried[voter].SetInt64(0)
			if voter < e.g.Size {
				e.g.Rule.Columns[column].Exact(&carried[voter], voter)
			}
		}
		if column == 0 {
			e.placeParcels(f, carried)
		}
		for _, voter := range f.peeled {
			above := &carried[f.Parent[voter]]
			above.Add(above, &carried[voter])
		}
		e.closeCycles(f, carried)
	}
	e.current = true
}

func (e *exactSums) closeCycles(f *Forest, carried []big.Int) {
	clear(e.closed)
	for _, first := range f.OnCycles {
		if e.closed[first] {
			continue
		}
		whole := &carried[first]
		for voter := f.Parent[first]; voter != first; voter = f.Parent[voter] {
			whole.Add(whole, &carried[voter])
		}
		for voter := f.Parent[first]; voter != first; voter = f.Parent[voter] {
			carried[voter].Set(whole)
			e.closed[voter] = true
		}
	}
}
