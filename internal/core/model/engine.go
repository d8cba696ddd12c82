package model

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// Task is a group of quantities that one computation yields together.
type Task uint8

const (
	// Power yields Values and Accept, and on request Positive, Negative and Reject.
	Power Task = iota
	// The other tasks yield Values alone.
	Shapley
	// Delegative is asked only of games in which nobody has two neighbours.
	Delegative
	// These three are asked only of games without delegation or abstention, and sum to 1.
	DeeganPackel
	Johnston
	PublicGood
)

// Request says what an engine is to compute.
type Request struct {
	Task Task
	// Sides asks the Power task for Positive, Negative and Reject too.
	Sides bool
	// Threads is at least 1. It never changes an answer, not even in the last bit.
	Threads int
	// Progress takes the fraction done. It is never nil, is cheap, and is safe for concurrent use.
	Progress func(done float64)
}

// Estimate is a quantity and the interval that holds it.
type Estimate struct{ Value, Low, High wide.Float }

// Exactly returns an Estimate without uncertainty.
func Exactly(value wide.Float) Estimate { return Estimate{value, value, value} }

// Ratio divides a part by its whole. The interval joins the worst ends of both, so it holds at least
// as often as theirs do. Nothing of nothing counts as 0.
func Ratio(part, whole Estimate) Estimate {
	divide := func(top, bottom wide.Float) wide.Float {
		if top.Fraction == 0 {
			return top
		}
		if top.Less(bottom) {
			return top.Div(bottom)
		}
		return wide.Of(1)
	}
	return Estimate{divide(part.Value, whole.Value), divide(part.Low, whole.High), divide(part.High, whole.Low)}
}

// Answer is what an engine found. The slices have one entry per voter.
type Answer struct {
	Values             []Estimate
	Positive, Negative []Estimate
	// Reject is 1 - Accept, computed so that it keeps its digits when it is tiny.
	Accept, Reject Estimate
	// Warnings say why the answer may mislead, and what would help.
	Warnings []string
}

// Cost is what a run would take. It depends on the game and the task alone, never on the machine,
// so that the same input always picks the same engine.
type Cost struct {
	Seconds float64 // on one core of a current x86-64 server
	Bytes   float64
}

// Engine is a deterministic way to compute some tasks for some games.
type Engine struct {
	Name string
	// Cost reports whether the engine can serve the request, and at what cost. It is quick, at most
	// about O(n log n), and takes no memory to speak of.
	Cost func(g *Game, request Request) (Cost, bool)
	// Run is called only where Cost said yes. It returns ctx.Err() soon after ctx ends.
	Run func(ctx context.Context, g *Game, request Request) (*Answer, error)
}

// Declined is returned by an engine that finds only while running that it cannot answer reliably.
// The next best engine then takes over.
type Declined struct{ Reason string }

func (d *Declined) Error() string { return d.Reason }
