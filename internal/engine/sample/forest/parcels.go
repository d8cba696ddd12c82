package forest

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// parcels places the weight of split followers. Peeling takes all of a follower's weight to their first
// delegate, so that delegate starts with that much less, and each delegate starts with their parcel.
type parcels struct {
	*model.Parcels
	column *rule.Column
	// split lists the split followers, and usuallyFollows says of each whether they follow at least half the time.
	split          []int32
	usuallyFollows []bool
}

func newParcels(g *model.Game) *parcels {
	p := &parcels{Parcels: g.Parcels, column: g.Rule.Columns[0]}
	for voter, chance := range g.Delegate {
		if g.IsSplit(voter) {
			p.split, p.usuallyFollows = append(p.split, int32(voter)), append(p.usuallyFollows, chance >= 0.5)
		}
	}
	return p
}

// usualUnits are the weights to start from if everyone does as they usually do. A sample then moves
// only the parcels of the others, and none if followers always follow.
func (p *parcels) usualUnits() []int64 {
	units := slices.Clone(p.column.Units)
	for at, voter := range p.split {
		if p.usuallyFollows[at] {
			p.move(units, voter, 1)
		}
	}
	return units
}

// move hands a follower's parcels out, for a sign of 1, or takes them back, for -1.
func (p *parcels) move(units []int64, voter int32, sign int64) {
	first, end := p.Start[voter], p.Start[voter+1]
	units[p.Delegate[first]] -= sign * p.column.Units[voter]
	for at, amount := range p.column.Parts.Units[first:end] {
		units[p.Delegate[int(first)+at]] += sign * amount
	}
}

// placeParcels fills in Following, and expects Carried to hold the usual units.
func (f *Forest) placeParcels() {
	p := f.parcels
	f.Following = f.Following[:0]
	for at, voter := range p.split {
		follows := int(f.Parent[voter]) < len(f.Parent)
		if follows {
			f.Following = append(f.Following, voter)
		}
		switch usually := p.usuallyFollows[at]; {
		case follows && !usually:
			p.move(f.Carried, voter, 1)
		case usually && !follows:
			p.move(f.Carried, voter, -1)
		}
	}
}

// isFollowing reports whether the voter is among Following.
func (f *Forest) isFollowing(voter int) bool {
	return f.parcels != nil && f.parcels.Start[voter] < f.parcels.Start[voter+1] && int(f.Parent[voter]) < len(f.Parent)
}
