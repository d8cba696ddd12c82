package measure

import "time"

// Method is a way to compute, or Auto to have one chosen.
type Method string

const (
	Auto    Method = "auto"
	Exact   Method = "exact"   // floating-point rounding only
	Numeric Method = "numeric" // deterministic, within Low and High
	Sample  Method = "sample"
)

// Estimator is a way to turn samples into powers.
type Estimator string

const (
	Best      Estimator = "auto"
	Count     Estimator = "count"     // count how often each voter is critical
	Integrate Estimator = "integrate" // draw the delegations alone, and integrate the votes out
)

// Index is a further measure of power.
type Index string

const (
	Positive     Index = "positive"
	Negative     Index = "negative"
	Prevent      Index = "prevent"
	Initiate     Index = "initiate"
	Shapley      Index = "shapley"
	Delegative   Index = "delegative"
	DeeganPackel Index = "deegan_packel"
	Johnston     Index = "johnston"
	PublicGood   Index = "public_good"
)

// Indices lists every Index.
var Indices = []Index{Positive, Negative, Prevent, Initiate, Shapley, Delegative, DeeganPackel, Johnston, PublicGood}

// Options says how to measure. Zero values stand for the defaults, except that Seed 0 is a seed.
type Options struct {
	Method    Method
	Estimator Estimator
	Indices   []Index

	// At most one of Samples, Epsilon and Relative sets the length of a sampled run; Time may cut it short.
	Samples  int64
	Epsilon  float64
	Relative float64
	Time     time.Duration

	Confidence float64
	Seed       uint64
	Threads    int
	// Progress, if set, takes the fraction done, from 0 to 1. Calls do not overlap.
	Progress func(done float64)
}
