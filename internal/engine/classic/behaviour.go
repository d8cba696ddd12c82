package classic

import (
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// The choices of a voter who does not delegate.
const (
	choseYes = iota
	choseNo
	choseAbstain
	choices
)

// odds gives the chance of each choice.
type odds [choices]float64

// behaviour is how a voter who does not delegate chooses.
type behaviour struct {
	odds    odds
	assumed bool
}

func (b behaviour) leans() bool { return b.odds[choseYes] != b.odds[choseNo] }

// coin scales the chances to vote yes and no, by 2t and 2(1-t) when an even vote is yes with the chance t.
type coin struct {
	yes, no float64
	// mirrored swaps yes and no afterwards, so that a plain game's score is its no weight.
	mirrored bool
}

// fairCoin leaves every voter's chances as they are.
var fairCoin = coin{yes: 1, no: 1}

func coinAt(yes, no float64) coin { return coin{yes: 2 * yes, no: 2 * no} }

func (c coin) mirror() coin { return coin{c.yes, c.no, !c.mirrored} }

// under gives the odds under a coin, which an assumed voter does not toss.
func (b behaviour) under(c coin) odds {
	chances := b.odds
	if !b.assumed {
		chances[choseYes], chances[choseNo] = chances[choseYes]*c.yes, chances[choseNo]*c.no
	}
	if c.mirrored {
		chances[choseYes], chances[choseNo] = chances[choseNo], chances[choseYes]
	}
	return chances
}

// distinctBehaviours lists at least one behaviour, and the place in that list of each voter who does
// not delegate.
func distinctBehaviours(g *model.Game) (distinct []behaviour, placeOf []int32) {
	placeOf, places := make([]int32, g.Size), map[behaviour]int32{}
	var latest int32 // spares the map a visit for each of many equal voters
	for voter, chance := range g.Delegate {
		if chance > 0 {
			continue
		}
		own := behaviour{odds{choseYes: g.Yes[voter], choseNo: g.No[voter], choseAbstain: g.Abstain[voter]}, g.IsAssumed(voter)}
		if distinct == nil || own != distinct[latest] {
			if _, known := places[own]; !known {
				places[own], distinct = int32(len(distinct)), append(distinct, own)
			}
			latest = places[own]
		}
		placeOf[voter] = latest
	}
	if distinct == nil {
		distinct = []behaviour{{odds: odds{choseYes: 0.5, choseNo: 0.5}}}
	}
	return distinct, placeOf
}
