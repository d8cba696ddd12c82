package report

import (
	"cmp"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// ShortName cuts a name to one line of a terminal, which shows an address or a hash whole.
func ShortName(name string) string { return shortened(name, 80) }

// shortened cuts the middle out of a name that is too wide, since addresses differ at both ends.
func shortened(name string, width int) string {
	whole := widthOf(name)
	if whole <= width {
		return name
	}
	tail := width / 3
	return widths.Truncate(name, width-tail, "…") + widths.TruncateLeft(name, whole-tail, "")
}

// Named returns the game as people are shown it, with names in the place of those ids that have one.
func Named(g *game.Game, words result.Words) *game.Game {
	if words.Names == nil {
		return g
	}
	named, uses := *g, map[string]int{}
	named.IDs = make([]string, len(g.Weights))
	for voter := range named.IDs {
		named.IDs[voter] = cmp.Or(words.Names[g.ID(voter)], g.ID(voter))
		uses[named.IDs[voter]]++
	}
	for voter, name := range named.IDs {
		if id := g.ID(voter); uses[name] > 1 && name != id {
			named.IDs[voter] += " (" + id + ")"
		}
	}
	return &named
}

// nameFields holds the field "name", if the voters have names.
func nameFields(g *game.Game, words result.Words) []Field {
	if words.Names == nil {
		return nil
	}
	return []Field{{Name: "name", Text: func(voter int) string { return words.Names[g.ID(voter)] }}}
}
