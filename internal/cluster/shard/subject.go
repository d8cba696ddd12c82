package shard

import (
	"maps"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/network"
)

// Subject is what the outputs of a run show beside its result. Part 0 carries it.
type Subject struct {
	// Game has a Rule, since a function cannot be stored.
	Game *game.Game
	// Words, Command and the notes on Reading name files, so the fingerprint leaves them out.
	Words   setup.Words
	Command string
	Reading []string
}

func (e encoder) subject(s Subject) {
	e.text(s.Command)
	e.text(s.Words.Network)
	e.text(s.Words.Behaviour)
	e.game(s.Game)
	e.flag(s.Words.Observed)
	e.governance(s.Game)
	e.alliances(s.Game)
	e.count(len(s.Reading))
	for _, note := range s.Reading {
		e.text(note)
	}
	e.flag(s.Words.Names != nil)
	e.count(len(s.Words.Names))
	for _, id := range slices.Sorted(maps.Keys(s.Words.Names)) {
		e.text(id)
		e.text(s.Words.Names[id])
	}
}

func (d *decoder) subject() (Subject, error) {
	s := Subject{Command: d.text(), Words: setup.Words{Network: d.text(), Behaviour: d.text()}, Game: d.game()}
	if d.version >= 2 && d.err == nil {
		s.Words.Observed = d.flag()
		d.governance(s.Game)
	}
	if d.version >= 3 && d.err == nil {
		d.alliances(s.Game)
	}
	if d.version >= 4 && d.err == nil {
		s.Reading, s.Words.Names = d.reading(), d.names()
	}
	d.require(d.err == nil && s.Game.Validate() == nil)
	return s, d.failure()
}

func (d *decoder) reading() (notes []string) {
	for left := d.count(); left > 0 && d.err == nil; left-- {
		notes = append(notes, d.text())
	}
	return notes
}

func (d *decoder) names() map[string]string {
	isNamed, names := d.flag(), map[string]string{}
	for left := d.count(); left > 0 && d.err == nil; left-- {
		id := d.text()
		names[id] = d.text()
	}
	if !isNamed {
		return nil
	}
	return names
}

func (e encoder) game(g *game.Game) {
	e.text(g.Rule.String())
	e.count(len(g.Weights))
	e.weights(g.Weights)
	e.flag(g.IDs != nil)
	for _, id := range g.IDs {
		e.text(id)
	}
	e.count(len(g.Columns))
	for _, name := range slices.Sorted(maps.Keys(g.Columns)) {
		e.text(name)
		e.weights(g.Columns[name])
	}
	e.network(g.Network)
	e.chances(chancesByDegree(g))
	e.chances(g.OwnChance)
	e.flag(g.MustDelegate)
	e.chance(g.Abstain)
}

func (d *decoder) game() *game.Game {
	g := &game.Game{Columns: map[string][]game.Weight{}}
	var err error
	g.Rule, err = game.ParseRule(d.text())
	voters := d.count()
	d.require(err == nil && voters >= 1 && voters <= limit.Voters)
	if d.err != nil {
		return nil
	}
	g.Weights = d.weights(voters)
	if d.flag() {
		g.IDs = make([]string, voters)
		for voter := range g.IDs {
			g.IDs[voter] = d.text()
		}
	}
	for left := d.count(); left > 0 && d.err == nil; left-- {
		name := d.text()
		g.Columns[name] = d.weights(voters)
	}
	g.Network = (*network.Network)(d.network(voters))
	if byDegree := d.chances(voters); len(byDegree) > 0 {
		g.Delegate = func(degree int) float64 { return byDegree[degree] }
	}
	g.OwnChance, g.MustDelegate, g.Abstain = d.chances(voters), d.flag(), d.chance()
	return g
}

// weights keeps each number's own digits and scale, so that engines see just what they saw in the run.
func (e encoder) weights(weights []game.Weight) {
	var digits big.Int
	for _, weight := range weights {
		scale := decimal.Number(weight).Scale()
		decimal.Number(weight).Scaled(&digits, scale)
		if digits.IsUint64() {
			e.count(2 * scale)
			e.number(digits.Uint64())
		} else {
			e.count(2*scale + 1)
			e.text(string(digits.Bytes()))
		}
	}
}

func (d *decoder) weights(voters int) []game.Weight {
	const mostBytes = 48 // hold any sum of weights
	weights, small := make([]game.Weight, voters), new(big.Int)
	for voter := range weights {
		form, digits := d.atMost(2*limit.Digits+1), small
		if form%2 == 0 {
			digits.SetUint64(d.number())
		} else {
			digits = new(big.Int).SetBytes([]byte(d.text()))
			d.require(digits.BitLen() <= 8*mostBytes)
		}
		weights[voter] = game.Weight(decimal.FromDigits(digits, form/2))
	}
	return weights
}

// The kinds of network, as files number them.
const (
	noNetwork = iota
	emptyNetwork
	completeNetwork
	proxyNetwork
	layeredNetwork
	storedNetwork
)

func (e encoder) network(n *network.Network) {
	switch g := (*graph.Graph)(n); {
	case g == nil:
		e.count(noNetwork)
	case g.Shape() == graph.Empty:
		e.count(emptyNetwork)
	case g.Shape() == graph.Complete:
		e.count(completeNetwork)
	case g.Shape() == graph.Proxy:
		e.count(proxyNetwork)
		e.voters(g.Proxies())
	case g.Shape() == graph.Layered:
		e.count(layeredNetwork)
		e.count(g.Size() / g.OutDegree(0))
	default:
		e.count(storedNetwork)
		for voter := range g.Size() {
			e.voters(g.Neighbours(voter))
		}
	}
}

func (d *decoder) network(voters int) *graph.Graph {
	switch d.atMost(storedNetwork) {
	case emptyNetwork:
		return graph.NewEmpty(voters)
	case completeNetwork:
		return graph.NewComplete(voters)
	case proxyNetwork:
		isProxy := make([]bool, voters)
		d.voters(voters, func(proxy int) { isProxy[proxy] = true })
		return graph.NewProxy(isProxy)
	case layeredNetwork:
		layered, err := network.Layers(voters, d.atMost(voters))
		d.require(err == nil)
		return (*graph.Graph)(layered)
	case storedNetwork:
		var builder graph.Builder
		for from := range voters {
			d.voters(voters, func(to int) { builder.Add(int32(from), int32(to)) })
			d.require(builder.Len() <= limit.Arcs)
		}
		stored, _ := builder.Build(voters)
		return stored
	}
	return nil
}

// chancesByDegree evaluates the game's function wherever it applies.
func chancesByDegree(g *game.Game) map[int]float64 {
	if g.Delegate == nil {
		return nil
	}
	chances, arcs, last := map[int]float64{}, model.GraphOf(g), 0
	degreeOf := arcs.OutDegree
	if g.System != game.Liquid {
		holdings := model.HoldingsOf(g)
		degreeOf = func(voter int) int { return min(len(holdings.Of(voter)), len(g.Weights)-1) }
	}
	for voter := range arcs.Size() {
		if degree := degreeOf(voter); degree > 0 && degree != last {
			chances[degree], last = g.Delegate(degree), degree
		}
	}
	return chances
}

func (e encoder) chances(chances map[int]float64) {
	e.count(len(chances))
	for _, key := range slices.Sorted(maps.Keys(chances)) {
		e.count(key)
		e.chance(chances[key])
	}
}

// chances are by voter or by degree, and both are below the number of voters.
func (d *decoder) chances(voters int) map[int]float64 {
	chances := map[int]float64{}
	for left := d.count(); left > 0 && d.err == nil; left-- {
		key := d.atMost(voters - 1)
		chances[key] = d.chance()
	}
	return chances
}
