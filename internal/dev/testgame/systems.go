package testgame

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Stake is one parcel, by the definition: weight of a holder that takes a delegate's ballot.
type Stake struct {
	Holder, Delegate int
	Amount           *big.Rat
}

// Stakes returns the parcels that are not idle and the total of a game under a system other than Liquid.
// It divides in exact fractions and rounds nothing. Under Split, a voter's stake is all that rests with them.
func Stakes(g *game.Game) (stakes []Stake, total *big.Rat) {
	total = new(big.Rat)
	rows := g.Delegations
	if g.System == game.Split {
		rows = withoutCycles(rows)
	}
	isIdle := g.Undelegated == game.UndelegatedIdle || g.Undelegated == 0 && (g.System == game.Governor || g.System == game.Cosmos)
	var place func(holder int, weight *big.Rat)
	place = func(holder int, weight *big.Rat) {
		for _, part := range partsOf(rows, holder, weight) {
			switch {
			case part.Delegate == game.Nobody && isIdle && g.System == game.Cosmos:
				continue
			case part.Delegate == game.Nobody && isIdle:
			case part.Delegate == game.Nobody || part.Delegate == holder:
				stakes = append(stakes, Stake{holder, holder, part.Amount})
			case g.System == game.Split:
				place(part.Delegate, part.Amount)
				continue
			default:
				stakes = append(stakes, part)
			}
			total.Add(total, part.Amount)
		}
	}
	for holder, weight := range g.Weights {
		place(holder, decimal.Number(weight).Rat())
	}
	if given := decimal.Number(g.Total); !given.IsZero() {
		total = given.Rat()
	}
	return stakes, total
}

func partsOf(rows []game.Delegation, holder int, weight *big.Rat) (parts []Stake) {
	whole := new(big.Rat)
	for _, row := range rows {
		if row.From == holder {
			parts = append(parts, Stake{holder, row.To, decimal.Number(row.Share).Rat()})
			whole.Add(whole, decimal.Number(row.Share).Rat())
		}
	}
	for _, part := range parts {
		if whole.Sign() == 0 {
			part.Amount.SetFrac64(1, int64(len(parts)))
		} else {
			part.Amount.Quo(part.Amount, whole)
		}
		part.Amount.Mul(part.Amount, weight)
	}
	if parts == nil {
		return []Stake{{holder, game.Nobody, weight}}
	}
	return parts
}

func withoutCycles(rows []game.Delegation) (kept []game.Delegation) {
	var reaches func(from, to int) bool
	reaches = func(from, to int) bool {
		return from == to || slices.ContainsFunc(kept, func(row game.Delegation) bool {
			return row.From == from && row.To != from && reaches(row.To, to)
		})
	}
	for _, row := range rows {
		if row.To == row.From || !reaches(row.To, row.From) {
			kept = append(kept, row)
		}
	}
	return kept
}

// Overrides reports whether a holder's own ballot takes their parcels back.
func Overrides(g *game.Game) bool { return g.System == game.Snapshot || g.System == game.Cosmos }
