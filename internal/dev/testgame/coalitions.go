package testgame

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Coalitional returns the Delegative index, or one that is scaled to sum to 1, by visiting every
// coalition. It suits about 16 voters.
func Coalitional(g *model.Game, task model.Task) []float64 {
	wins, values := winningCoalitions(g, task == model.Delegative), make([]float64, g.Size)
	smallest := g.Size
	for coalition := range uint(len(wins)) {
		if wins[coalition] {
			smallest = min(smallest, bits.OnesCount(coalition))
		}
	}
	for coalition := range uint(len(wins)) {
		size := bits.OnesCount(coalition)
		var critical []int
		for voter := range g.Size {
			if task == model.PublicHelpXi && wins[coalition] && coalition>>voter&1 == 1 {
				values[voter] += 1 / float64(size*size)
			}
			if wins[coalition] && !wins[coalition&^(1<<voter)] {
				critical = append(critical, voter)
			}
		}
		minimal := len(critical) == size
		shiftMinimal := task == model.Shift && minimal && !hasShift(wins, coalition, g.Size)
		for _, voter := range critical {
			switch {
			case task == model.Delegative:
				values[voter] += 2 / float64(len(wins))
			case task == model.Johnston, task == model.DeeganPackel && minimal:
				values[voter] += 1 / float64(len(critical))
			case task == model.PublicGood && minimal, task == model.Felsenthal && size == smallest, shiftMinimal:
				values[voter]++
			}
		}
	}
	if total := floats.Sum(values); task != model.Delegative && total > 0 {
		floats.Scale(1/total, values)
	}
	return values
}

// hasShift reports whether the coalition still wins when some strictly weaker outsider replaces a member.
func hasShift(wins []bool, coalition uint, voters int) bool {
	// sometimesBetter reports whether putting i for j ever turns a loss into a win.
	sometimesBetter := func(i, j uint) bool {
		for rest := range uint(len(wins)) {
			if rest&(i|j) == 0 && wins[rest|i] && !wins[rest|j] {
				return true
			}
		}
		return false
	}
	for pair := range voters * voters {
		member, outsider := uint(1)<<(pair/voters), uint(1)<<(pair%voters)
		if coalition&(member|outsider) == member && member != outsider && wins[coalition^member^outsider] &&
			sometimesBetter(member, outsider) && !sometimesBetter(outsider, member) {
			return true
		}
	}
	return false
}

// OfBlocs returns the Owen, BanzhafOwen or CoalitionalBanzhaf index by visiting every coalition.
func OfBlocs(g *model.Game, task model.Task) []float64 {
	// chance is that of some given ones joining, out of so many.
	chance := func(joining, of int, byOrder bool) float64 {
		if byOrder {
			return 1 / float64((of+1)*combin.Binomial(of, joining))
		}
		return math.Ldexp(1, -of)
	}
	wins, values, blocs := winningCoalitions(g, false), make([]float64, g.Size), slices.Max(g.Bloc)+1
	for coalition := range wins {
		inside, sizes := make([]int, blocs), make([]int, blocs)
		for voter, bloc := range g.Bloc {
			inside[bloc] += coalition >> voter & 1
			sizes[bloc]++
		}
		for voter, own := range g.Bloc {
			counts, whole := !wins[coalition] && wins[coalition|1<<voter], 0
			for bloc, size := range sizes {
				if bloc != own && inside[bloc] > 0 {
					counts, whole = counts && inside[bloc] == size, whole+1
				}
			}
			if counts {
				values[voter] += chance(whole, blocs-1, task == model.Owen) * chance(inside[own], sizes[own]-1, task != model.BanzhafOwen)
			}
		}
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
