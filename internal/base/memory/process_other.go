//go:build !linux

package memory

// processCeilings finds none, since other systems have no such limits or seldom enforce them.
func processCeilings() []ceiling { return nil }
