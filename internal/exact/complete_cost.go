package exact

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/model"
)

func completeCost(g *model.Game, request model.Request) (model.Cost, bool) {
	if !serves(request) {
		return model.Cost{}, false
	}
	c, ok := asCompleteGame(g)
	if !ok {
		return model.Cost{}, false
	}
	voters, rest, coins := float64(g.Size), float64(headsOf(c.rest)), float64(coinCount(g, request.Task))
	apart, weightsCast := dispersion(c.rest)/float64(c.step), 0.0
	size := censusSize{rows: (rest + 1) * (rest + 2) / 2, width: 1 + 0.55*float64(max(c.yes, 0)-min(c.no, 0))*apart}
	if c.byCast {
		size.rows *= 1 + 0.6*apart
		size.width = 1 + 0.3*apart
		weightsCast = float64(g.Rule.Columns[0].UnitTotal)
	}
	// For each number of votes cast, so many numbers of yes votes leave the outcome open.
	open := min(voters/3, 1+0.4*dispersion(c.classes)/max(1, float64(c.bulk.weight)))
	weighings := 3 * coins
	if wantsSides(request) {
		weighings += 4
	}
	perSlice := (open+math.Log2(voters))*(20e-9+3e-9*size.rows) + weighings*(0.2e-6+8e-9*open+wideStep*voters/3)
	passes := float64(len(c.classes)) + 0.5
	return model.Cost{
		Seconds: 2e-5 + size.seconds(c.rest) + passes*(voters*perSlice+10e-9*size.rows*size.width) +
			0.3e-6*(coins*voters+weightsCast*float64(len(g.Rule.Tests))),
		Bytes: (4+math.Log2(passes))*size.bytes() + voters*(32*coins+8*rest+300) + 8*weightsCast,
	}, true
}
