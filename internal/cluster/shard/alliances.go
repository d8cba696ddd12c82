package shard

import "github.com/liquidpower/liquidpower/game"

// hasAlliances reports whether a game has any part that version 2 cannot store.
func hasAlliances(g *game.Game) bool { return len(g.Blocs)+len(g.Apart) > 0 }

// alliances writes those parts: the blocs, and the pairs who will not act together.
func (e encoder) alliances(g *game.Game) {
	e.flag(g.Blocs != nil)
	for _, bloc := range g.Blocs {
		e.text(bloc)
	}
	e.count(len(g.Apart))
	for _, pair := range g.Apart {
		e.count(pair[0])
		e.count(pair[1])
	}
}

func (d *decoder) alliances(g *game.Game) {
	if d.flag() {
		g.Blocs = make([]string, len(g.Weights))
		for voter := range g.Blocs {
			g.Blocs[voter] = d.text()
		}
	}
	last := len(g.Weights) - 1
	for left := d.count(); left > 0 && d.err == nil; left-- {
		g.Apart = append(g.Apart, [2]int{d.atMost(last), d.atMost(last)})
	}
}
