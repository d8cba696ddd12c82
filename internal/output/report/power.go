// Package report writes results for people and for programs.
package report

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Power is all that any output of a measurement draws on.
type Power struct {
	Game   *game.Game
	Words  result.Words
	Result *result.Result
	// Command is a command line that gives this result, quoted for a POSIX shell. It leaves out flags
	// that do not change the result, such as --threads and -o.
	Command string

	standing *Standing
	// networkVaries marks a run of a sweep whose other runs may have arcs even if it has none.
	networkVaries bool
}

// Standing says how a reader is to compare the voters.
func (p Power) Standing() *Standing {
	if p.standing != nil {
		return p.standing
	}
	return StakesOf(p.Game, p.Words).Standing(p.Result)
}

// Prepared returns a Power that has worked out its Standing, which several parts of an output need.
func (p Power) Prepared() Power {
	p.standing = p.Standing()
	return p
}
