package tilt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Find returns a tilt for each way to the rarer outcome, at which the mean election is on the edge of that outcome,
// and whether that outcome is rejection. It returns none unless the Rarity of each is at least leastRarity.
func (c *Chain) Find(ctx context.Context, leastRarity float64) (tilts []*Tilt, rejection bool, err error) {
	// A region that is e^20 times rarer than another holds less than any run could resolve. A Rarity may be off by half.
	const negligible = 20
	c.DrawUntilted()
	regions, rejection := regionsOf(c)
	for _, r := range regions {
		// One forest shows a game within one deviation of its threshold, and spares it the search.
		none := make([]float64, len(r))
		means, covariance := r.moments(c, r.tilt(c.g, none))
		if covariance.form(newtonStep(none, means, covariance)) < 1 {
			return nil, false, nil
		}
	}
	commonest := math.Inf(1)
	for _, r := range regions {
		t, err := c.search(ctx, r)
		if err != nil || t != nil && t.Rarity < leastRarity {
			return nil, false, err
		}
		if t != nil {
			tilts, commonest = append(tilts, t), min(commonest, t.Rarity)
		}
	}
	tooRare := 2*commonest + negligible
	// A voter who is light in every tilted test may owe all their power to the one that is left out.
	if rejection && untiltedRarity(c.g) < tooRare+logSpan(c.g) {
		return nil, false, nil
	}
	return slices.DeleteFunc(tilts, func(t *Tilt) bool { return t.Rarity > tooRare }), rejection, nil
}

// search minimises log Z over the factors of the margins, none below 0. Its gradient is their tilted mean and its
// curvature their covariance, so this is Newton's method on noisy values. It returns nil if the region is out of reach.
func (c *Chain) search(ctx context.Context, r region) (*Tilt, error) {
	const (
		mostRounds = 80
		// settledRounds within two deviations of the edge end the search. Their steps shrink, which averages out the noise.
		settledRounds = 10
	)
	c.DrawUntilted()
	factors := make([]float64, len(r))
	t, settled := r.tilt(c.g, factors), 0
	timesHeavy := make([]uint8, c.g.Size)
	for range mostRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		means, covariance := c.observe(r, t)
		step := newtonStep(factors, means, covariance)
		distance := covariance.form(step)
		if math.IsNaN(distance) || math.IsInf(distance, 0) {
			break
		}
		if distance < 4 {
			settled++
			for _, voter := range c.heavy(t) {
				timesHeavy[voter]++
			}
		}
		if settled == settledRounds {
			t.Heavy = nil
			for voter, times := range timesHeavy {
				if 2*times >= settledRounds {
					t.Heavy = append(t.Heavy, int32(voter))
				}
			}
			return t, c.measureRarity(ctx, t)
		}
		// A full step would overshoot, since blocks grow with the tilt and the chain lags behind it.
		floats.Scale(0.7/(1+float64(settled)/3), step)
		c.shorten(step, r, factors, covariance)
		floats.Add(factors, step)
		t = r.tilt(c.g, factors)
		t.Heavy = c.heavy(t)
	}
	return nil, nil
}

// measureRarity anneals a few times, and so also exposes a search that went too far, whose Z is large.
func (c *Chain) measureRarity(ctx context.Context, t *Tilt) error {
	const steps = 16
	runs, sum := PilotElections(c.g)/steps, math.Inf(-1)
	for range runs {
		logWeight, err := c.Anneal(ctx, t, steps)
		if err != nil {
			return err
		}
		sum = logSum(sum, logWeight)
	}
	t.Rarity = math.Log(float64(runs)) - sum
	return nil
}

// observe returns the means and covariances of the margins over a few steps, the spread between forests included.
func (c *Chain) observe(r region, t *Tilt) (means []float64, covariance matrix) {
	// The first steps let the chain catch up with a new tilt.
	skipped, steps := 2, 3
	if c.fixed {
		skipped, steps = 0, 1
	}
	for range skipped {
		c.Step(t)
	}
	means, covariance = make([]float64, len(r)), newMatrix(len(r))
	each := make([][]float64, steps)
	for k := range each {
		c.Step(t)
		var within matrix
		each[k], within = r.moments(c, t)
		floats.AddScaled(means, 1/float64(steps), each[k])
		for i, row := range covariance {
			floats.AddScaled(row, 1/float64(steps), within[i])
		}
	}
	for _, own := range each {
		floats.Sub(own, means)
		covariance.addOuter(1/float64(max(steps-1, 1)), own)
	}
	return means, covariance
}

// newtonStep minimises the quadratic model one factor at a time, and keeps each at least 0.
// The step is infinite where a margin is below 0 and cannot move.
func newtonStep(factors, gradient []float64, curvature matrix) []float64 {
	const sweeps = 200
	step := make([]float64, len(factors))
	for range sweeps {
		for k, row := range curvature {
			if slope := gradient[k] + floats.Dot(row, step); slope != 0 {
				step[k] = max(step[k]-slope/row[k], -factors[k])
			}
		}
	}
	return step
}

// shorten halves a step while log G bends over twice as much along it as the model says. Under low turnout
// the mean grows exponentially with the tilt, and a step by the model would go far too far.
func (c *Chain) shorten(step []float64, r region, factors []float64, curvature matrix) {
	const mostHalvings = 40
	from := r.tilt(c.g, factors)
	gradient, _ := r.moments(c, from)
	start := c.weigh(from, 1) + from.offset
	for range mostHalvings {
		to := r.tilt(c.g, floats.AddTo(make([]float64, len(step)), factors, step))
		// A bend below 1 is harmless, and may be rounding.
		if c.weigh(to, 1)+to.offset-start-floats.Dot(gradient, step) <= max(curvature.form(step), 1) {
			return
		}
		floats.Scale(0.5, step)
	}
}

// heavy lists the voters who may delegate, and whom the weight that they carry would pin nineteen times in twenty.
func (c *Chain) heavy(t *Tilt) (voters []int32) {
	for voter, chance := range c.g.Delegate {
		if yes, no := c.gains(t, int32(voter)); chance > 0 && max(yes, no, 0)-min(yes, no, 0) > 3 {
			voters = append(voters, int32(voter))
		}
	}
	return voters
}

// PilotElections is how many elections a pilot can afford for one question: about 2^17 voters in all, which takes milliseconds.
func PilotElections(g *model.Game) int { return min(max(1<<17/g.Size, 16), 256) }

// Divergence says how unlike the tilted delegations and abstentions are to the untilted ones: it is the
// difference between the means of the IntegratedScore. Where that score is normal this is its variance, and
// untilted samples are worth e^-Divergence of their number.
func (c *Chain) Divergence(ctx context.Context, t *Tilt) (divergence float64, err error) {
	samples := PilotElections(c.g)
	if _, err := c.Anneal(ctx, t, int64(samples)); err != nil {
		return 0, err
	}
	for range samples {
		c.Step(t)
		divergence += c.IntegratedScore([]*Tilt{t}, nil)
	}
	for range samples {
		c.DrawUntilted()
		divergence -= c.IntegratedScore([]*Tilt{t}, nil)
	}
	return divergence / float64(samples), ctx.Err()
}

// Survey measures the Length of a tilt, part by part.
func (c *Chain) Survey(ctx context.Context, t *Tilt) error {
	const parts, skipped, steps = 8, 2, 8
	if c.fixed {
		return nil
	}
	c.DrawUntilted()
	lengths, changes := make([]float64, parts), make([]float64, skipped+steps)
	for part := range lengths {
		for k := range changes {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.step(t, (float64(part)+0.5)/parts)
			changes[k] = c.weigh(t, float64(part+1)/parts) - c.weigh(t, float64(part)/parts)
		}
		lengths[part] = stat.StdDev(changes[skipped:], nil)
	}
	// So few steps give rough lengths, so each part gets a share of the whole too.
	floats.AddConst(floats.Sum(lengths)/(8*parts), lengths)
	t.lengths = lengths
	return nil
}
