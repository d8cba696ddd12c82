package fourier

import (
	"context"
	"math"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// sampleTolerance is the relative error beyond which Integrate declines.
const sampleTolerance = 1e-6

// sampleLeniency scales the errors that are bounded by the worst case of tiers and of round steps. Their signs vary
// from one forest to the next, and at full size they would leave most such games to be counted.
const sampleLeniency = 2e-4

// IntegratorScope is what an Integrator serves. Its caller draws the delegations and abstentions.
var IntegratorScope = model.Scope{model.Power: model.Delegation | model.RandomDelegation | model.Abstention | byVoter}

// Integrator finds the Chances of one Forest after another. It is not safe for concurrent use.
type Integrator struct {
	g          *model.Game
	solver     solver
	thresholds thresholds

	wholeEfforts, lightEfforts []effort
	light                      lightForest
	// tiny lists the voters so light that rounding to Units takes a noticeable part of their weight.
	tiny []tinyWeight
	// lightest is the least positive weight.
	lightest float64
	// leaning is the law of all who have a choice, in an integrator whose lean may be set.
	leaning leaningLaw

	out *Chances
	// isBlank is set while all chances so far are 0, so that any exponent will do.
	isBlank bool
	pending []int32
	// follows marks the forest's Following, and split is the question of one of them.
	follows []bool
	split   follower
	memo    memo[plainSides]
}

// tinyWeight is the fraction of a unit that a voter's weight lost.
type tinyWeight struct {
	voter int32
	lost  float64
}

// question also returns the ratio of the weight that the voter truly carries to that in units, and
// whether they carry so little that the ratio matters.
func (d tinyWeight) question(f *Forest, laws *laws) (q question, share float64, isTiny bool) {
	q = f.question(d.voter, laws)
	weight := float64(q.carried) + d.lost
	q.carried = max(q.carried, 1)
	return q, weight / float64(q.carried), q.carried < tinyLimit
}

// tinyLimit is the weight, in units, beside which a lost fraction does not count: it is
// below 2^-24 of it, well within sampleTolerance.
const tinyLimit = 1 << 24

// NewIntegrator takes a game within IntegratorScope.
func NewIntegrator(g *model.Game) *Integrator {
	column := g.Rule.Columns[0]
	in := &Integrator{g: g, thresholds: newThresholds(g.Rule), lightest: math.Inf(1), pending: make([]int32, g.Size)}
	if g.Parcels != nil {
		in.follows = make([]bool, g.Size)
	}
	laws := votingLaws(g)
	weights := wholeWeights{rough: make([]float64, g.Size), shift: column.Shift, exact: column.Exact, voteVariance: laws.voteVariance}
	for voter, units := range column.Units {
		weights.rough[voter] = float64(units)
		in.noteWeight(column, voter)
	}
	in.solver = solver{
		budget:     budget{ctx: context.Background()},
		resolution: resolution{roundoff: in.thresholds.roundoff, lostBits: column.Shift, hasFollowers: true, isSampled: true},
		laws:       laws,
	}
	in.wholeEfforts, in.lightEfforts = sampleEfforts(g.Size, amounts(g)-g.Size, laws.isFair)
	if g.MustDelegate {
		in.wholeEfforts[0].allowLists()
	}
	if column.UnitTotal > int64(g.Size) {
		in.solver.lattices = weights.withNear(weights.lattices(), weights.roundStep(), sampleLeniency)
		in.solver.noteTiers(column.Units, 1, laws.voteVariance)
	}
	return in
}

// sampleEfforts gives up on a whole forest early, since IntegrateLight serves it at a fraction of the cost.
// The work allowed for a whole forest is a small multiple of that of drawing it. The goal and the
// truncation are parts of sampleTolerance that leave room for the other errors.
func sampleEfforts(voters, parcels int, isFair bool) (whole, light []effort) {
	quick := effort{
		goal: sampleTolerance / 3, negligible: 1e-9, truncation: sampleTolerance / 8,
		searchWork: 1 << 11, termWork: 1<<14 + 8*voters, terms: 1 << 12, spectra: 32, longestList: 1 << 13,
		listWork: 1<<12 + 16*voters, work: 1<<15 + 16*voters, splits: true,
	}
	if !isFair {
		// Blocks of one weight may differ in their laws, and so share neither factors nor answers.
		quick.searchWork, quick.termWork, quick.work = 4*quick.searchWork, 4*quick.termWork, 8*quick.work
	}
	thorough := quick
	thorough.splits, thorough.listWork, thorough.work = false, 0, 1<<18+1024*voters
	thorough.negligible, thorough.searchWork, thorough.termWork = 1e-11, 1<<11+min(16*voters, 1<<15), 1<<16+min(256*voters, 1<<19)
	// A parcel may take a sum of some hundred terms, or short lists of its own.
	quick.work, thorough.work = quick.work+min(parcels, 1<<19)<<11, thorough.work+min(parcels, 1<<19)<<11
	return []effort{quick}, []effort{thorough}
}

// allowLists is for restricted proxy voting, where all blocks are the proxies'. They are often too few to be smooth,
// so the choice is between some tens of milliseconds for their lists and counting.
func (e *effort) allowLists() {
	const work = 1 << 24
	e.listWork, e.work = max(e.listWork, work), max(e.work, work)
}

func (in *Integrator) noteWeight(column *rule.Column, voter int) {
	units := column.Units[voter]
	weight := float64(units)
	if column.Shift > 0 && units < tinyLimit {
		weight = column.Float(voter)
		if weight > float64(units) {
			in.tiny = append(in.tiny, tinyWeight{int32(voter), weight - float64(units)})
		}
	}
	if weight > 0 {
		in.lightest = min(in.lightest, weight)
	}
}

// Integrate fills out. It reports false, and leaves out in no useful state, when it cannot be right to
// about one part in a million at a reasonable cost. Both results depend on the forest alone.
func (in *Integrator) Integrate(f Forest, out *Chances) (ok bool) {
	s := &in.solver
	s.histogram.fill(f, &s.laws)
	cast := s.histogram.cast + s.histogram.settled
	least, sure := in.thresholds.at(cast)
	if !sure {
		return false
	}
	planned := in.begin(f, least, in.wholeEfforts, out)
	if !planned {
		return false
	}
	if series := &s.mixture.series; s.smooth.step == 1 && series.BlockLimit > 0 {
		series.Slope, series.Offset, series.AbstainerLimit = in.thresholds.line(cast, least, min(series.BlockLimit, s.mixture.clearance-1))
	}
	return in.settle(in.expand()) && in.settleTiny() && in.settleFollowing(cast, least)
}

// Work is the effort spent so far, in steps of a few nanoseconds, beyond the passes over the voters.
func (in *Integrator) Work() int64 { return in.solver.ever }

// begin finds a plan for the forest of the last histogram, and the chances of the outcomes.
func (in *Integrator) begin(f Forest, least int64, efforts []effort, out *Chances) bool {
	s := &in.solver
	s.efforts = efforts
	relativeError := s.prepare(f, least, nil)
	if relativeError > sampleTolerance/3 || !in.seriesHolds() {
		return false
	}
	s.allow(s.efforts[len(s.efforts)-1].work)
	accept, reject := s.outcome()
	out.Accept, out.Reject, out.Exponent = accept.wide(), reject.wide(), s.mixture.exponent
	in.out, in.isBlank = out, len(s.mixture.parts) == 0
	in.memo.forget()
	clear(in.follows)
	for _, voter := range f.Following {
		in.follows[voter] = true
	}
	return true
}

// seriesHolds checks the error once for all who use the series: it is worst for the lightest.
func (in *Integrator) seriesHolds() bool {
	m, step := &in.solver.mixture, float64(in.solver.smooth.step)
	if m.series.BlockLimit < 0 {
		return true
	}
	width := in.lightest
	if step > 1 {
		width = step
	}
	return approx{m.series.Power[0] * width, m.worstSlack(width / step), m.exponent}.plus(m.sharedError).relativeError() <= sampleTolerance
}

// expand serves the voters for whom the series holds, and returns the others but for those Following.
func (in *Integrator) expand() []int32 {
	s, out := &in.solver, in.out
	f, series := &s.forest, s.mixture.series
	if !s.laws.isFair {
		series.BlockLimit = -1
	}
	beyond := series.Expand(&vector.Expansion{
		Carried: f.Carried, Block: f.Block,
		Power: out.Power, Positive: out.Positive, Negative: out.Negative, Beyond: in.pending,
	})
	if s.laws.byRoot == nil && len(f.Following) == 0 {
		return beyond
	}
	others := beyond[:0]
	for _, voter := range beyond {
		switch root := f.Block[voter]; {
		case in.isFollowing(voter):
		case root >= 0 && f.Carried[root] <= s.mixture.series.BlockLimit && !s.laws.of(root).certain():
			in.expandByLaw(voter)
		default:
			others = append(others, voter)
		}
	}
	if s.laws.hasCertain && series.BlockLimit >= 0 {
		// The series has taken the light blocks that are certain for fair coins.
		for voter, root := range f.Block {
			if root >= 0 && s.laws.of(root).certain() && f.Carried[root] <= series.BlockLimit {
				others = append(others, int32(voter))
			}
		}
	}
	return others
}

// expandByLaw serves a voter in a light block that has a law. Only the smallest weights repeat enough to be looked up.
func (in *Integrator) expandByLaw(voter int32) {
	s := &in.solver
	q := s.forest.question(voter, &s.laws)
	repeats := q.block < int64(len(s.histogram.light))
	if repeats {
		if known := in.memo.find(q); known != nil {
			in.out.set(voter, known)
			return
		}
	}
	at := s.mixture.memberByLaw(q.law, float64(q.block), float64(q.carried))
	chances := plainSides{at[votesYes] + at[votesNo], at[votesYes], at[votesNo]}
	in.out.set(voter, &chances)
	if repeats {
		in.memo.keep(q, chances)
	}
}

func (in *Integrator) isFollowing(voter int32) bool { return in.follows != nil && in.follows[voter] }

func (in *Integrator) settleFollowing(cast, least int64) bool {
	for _, voter := range in.solver.forest.Following {
		power, sure := in.askFollower(voter, &in.solver.forest, cast, least)
		answer, ok := in.plain(sides{power: power})
		if !sure || !ok {
			return false
		}
		in.out.set(voter, &answer)
	}
	return true
}

// askFollower returns the power of a split follower who follows, given the whole forest with its weight
// cast and its threshold. The solver's forest may lack the heavy blocks.
func (in *Integrator) askFollower(voter int32, whole *Forest, cast, least int64) (power approx, sure bool) {
	s, f, column := &in.solver, &in.split, in.g.Rule.Columns[0]
	f.reset(whole.Carried[voter], 1)
	if column.Shift > 0 && f.carried < tinyLimit && !column.IsZero(int(voter)) {
		f.carried = max(f.carried, 1)
		f.share = column.Float(int(voter)) / float64(f.carried)
	}
	for p := in.g.Parcels.Start[voter]; p < in.g.Parcels.Start[voter+1]; p++ {
		switch delegate, weight := in.g.Parcels.Delegate[p], column.Parts.Units[p]; {
		case whole.Block[delegate] < 0:
			cast += weight
		case s.forest.Block[delegate] >= 0:
			f.add(parcel{whole.Carried[delegate], weight, s.laws.of(delegate)})
		case in.light.votedYes(delegate):
			f.rise += weight
		}
	}
	own, sure := in.thresholds.at(cast)
	if !sure {
		return power, false
	}
	f.rise, f.anyYesPasses = f.rise+own-least, own == 0
	// The solver knows nothing of the yes votes of heavy blocks.
	if f.anyYesPasses && len(s.forest.Roots) < len(whole.Roots) {
		return power, false
	}
	return s.splitFollower(f), true
}

func (in *Integrator) settle(voters []int32) bool {
	for _, voter := range voters {
		q := in.solver.forest.question(voter, &in.solver.laws)
		known := in.memo.find(q)
		if known == nil {
			answer, ok := in.answer(q, 1)
			if !ok {
				return false
			}
			known = in.memo.keep(q, answer)
		}
		in.out.set(voter, known)
	}
	return true
}

// settleTiny restores the fraction that light voters lost of their own weight.
func (in *Integrator) settleTiny() bool {
	for _, d := range in.tiny {
		q, share, isTiny := d.question(&in.solver.forest, &in.solver.laws)
		if !isTiny || in.isFollowing(d.voter) {
			continue
		}
		answer, ok := in.answer(q, share)
		if !ok {
			return false
		}
		in.out.set(d.voter, &answer)
	}
	return true
}

// answer returns a voter's chances on the scale of the output.
func (in *Integrator) answer(q question, share float64) (result plainSides, ok bool) {
	s := &in.solver
	var chances sides
	if q.block >= 0 {
		chances = s.member(q, share)
	} else if least, sure := in.thresholds.at(s.histogram.cast + s.histogram.settled + q.carried); sure {
		chances = s.abstainer(q.carried, least, share)
	} else {
		return result, false
	}
	return in.plain(chances)
}

// plain puts chances on the scale of the output, if they can be trusted.
func (in *Integrator) plain(chances sides) (result plainSides, ok bool) {
	if in.solver.failed || chances.power.relativeError() > sampleTolerance {
		return result, false
	}
	if !chances.power.isZero() {
		in.makeRoom(chances.power)
	}
	plain := func(a approx) float64 { return max(a.at(in.out.Exponent).value, 0) }
	return plainSides{plain(chances.power), plain(chances.yes), plain(chances.no)}, true
}

// makeRoom moves the exponent so that the chance, and its square, fit a float64.
func (in *Integrator) makeRoom(chance approx) {
	const headroom = 256 // bits; a square then takes half the range of exponents
	magnitude := chance.magnitude()
	if in.isBlank {
		in.out.Exponent, in.isBlank = magnitude, false
	} else if magnitude > in.out.Exponent+headroom {
		in.out.rescale(magnitude - headroom/2)
		in.memo.forget()
	}
}
