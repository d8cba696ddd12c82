// Package problem describes bad input: where it is, what is wrong, and what would cure it.
package problem

import (
	"errors"
	"fmt"
)

// Error is a fault in what the user supplied, as opposed to a failure of the program or the machine.
type Error struct {
	File  string // empty when the input is not a file
	Line  int    // from 1; 0 when no single line is at fault
	Flag  string // the flag at fault, without dashes, so that a form can show the error beside its field
	Cause string
	Cure  string
	// Choices lists the values of Flag that would settle an ambiguity.
	Choices []string
	// Past is set where the input is past a limit that a caller may have tightened.
	Past Limit

	cause, cure template
}

// Limit names what there is too much of.
type Limit int

const (
	VoterLimit Limit = iota + 1
	ArcLimit
	ByteLimit
)

// New returns an Error whose cause is formatted as by fmt.Sprintf.
func New(format string, args ...any) *Error {
	return &Error{Cause: fmt.Sprintf(format, args...), cause: template{format, args}}
}

// Hint sets the cure.
func (e *Error) Hint(format string, args ...any) *Error {
	e.Cure, e.cure = fmt.Sprintf(format, args...), template{format, args}
	return e
}

// At sets the place of the fault.
func (e *Error) At(file string, line int) *Error {
	e.File, e.Line = file, line
	return e
}

// For sets the flag at fault and the values that would settle it, if they are known.
func (e *Error) For(flag string, choices ...string) *Error {
	e.Flag, e.Choices = flag, choices
	return e
}

// Summary is the place and the cause, without the cure.
func (e *Error) Summary() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, e.Cause)
	case e.File != "":
		return e.File + ": " + e.Cause
	}
	return e.Cause
}

func (e *Error) Error() string {
	if e.Cure == "" {
		return e.Summary()
	}
	return e.Summary() + "; " + e.Cure
}

// From returns the Error in err's chain, or a new one with err as its cause.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return &Error{Cause: err.Error()}
}

// Clip shortens a user's text so that it can be quoted in a message.
func Clip(text string) string {
	// One line of a terminal, which also shows an address or a hash whole.
	const longest = 80
	count := 0
	for at := range text {
		count++
		if count > longest {
			return text[:at] + "…"
		}
	}
	return text
}
