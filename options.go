package liquidpower

import (
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Method is a way to compute power.
type Method string

const (
	// Exact leaves only floating-point rounding.
	Exact Method = "exact"
	// Numeric is deterministic, with an error that Low and High bound.
	Numeric Method = "numeric"
	// Sample draws random elections; Low and High hold the truth at the confidence level.
	Sample Method = "sample"
)

// Index is a further measure of power.
type Index string

const (
	// Positive is the chance of being critical while one's final vote is yes.
	Positive Index = "positive"
	// Negative is the chance of being critical while one's final vote is no.
	Negative Index = "negative"
	// Prevent is Coleman's power to prevent: Positive over the chance of acceptance.
	Prevent Index = "prevent"
	// Initiate is Coleman's power to initiate: Negative over the chance of rejection.
	Initiate Index = "initiate"
	// Shapley is the Shapley-Shubik index, extended to delegation.
	Shapley Index = "shapley"
	// Delegative is Zhang and Grossi's measure. It needs a network in which nobody has two neighbours.
	Delegative Index = "delegative"
	// DeeganPackel needs a game without delegation or abstention.
	DeeganPackel Index = "deegan_packel"
	// Johnston needs a game without delegation or abstention.
	Johnston Index = "johnston"
	// PublicGood needs a game without delegation or abstention.
	PublicGood Index = "public_good"
	// Exercised is the chance of casting yes or no oneself and being critical. Power counts the same
	// votes for a delegate and for each follower; this counts them once.
	Exercised Index = "exercised"
	// Banzhaf is another name for the power.
	Banzhaf Index = "banzhaf"

	// Rae is the chance that the outcome is as the voter votes. It and all the indices below need a game
	// without delegation or abstention.
	Rae Index = "rae"
	// Inclusiveness is the part of all winning coalitions that hold the voter.
	Inclusiveness Index = "inclusiveness"
	// Nevison is the chance that the proposal passes if the voter votes yes.
	Nevison Index = "nevison"
	// PublicHelp is Inclusiveness, scaled to sum to 1.
	PublicHelp Index = "public_help"
	// PublicHelpXi is like PublicHelp, but a coalition counts as one over the square of its size.
	PublicHelpXi Index = "public_help_xi"
	// Felsenthal counts the winning coalitions of the smallest size, and is scaled to sum to 1.
	Felsenthal Index = "felsenthal"
	// Shift is PublicGood over the coalitions in which no weaker voter could replace a member. It needs a rule on one column.
	Shift Index = "shift"

	// Owen is the Shapley-Shubik index among the blocs, and again within each. It and the next two need the game's Blocs.
	Owen Index = "owen"
	// BanzhafOwen is the Banzhaf measure among the blocs, and again within each.
	BanzhafOwen Index = "banzhaf_owen"
	// CoalitionalBanzhaf is the Banzhaf measure among the blocs, shared within each as by Shapley and Shubik.
	CoalitionalBanzhaf Index = "coalitional_banzhaf"
)

// Options says how to measure. Its zero value gives an answer within seconds.
type Options struct {
	// Method insists on one method. If it is empty, the answer is exact where that takes a few
	// seconds, else numeric where that applies, else sampled.
	Method Method
	// Indices lists what to compute beside the power.
	Indices []Index

	// The remaining fields, but for Threads and Progress, matter only when sampling.
	// At most one of Samples, Epsilon and Relative may be set.

	// Samples is the number of elections to draw.
	Samples int64
	// Epsilon asks for all powers at once, and the chance of acceptance, to lie within it of the
	// truth, at the confidence level.
	Epsilon float64
	// Relative asks for 95% of the voters to have an interval within that fraction of their power.
	Relative float64
	// Time ends the sampling after that long. Alone, it is how long to sample.
	Time time.Duration
	// Count asks for plain counting of critical voters, rather than the best estimator for the game.
	Count bool
	// Confidence is the level of the intervals; 0 stands for 0.95.
	Confidence float64
	// Seed picks the random numbers. The command's default is 1.
	Seed uint64

	// Threads is how many to use; 0 stands for all cores.
	Threads int
	// Progress, if it is set, is told the fraction done. Its calls do not overlap, and should be quick.
	Progress func(done float64)
}

func (o Options) internal() measure.Options {
	options := measure.Options{
		Method: measure.Method(o.Method), Samples: o.Samples, Epsilon: o.Epsilon, Relative: o.Relative, Time: o.Time,
		Confidence: o.Confidence, Seed: o.Seed, Threads: o.Threads, Progress: o.Progress, Wording: problem.AsField,
	}
	if o.Count {
		options.Estimator = measure.Count
	}
	for _, name := range o.Indices {
		options.Indices = append(options.Indices, index.Name(name))
	}
	return options
}
