package result

import (
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// Advice ranks the new arcs that would raise one voter's power.
type Advice struct {
	Voter int
	// Before measures the game as it is, by the method that measured the arcs.
	Before *Result
	// Arcs holds only those that seem to help, best first.
	Arcs []Suggestion
	// Possible counts the missing arcs that could matter: all but those that leave Voter.
	// Measured counts those whose effect was computed or sampled.
	Possible int64
	Measured int
	// Screened marks a search that chose the arcs to measure by expected flow.
	Screened bool
	// Partial marks a search that was interrupted.
	Partial bool
}

// Suggestion is a new arc and the change of power that it alone would bring.
type Suggestion struct {
	Arc    network.Arc
	Change model.Estimate
}
