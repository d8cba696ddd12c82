package network

import "github.com/liquidpower/liquidpower/internal/base/problem"

// Error is bad input, as opposed to a failure of the machine or the end of a context. errors.As finds one
// in what any function of this package, of game or of liquidpower returns for such input.
type Error struct {
	// File is empty unless the fault is in a file. Line counts from 1, and is 0 if no single line is at fault.
	File string
	Line int
	// Field names what to change, such as "Game.Total" or "Source.IDColumn", if that is one field.
	Field string
	// Cause says what is wrong, and Cure, unless it is empty, what would help. Their words may change.
	Cause, Cure string
}

// Error returns the place, the cause and the cure.
func (e *Error) Error() string {
	return (&problem.Error{File: e.File, Line: e.Line, Cause: e.Cause, Cure: e.Cure}).Error()
}

func exported(err error) error { return problem.Export[Error](err, problem.AsField) }
