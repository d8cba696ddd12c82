package problem

import (
	"fmt"
	"slices"
	"strings"
)

// Setting is an option that a message speaks of, perhaps with a value. Given as an argument to New or
// Hint, it lets the command, the page and the library each name the option as their users know it.
type Setting struct{ Option, Value string }

// Option mentions an option.
func Option(name string) Setting { return Setting{Option: name} }

// Set mentions an option with a value.
func Set(option, value string) Setting { return Setting{option, value} }

// String is the wording for a reader of no particular interface.
func (s Setting) String() string {
	if s.Value == "" {
		return "the option " + s.Option
	}
	return s.Option + " " + s.Value
}

// Wording names a setting in the terms of one interface.
type Wording func(Setting) string

// AsFlag words a setting as it is typed on the command line.
func AsFlag(s Setting) string { return strings.TrimSpace("--" + s.Option + " " + s.Value) }

// Worded returns a copy of the error that names its settings by the given wording.
func (e *Error) Worded(wording Wording) *Error {
	worded := *e
	worded.Cause, worded.Cure = e.cause.worded(e.Cause, wording), e.cure.worded(e.Cure, wording)
	return &worded
}

// template keeps a message's format and arguments, so that its settings can be worded later.
type template struct {
	format string
	args   []any
}

func (t template) String() string { return fmt.Sprintf(t.format, t.args...) }

// worded rewords the template's part of text, and keeps what a caller has since put around it or in its place.
func (t template) worded(text string, wording Wording) string {
	neutral := t.String()
	t.args = slices.Clone(t.args)
	for i, arg := range t.args {
		if setting, ok := arg.(Setting); ok {
			t.args[i] = wording(setting)
		}
	}
	return strings.Replace(text, neutral, t.String(), 1)
}
