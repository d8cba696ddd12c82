package design

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// search first corrects all weights at once until they settle, under each of a few quotas if that is free. Unless the
// game is sampled, it then spends the work that is left on small random changes to the best, and on seeking ties.
type search struct {
	source    *game.Game
	targets   []float64
	freeQuota bool
	gauge     gauge
	rounding  rounding
	carriage  carriage
	random    *rand.Rand

	best  *trial
	tried int
}

// A trial is a set of weights that was measured. If their game was refused, it holds nothing but an infinite miss.
type trial struct {
	units []float64
	// quota is a share of the weight cast, or 0 for the game's own rule.
	quota    float64
	game     *game.Game
	measured *result.Result
	voters   []result.DesignedVoter
	// largest and typical are the largest and the root mean square of the misses.
	largest, typical float64
	// misplaced is the part of all power that is with the wrong voters.
	misplaced float64
}

// score is the largest miss, with a little of the others so that they count where that one cannot be helped.
func (t *trial) score() float64 { return t.largest + t.typical/100 }

// sameScore is the part by which rounding may make the scores of one game differ.
const sameScore = 1e-9

// isRuinous reports a trial that misplaces most of the power, and more than another does. Nobody can miss by more than
// 100% downwards, so even a dictator may have a smaller largest miss than weights that are right for nearly all.
func (t *trial) isRuinous(other *trial) bool { return t.misplaced > max(0.5, other.misplaced) }

// isSettled reports whether no miss stands out from the error of its measurement, or is worth a further step.
func (t *trial) isSettled() bool {
	const negligible = 1e-5 // finer than the weights are rounded
	return !slices.ContainsFunc(t.voters, func(v result.DesignedVoter) bool {
		return v.MissSize() > max(negligible, (v.Miss().High-v.Miss().Low)/2)
	})
}

func newSearch(source *game.Game, options Options) (*search, error) {
	// The only column that the rule may name is that of the new weights.
	bare := *source
	bare.Columns = nil
	g, err := model.Compile(&bare)
	if err != nil {
		return nil, err
	}
	targets := targetsOf(source.Weights, options.Target)
	s := &search{
		source: &bare, targets: targets, freeQuota: options.FreeQuota, gauge: gauge{options: options.Measure},
		rounding: newRounding(g, targets, options.Sum), carriage: newCarriage(g), random: rand.New(rand.NewPCG(options.Measure.Seed, searchStream)),
	}
	// Each further quota adds half the work.
	s.gauge.budget = searchSeconds * float64(1+len(s.quotas())) / 2
	return s, nil
}

// try measures weights, and keeps them if they are the best so far.
func (s *search) try(ctx context.Context, units []float64, quota float64) (t *trial, err error) {
	g := *s.source
	t = &trial{units: units, quota: quota, game: &g}
	g.Weights = s.rounding.weights(t.units)
	if quota > 0 {
		g.Rule, err = game.Quota(strconv.FormatFloat(math.Round(quota*1e4)/100, 'f', -1, 64) + "%")
	}
	if err == nil {
		t.measured, err = s.gauge.step(ctx, &g)
	}
	// The first game was served, so the fault lies in these weights. Under some, all who could win are kept apart.
	if _, refused := errors.AsType[*problem.Error](err); refused && s.best != nil && ctx.Err() == nil {
		s.tried++
		return &trial{largest: math.Inf(1)}, nil
	}
	if err != nil {
		return nil, err
	}
	t.voters = votersOf(s.targets, t.measured)
	for _, v := range t.voters {
		t.largest, t.typical = max(t.largest, v.MissSize()), t.typical+v.MissSize()*v.MissSize()
		t.misplaced += max(0, v.Share.Value-v.Target)
	}
	t.typical = math.Sqrt(t.typical / float64(len(t.voters)))
	s.tried++
	// Of weights that do equally well, the earlier are the plainer.
	if s.best == nil || t.score() < s.best.score()*(1-sameScore) && !t.isRuinous(s.best) {
		s.best = t
	}
	return t, nil
}

// highestQuota keeps clear of unanimity, under which all are equal because next to nothing passes.
const highestQuota = 0.85

// quotas lists those to start from, 0 for the rule as it is. The share of yes has the standard deviation sqrt(sum of w^2) / 2.
// One such deviation above a half is the quota of the Jagiellonian compromise. There the normal density has no curvature,
// so power is nearly in proportion to weight.
func (s *search) quotas() []float64 {
	quotas := []float64{0}
	if s.freeQuota {
		for _, deviations := range []float64{1, 0.5, 1.5} {
			quotas = append(quotas, min(0.5+deviations*floats.Norm(s.targets, 2)/2, highestQuota))
		}
	}
	return quotas
}

func (s *search) improve(ctx context.Context) error {
	// The plain weights are often all equal, which suits an estimator that does badly on any others.
	s.gauge.sampling.Samples = 0
	quotas := s.quotas()
	for i, quota := range quotas {
		if err := s.correct(ctx, quota, s.gauge.budget*float64(i+1)/float64(len(quotas))); err != nil {
			return err
		}
	}
	if err := s.polish(ctx); err != nil {
		return err
	}
	return s.seekTies(ctx)
}

// correct multiplies what each voter carries by (target / share)^pace, again and again, until the work spent reaches limit.
// The pace falls when a step overshoots.
func (s *search) correct(ctx context.Context, quota, limit float64) error {
	const (
		mostSteps, leastPace = 200, 1e-3
		slower, faster       = 0.5, 1.1
	)
	carried, pace, before := s.targets, 1.0, math.Inf(1)
	for step := 0; step < mostSteps && pace > leastPace && s.gauge.spent < limit && !s.best.isSettled(); step++ {
		carried = s.carriage.nearest(ctx, carried)
		// Each voter must be corrected at the amount that they were measured with.
		s.rounding.order(carried)
		t, err := s.try(ctx, s.rounding.units(s.carriage.weights(carried)), quota)
		if err != nil || t.measured == nil {
			return err
		}
		if t.typical+t.largest > before {
			pace *= slower
		} else {
			pace = min(pace*faster, 1)
		}
		before = t.typical + t.largest
		for i, v := range t.voters {
			carried[i] *= math.Pow(shortfall(v), pace)
		}
	}
	return nil
}

// shortfall is target / share, but bounded, since a voter without power does not tell how much weight they lack.
func shortfall(v result.DesignedVoter) float64 {
	const most = 4
	return 1 / max(1+v.Miss().Value, 1.0/most)
}

// polish walks from the best by random changes, and takes each that is no worse. Shares move in jumps, so most changes
// that lead somewhere change nothing at first.
func (s *search) polish(ctx context.Context) error {
	at, gained := s.best, s.tried
	for at.measured.Method != result.Sample && s.goesOn(gained) {
		amounts, quota := s.changed(at)
		t, err := s.try(ctx, s.rounding.units(amounts), quota)
		if err != nil {
			return err
		}
		if t == s.best {
			gained = s.tried
		}
		if t.score() <= s.best.score()*(1+sameScore) && !t.isRuinous(s.best) {
			at = t
		}
	}
	return nil
}

// goesOn reports whether a further trial is worth its work, if the last gain came with the trial of that number.
func (s *search) goesOn(gained int) bool {
	// Small games have few ways to change.
	patience := min(150*len(s.targets), 1500)
	return !s.best.isSettled() && s.gauge.spent < s.gauge.budget && s.tried-gained < patience
}

// changed moves a single unit of whole weights, or else shakes all weights and corrects them a little.
func (s *search) changed(t *trial) (amounts []float64, quota float64) {
	amounts, quota = slices.Clone(t.units), t.quota
	// The size of a change lies between a hundredth of the largest miss and all of it.
	size := min(t.largest, 1) * math.Pow(100, -s.random.Float64())
	if s.freeQuota && s.random.IntN(2) == 0 {
		quota = min(max(max(quota, 0.5)+size*s.random.NormFloat64()/4, 0.5), highestQuota)
	}
	if s.rounding.sum > 0 && s.random.IntN(4) > 0 {
		if from, to := s.pick(t, 1), s.pick(t, -1); amounts[from] > 0 && s.targets[to] > 0 {
			amounts[from]--
			amounts[to]++
		}
		return amounts, quota
	}
	// Voters who are alike so far stay alike.
	type kind struct {
		target, units float64
		share         float32
	}
	shakes, pace, total := map[kind]float64{}, s.random.Float64()*s.random.Float64(), floats.Sum(amounts)
	for i, v := range t.voters {
		k := kind{v.Target, amounts[i], float32(v.Share.Value)}
		if _, drawn := shakes[k]; !drawn {
			shakes[k] = size * s.random.NormFloat64()
		}
		if amounts[i] == 0 && v.Miss().Value < 0 {
			amounts[i] = size * v.Target * total
		}
		amounts[i] *= math.Exp(shakes[k]) * math.Pow(shortfall(v), pace)
	}
	return amounts, quota
}

// pick draws a voter, with a preference for those whose miss has the given sign.
func (s *search) pick(t *trial, sign float64) int {
	picked := s.random.IntN(len(t.voters))
	for range s.random.IntN(len(t.voters)) / 2 {
		if other := s.random.IntN(len(t.voters)); sign*t.voters[other].Miss().Value > sign*t.voters[picked].Miss().Value {
			picked = other
		}
	}
	return picked
}
