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
}
