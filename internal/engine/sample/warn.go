package sample

import (
	"fmt"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// fewBlocks is the number below which the spread between blocks is itself uncertain by a quarter or more.
const fewBlocks = 10

// manyVoters reports whether over 5% of the voters are concerned, which is the share that a run for a
// relative error may leave imprecise too.
func manyVoters(concerned, voters int) bool { return 20*concerned > voters }

// warnOfSpread says when intervals from the spread between blocks cannot be trusted. effective is
// the number of equal samples that would weigh as evenly as those drawn, and named says who the skewed voters are.
func warnOfSpread(at progress, effective float64, skewed, voters int, named string) []string {
	samples := float64(at.samples)
	switch {
	case at.blocks < fewBlocks:
		return []string{fmt.Sprintf("the intervals rest on too few batches of samples (%d), and are rough; draw more samples", at.blocks)}
	case effective > 0 && effective < fewestEffective(samples):
		return []string{fmt.Sprintf("rare patterns of delegation or abstention dominate: the %d samples weigh as about %.0f, so the powers are "+
			"probably too low and their intervals cannot be trusted; draw far more samples", at.samples, effective)}
	case manyVoters(skewed, voters):
		return []string{fmt.Sprintf("a few samples dominate the estimates of %d of the %d voters%s, whose intervals may be too short; "+
			"draw more samples", skewed, voters, named)}
	}
	return nil
}

// nameSome names the first few of the voters, in brackets.
func nameSome(g *model.Game, voters []int) string {
	const most = 3 // keeps the warning to a line or two
	var names []string
	for _, voter := range voters[:min(len(voters), most)] {
		names = append(names, problem.Clip(g.ID(voter)))
	}
	if len(voters) > most {
		names = append(names, "...")
	}
	return " (" + strings.Join(names, ", ") + ")"
}

// nameSome names nobody in a run of revision 0, whose stored sums keep their result.
func (d Design) nameSome(g *model.Game, voters []int) string {
	if d.Revision == 0 {
		return ""
	}
	return nameSome(g, voters)
}

// fewestEffective is the effective sample size below which a run is warned of. It rises from 30, the usual
// rule of thumb for the central limit theorem, to 1000. A short run must reach a larger share of its
// samples (2/3, then 1/3, then 1/30), as it is likelier to look even because it missed what is rare.
// The shares are a judgement, not a bound.
func fewestEffective(samples float64) float64 {
	return max(min(samples*2/3, 30), min(samples/3, 100), min(samples/30, 1000))
}

// warnOfZeros says when many voters who weigh something were never critical.
func (d Design) warnOfZeros(g *model.Game, values []model.Estimate) []string {
	var zeros []int
	for voter, value := range values {
		if value.Value.Fraction == 0 && mayHavePower(g, voter) {
			zeros = append(zeros, voter)
		}
	}
	if !manyVoters(len(zeros), len(values)) {
		return nil
	}
	return []string{fmt.Sprintf("%d of the %d voters%s were critical in no sample: they have no power, or less than the upper end "+
		"of their interval; more samples would lower that bound", len(zeros), len(values), d.nameSome(g, zeros))}
}

// mayHavePower reports whether a voter weighs something and has a choice, so that a power of 0 needs explaining.
func mayHavePower(g *model.Game, voter int) bool {
	return !g.IsAssumed(voter) && (g.Rule == nil || !g.Rule.Columns[0].IsZero(voter))
}
