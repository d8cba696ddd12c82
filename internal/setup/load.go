package setup

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/decimal"
	"github.com/liquidpower/liquidpower/internal/problem"
	"github.com/liquidpower/liquidpower/internal/rule"
	"github.com/liquidpower/liquidpower/network"
)

// blame names the flag at fault, unless the error already does.
func blame(flag string, err error) error {
	if e, ok := errors.AsType[*problem.Error](err); ok && e.Flag == "" {
		e.Flag = flag
	}
	return err
}

// Load builds the game that spec describes.
func Load(_ context.Context, spec Spec, open Opener) (*Loaded, error) {
	g, err := blankGame(spec)
	if err != nil {
		return nil, err
	}
	l := &Loaded{Game: g, Words: Words{Network: "no delegation"}}
	var proxies []int
	if spec.Weights != "" {
		if g.Weights, err = parseWeights(spec.Weights); err != nil {
			return nil, blame("weights", err)
		}
	}
	if spec.Voters != "" {
		if proxies, err = l.readVoters(spec.Voters, open); err != nil {
			return nil, blame("voters", err)
		}
	}
	if err := l.connect(spec.Network, proxies, open); err != nil {
		return nil, blame("network", err)
	}
	l.Words.Behaviour = behaviourWords(g)
	if err := g.Validate(); err != nil {
		return nil, err
	}
	_, err = rule.Rule(g.Rule).Bind(rule.ElectorateOf(g.Weights, g.Columns, func(w game.Weight) decimal.Number { return decimal.Number(w) }))
	return l, err
}

func rows(name string, open Opener) ([][]string, error) {
	file, err := open(name)
	if err != nil {
		return nil, problem.From(err)
	}
	defer file.Close()
	text, err := io.ReadAll(file)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(strings.ReplaceAll(string(text), "\t", ",")))
	if !strings.ContainsAny(string(text), ",\t") {
		reader.Comma = ' '
	}
	reader.Comment = '#'
	all, err := reader.ReadAll()
	if err != nil || len(all) == 0 || len(all[0]) < 2 {
		return nil, problem.New("this is not a plain table").At(name, 0)
	}
	return all, nil
}

func (l *Loaded) readVoters(name string, open Opener) (proxies []int, err error) {
	all, err := rows(name, open)
	if err != nil {
		return nil, err
	}
	g := l.Game
	g.Columns, g.OwnChance = map[string][]game.Weight{}, map[int]float64{}
	for voter, row := range all[1:] {
		g.IDs = append(g.IDs, row[0])
		for at, cell := range row {
			var weight game.Weight
			switch header := all[0][at]; {
			case at == 1:
				weight, err = game.ParseWeight(cell)
				g.Weights = append(g.Weights, weight)
			case header == "p_delegate" && cell != "":
				g.OwnChance[voter], err = parseChance(cell)
			case header == "proxy" && cell == "yes":
				proxies = append(proxies, voter)
			case slices.Contains(rule.Rule(g.Rule).Columns(), header):
				weight, err = game.ParseWeight(cell)
				g.Columns[header] = append(g.Columns[header], weight)
			}
			if err != nil {
				return nil, problem.From(err).At(name, voter+2)
			}
		}
	}
	return proxies, nil
}

func (l *Loaded) connect(name string, proxies []int, open Opener) (err error) {
	g := l.Game
	kind, rest, _ := strings.Cut(name, ":")
	count, _ := strconv.Atoi(rest)
	switch kind {
	case "", "none":
		return nil
	case "complete":
		g.Network, err = network.Complete(len(g.Weights))
	case "layers":
		g.Network, err = network.Layers(len(g.Weights), count)
	case "proxy":
		for voter := range min(count, len(g.Weights)) {
			proxies = append(proxies, voter)
		}
		g.Network, err = network.Proxy(len(g.Weights), proxies)
	default:
		err = l.readArcs(name, open)
	}
	l.Words.Network = name
	return err
}

func (l *Loaded) readArcs(name string, open Opener) error {
	all, err := rows(name, open)
	if err != nil {
		return err
	}
	g, index := l.Game, map[string]int{}
	for voter := range g.Weights {
		index[g.ID(voter)] = voter
	}
	if slices.Contains([]string{"from", "source"}, strings.ToLower(all[0][0])) {
		all = all[1:]
	}
	var arcs []network.Arc
	closed := len(index) > 0
	for _, row := range all {
		for _, id := range row[:2] {
			if _, known := index[id]; !known {
				if closed {
					return problem.New("%q is not a voter", id).At(name, 0)
				}
				index[id] = len(index)
				g.IDs, g.Weights = append(g.IDs, id), append(g.Weights, game.Whole(1)...)
			}
		}
		arcs = append(arcs, network.Arc{From: index[row[0]], To: index[row[1]]})
	}
	g.Network, err = network.New(len(g.Weights), arcs)
	return err
}

// Find returns the voter with that id.
func (l *Loaded) Find(id string) (int, error) {
	for voter := range l.Game.Weights {
		if l.Game.ID(voter) == id {
			return voter, nil
		}
	}
	return 0, problem.New("%q is not a voter", id)
}
