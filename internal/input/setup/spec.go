// Package setup builds a game from what a user typed. The command line and the web page share it.
package setup

import (
	"io"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// Spec holds the flags that describe a game, as typed. An empty string stands for a flag not given.
// Each field has a row in Inputs.
type Spec struct {
	Weights, Voters, Network, Delegations string

	IDColumn, WeightColumn, FromColumn, ToColumn, Sheet  string
	ShareColumn, ArcWeightColumn, BlocColumn, NameColumn string
	Where                                                []string
	Decimal                                              string // "point" or "comma", where a column's notation is ambiguous
	Undirected                                           bool
	DefaultWeight, Duplicates, Decimals                  string

	System, Undelegated string
	Total, Rest         string

	Delegate, Abstain, Lean string
	Assume, Apart           []string
	MustDelegate            bool
	Quota, Rule             string
}

// Opener opens a file that a Spec names. It is the only way in which this package reaches one.
type Opener func(name string) (io.ReadCloser, error)

// Loaded is a game and an account of how it was read.
type Loaded struct {
	Game *game.Game
	// Notes are sentences for standard error: columns used, rows and arcs dropped.
	Notes []string
	Files []File
	Words Words

	voterList *read.VoterList
	// canDelegate says whether anyone has that choice.
	canDelegate bool
}

// These descriptions are defined in package result, so that outputs need not depend on the readers.
type (
	Words = result.Words
	File  = result.File
)
