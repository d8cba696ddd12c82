package sample

import (
	"context"
	"math"
)

const (
	// goodEnough is the relative error that a default run aims at for preciseShare of the voters. Few read a third digit.
	goodEnough = 0.005
	// shortestSeconds is too short a wait to be worth saving, and gives small games more digits than the goal.
	shortestSeconds = 0.5
	// longestSeconds is what a hard game may take. With the work on each block, that is up to ten seconds on two cores.
	longestSeconds = 12
)

// defaultLength is the number of samples of a run that was given no goal. A trial that is no part of the result
// measures the error, which falls as the root of the length. So the length is fixed before the run begins, as a
// checkpoint needs it to be, and does not depend on the luck of the samples that count.
func (p *Plan) defaultLength(ctx context.Context) (int64, error) {
	const (
		firstBlock = -1 << 20 // far below the blocks of the pilots
		// A trial may take an eighth of the longest run. It needs half the usual blocks to judge their spread.
		mostShare, leastBlocks = 8, fewestBlocks / 2
		// The widest of many intervals from so few blocks are too wide by chance: by a fifth for their spread,
		// and as much again for their skew and Student's quantile.
		overstated = 1.4
	)
	usual := p.defaultSamples()
	shortest, longest := min(p.samplesWithin(shortestSeconds), usual), max(p.samplesWithin(longestSeconds), usual)
	blocks := min(longest/mostShare/p.fullBlock(), fewestBlocks)
	// The changes in a comparison are small differences, which need more digits than the powers.
	if shortest == longest || blocks < leastBlocks || len(p.games) > 1 {
		return usual, nil
	}
	trial := *p
	trial.Samples, trial.Blocks = blocks*p.fullBlock(), blocks
	sums := trial.NewSums()
	if err := trial.RunPart(ctx, sums, BlockRange{firstBlock, firstBlock + blocks}, func(float64) error { return nil }); err != nil {
		return 0, err
	}
	reached := 0.0
	for _, answer := range trial.Answers(sums) {
		if len(answer.Warnings) > 0 {
			return longest, nil
		}
		reached = max(reached, relativeError(p.g, answer.Values, false))
	}
	needed := float64(trial.Samples) * math.Pow(reached/overstated/goodEnough, 2)
	if needed >= float64(longest) {
		return longest, nil
	}
	return min(max(p.rounded(max(needed, 1), math.Ceil), shortest), longest), nil
}

// rounded keeps one digit of a number of samples, or two of tilted ones, which are few and dear.
func (p *Plan) rounded(samples float64, round func(float64) float64) int64 {
	unit := math.Pow10(int(math.Log10(samples)))
	if p.Tilt {
		unit /= 10
	}
	return int64(round(samples/unit) * unit)
}
