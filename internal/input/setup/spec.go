// Package setup builds a game from what a user typed. The command line and the web page share it.
package setup

import (
	"io"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// Spec holds the flags that describe a game, as typed. An empty string stands for a flag not given.
type Spec struct {
	Weights, Voters, Network, Delegations string

	IDColumn, WeightColumn, FromColumn, ToColumn, Sheet string
	Where                                               []string
	Decimal                                             string // "point" or "comma", where a column's notation is ambiguous
	Undirected                                          bool
	DefaultWeight, Duplicates                           string

	Delegate, Abstain string
	MustDelegate      bool
	Quota, Rule       string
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

	roll *read.Roll
}

// File says how one input was understood.
type File struct {
	Flag, Name, Format, Encoding string
	Columns                      []Column
	Rows                         int
	Dropped                      []string
}

// Column says which of a file's columns served in a role, such as "voter" or "weight".
type Column = read.Column

// Words describes a game's assumptions to a reader. Each is a phrase without a full stop.
type Words struct {
	Network   string // "3 proxies and 10 delegators", "arcs.csv, 26 arcs", "no delegation"
	Behaviour string // "each voter who can delegates with chance 0.5"
}
