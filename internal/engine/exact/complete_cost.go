package exact

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

func completeCost(g *model.Game, request model.Request) (model.Cost, bool) {
	c, ok := asCompleteGame(g)
	if !ok {
		return model.Cost{}, false
	}
	voters, rest, coins := float64(g.Size), float64(headsOf(c.rest)), float64(coinCount(g, request.Task))
	apart, weightsCast := dispersion(c.rest)/float64(c.step), 0.0
	// There is a row for each pair of numbers at yes and at no. The fractions say roughly how much of the
	// greatest dispersion an average row has.
	size := countsSize{rows: (rest + 1) * (rest + 2) / 2, width: 1 + 0.55*float64(max(c.yes, 0)-min(c.no, 0))*apart}
	if c.byCast {
		size.rows *= 1 + 0.6*apart
		size.width = 1 + 0.3*apart
		weightsCast = float64(g.Rule.Columns[0].UnitTotal)
	}
	// For each number of votes cast, so many numbers of yes votes leave the outcome open.
	open, largest := min(voters/2, 1+c.unevenness()), float64(c.largest.count+1)
	// powerIn weighs the tails three times for each coin, and four more times for the sides.
	weighings := 3 * coins
	if wantsSides(request) {
		weighings += 4
	}
	lookUps := size.rows * min(voters*open, largest*largest/2)
	perSlice := 1e-6 + 20e-9*size.rows + weighings*(0.2e-6+16e-9*open+wideStep*voters/2)
	// There is a pass for each class, and a lighter one for the outcome.
	passes := float64(len(c.classes)) + 0.5
	return model.Cost{
		Seconds: 2e-5 + size.seconds(c.rest) + passes*(voters*perSlice+10e-9*lookUps+15e-9*size.rows*size.width) +
			0.3e-6*(coins*voters+weightsCast*float64(len(g.Rule.Tests))),
		Bytes: (4+math.Log2(passes))*size.bytes() + voters*(32*coins+8*rest+300) + 8*weightsCast,
	}, true
}

// unevenness is the number of voters of the largest class whose weight equals the differences of
// the rest from that class.
func (c *completeGame) unevenness() (voters float64) {
	if c.largest.weight == 0 || c.yes == c.no {
		return math.Inf(1)
	}
	for _, class := range c.rest {
		voters += float64(class.count) * math.Abs(float64(class.weight-c.largest.weight))
	}
	return voters / float64(c.largest.weight)
}
