package model

import "context"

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

// Answer is what an engine found. The slices have one entry per voter.
type Answer struct {
	Values             []Estimate
	Positive, Negative []Estimate
	// Shares are the Values over their sum. They are nil unless the engine knows them better than the Values' intervals tell.
	Shares []Estimate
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
	// Garbage is the part of Bytes that is not taken where memory is short.
	Garbage float64
}

// Engine is a deterministic way to compute some tasks for some games.
type Engine struct {
	Name string
	// Scope says what the engine serves. It is offered nothing else.
	Scope Scope
	// Cost is asked only within the Scope, and may still turn down a game for its size or its shape.
	// It is quick, at most about O(n log n), and takes no memory to speak of.
	Cost func(g *Game, request Request) (Cost, bool)
	// Run is called only where Offer said yes. It returns ctx.Err() soon after ctx ends.
	Run func(ctx context.Context, g *Game, request Request) (*Answer, error)
}

// Offer reports whether the engine takes the request, and at what cost.
func (e Engine) Offer(g *Game, request Request) (Cost, bool) {
	if !e.Scope.Covers(request.Task, g.Traits()) {
		return Cost{}, false
	}
	return e.Cost(g, request)
}

// Declined is returned by an engine that finds only while running that it cannot answer reliably.
// The next best engine then takes over.
type Declined struct{ Reason string }

func (d *Declined) Error() string { return d.Reason }
