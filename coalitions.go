package liquidpower

import (
	"context"
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/coalition"
)

// Listing chooses the minimal winning coalitions to list.
type Listing struct {
	// Top is the most to list; 0 stands for 100.
	Top int
	// Each listed coalition holds all the voters in With, and none of those in Without.
	With, Without []int
}

// Coalitions says which sets of voters win. A voter who always follows another is in none: their weight
// counts with that of their delegate.
type Coalitions struct {
	Fewest Fewest
	// Winning and MinimalWinning count all such coalitions. Each is nil if it is out of reach.
	Winning, MinimalWinning *big.Int
	// Listed holds minimal winning coalitions: the fewest members first, then the least weight.
	Listed []Coalition
	// Complete says that none which the Listing allows is missing.
	Complete bool
	// Warnings say what is out of reach, and Notes what plays no part.
	Warnings, Notes []string
}

// Coalition is a set of voters, in ascending order, and the weight that they carry.
type Coalition struct {
	Members []int
	Weight  game.Weight
}

// Fewest says how few voters can decide.
type Fewest struct {
	// Pass is a smallest set that wins against all others, Block one without which the others lose, and
	// Unopposed one whose yes passes when nobody else votes. Each is nil if it is out of reach, and
	// Unopposed also if no set is enough.
	Pass, Block, Unopposed []int
	// Veto holds the voters who are in every winning set.
	Veto []int
}

// FindCoalitions counts and lists the sets of voters who can pass a proposal. It needs a game in which no
// delegation is left to chance.
func FindCoalitions(ctx context.Context, g *game.Game, listing Listing) (*Coalitions, error) {
	found, err := coalition.Find(ctx, g, coalition.Options{Top: listing.Top, With: listing.With, Without: listing.Without})
	if err != nil {
		return nil, exported(err)
	}
	c := &Coalitions{
		Fewest: fewestOf(found.Fewest), Winning: found.Winning, MinimalWinning: found.MinimalWinning,
		Complete: found.Complete, Warnings: found.Warnings, Notes: found.Notes,
	}
	for _, listed := range found.Listed {
		c.Listed = append(c.Listed, Coalition{Members: listed.Members, Weight: listed.Weight})
	}
	return c, nil
}

func fewestOf(f result.Fewest) Fewest {
	return Fewest{Pass: f.Pass, Block: f.Block, Unopposed: f.Unopposed, Veto: f.Veto}
}
