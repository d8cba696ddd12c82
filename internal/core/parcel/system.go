// Package parcel works out where observed delegations put each holder's weight, under the systems that
// real bodies use. docs/governance.md defines them and names their sources.
package parcel

// System numbers the systems as package game does. Stored files hold these numbers.
type System uint8

const (
	Liquid System = iota
	Governor
	Snapshot
	Cosmos
	Split
)

// Undelegated says what becomes of weight that is delegated to nobody, as package game numbers it.
type Undelegated uint8

const (
	AsSystem Undelegated = iota
	Votes
	Idle
)

// Terms are what tells the systems apart.
type Terms struct {
	Name string
	// Travels says that received weight is passed on, and Overrides that a holder's own ballot takes
	// their parcels back.
	Travels, Overrides bool
	// UndelegatedIdle says that weight votes only once it is delegated, and IdleCounts that it is part of
	// the total all the same.
	UndelegatedIdle, IdleCounts bool
}

// Systems has a row for each System.
var Systems = []Terms{
	Liquid:   {Name: "liquid", Travels: true, Overrides: true, IdleCounts: true},
	Governor: {Name: "governor", UndelegatedIdle: true, IdleCounts: true},
	Snapshot: {Name: "snapshot", Overrides: true, IdleCounts: true},
	Cosmos:   {Name: "cosmos", Overrides: true, UndelegatedIdle: true},
	Split:    {Name: "split", Travels: true, IdleCounts: true},
}

// Terms returns the system's row, with the treatment of undelegated weight that was asked for.
func (s System) Terms(undelegated Undelegated) Terms {
	terms := Systems[s]
	if undelegated != AsSystem {
		terms.UndelegatedIdle = undelegated == Idle
	}
	return terms
}
