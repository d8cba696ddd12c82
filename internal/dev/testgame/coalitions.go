package testgame

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Coalitional returns the Delegative, DeeganPackel, Johnston or PublicGood index by visiting every
// coalition. It suits about 16 voters.
func Coalitional(g *model.Game, task model.Task) []float64 {
	wins, values := winningCoalitions(g, task == model.Delegative), make([]float64, g.Size)
	for coalition := range uint(len(wins)) {
		var critical []int
		for voter := range g.Size {
			if wins[coalition] && !wins[coalition&^(1<<voter)] {
				critical = append(critical, voter)
			}
		}
		minimal := len(critical) == bits.OnesCount(coalition)
		for _, voter := range critical {
			switch {
			case task == model.Delegative:
				values[voter] += 2 / float64(len(wins))
			case task == model.Johnston, task == model.DeeganPackel && minimal:
				values[voter] += 1 / float64(len(critical))
			case task == model.PublicGood && minimal:
				values[voter]++
			}
		}
	}
	if total := floats.Sum(values); task != model.Delegative && total > 0 {
		floats.Scale(1/total, values)
	}
	return values
}

func winningCoalitions(g *model.Game, followChains bool) []bool {
	accepts, wins, votes := Decider(g), make([]bool, 1<<g.Size), make([]game.Vote, g.Size)
	for coalition := range wins {
		for voter := range votes {
			votes[voter] = game.No
			if coalition>>voter&1 == 1 && (!followChains || holdsChain(g, coalition, voter)) {
				votes[voter] = game.Yes
			}
		}
		wins[coalition] = accepts(votes)
	}
	return wins
}

// holdsChain reports whether the coalition holds the voter's chain, down to one who does not delegate.
func holdsChain(g *model.Game, coalition, voter int) bool {
	for range g.Size {
		if coalition>>voter&1 == 0 {
			return false
		}
		if g.Graph.OutDegree(voter) == 0 {
			return true
		}
		voter = int(g.Graph.Neighbours(voter)[0])
	}
	return false
}
