package fourier

import (
	"cmp"
	"math"
	"slices"
)

// effortPerLean allows up to some tenths of a second, which weights near a lattice need. Its work bounds the lists.
var effortPerLean = effort{
	goal: shapleyGoal / 8, negligible: 1e-11, truncation: 1e-8, searchWork: 1 << 16, termWork: 1 << 25, terms: 1 << 14,
	spectra: 64, longestList: 1 << 15, work: 1 << 23,
}

// keptPlan is a plan with a solver of its own, so that the light blocks are summed up once for all leans.
type keptPlan struct {
	plan
	// solver is nil until the plan is first used.
	solver  *solver
	bundles bundles
}

// attempt is a plan and a number of terms, with the error that they left at a lean.
type attempt struct {
	*keptPlan
	terms, spectra int
	error          float64
}

// proposePlans lists the feasible plans, with the cheapest first among those that suit the decisive lean.
// At a lean near 0 or 1 the quota is met by a few heavy blocks or not at all, and short lists of them are far more precise.
func (s *leaningSolver) proposePlans() {
	weights := &s.histogram
	smooth, gapped := s.dominant()
	plans := []plan{{}}
	for _, heaviest := range [...]int{gapped, len(weights.classes)} {
		plans = append(plans, plan{heaviest: heaviest})
	}
	for _, l := range s.lattices {
		if step := int64(l.step) * s.laws.gain; l.isWhole && weights.mostlyOn(step) {
			plans = append(plans, plan{step: step})
		}
	}
	leading := len(plans)
	for _, heaviest := range [...]int{3, 7, 11} {
		plans = append(plans, plan{heaviest: min(heaviest, max(smooth, gapped))})
	}
	var first attempt
	var leastWork int64
	s.setLaws(s.decisiveLean())
	for i, p := range plans {
		if slices.Contains(plans[:i], p) || !s.isFeasible(p) {
			continue
		}
		kept := &keptPlan{plan: p}
		s.plans = append(s.plans, kept)
		if i >= leading {
			continue
		}
		a := s.try(kept, effortPerLean.terms, 1)
		a.error = max(a.error, effortPerLean.goal)
		if first.keptPlan == nil || a.error < first.error || a.error == first.error && s.ever < leastWork {
			first, leastWork = a, s.ever
		}
	}
	at := slices.Index(s.plans, first.keptPlan)
	s.plans[0], s.plans[at] = s.plans[at], s.plans[0]
	s.chooseSearch()
}

func (s *leaningSolver) isFeasible(p plan) bool {
	if p.heaviest > mostSplitBlocks {
		return false
	}
	s.unplanned.divide(p)
	return s.unplanned.splitWork(s.unplanned.apart) <= float64(effortPerLean.work)
}

// chooseSearch looks as far for returns of G as the engine does for power. It does so at every lean only if it finds some.
func (s *leaningSolver) chooseSearch() {
	searches := [...]int{effortPerLean.searchWork, engineEfforts(0)[0].searchWork}
	var terms [len(searches)]int
	for i, search := range searches {
		s.unplanned.efforts[0].searchWork = search
		s.try(s.plans[0], effortPerLean.terms, 1)
		for _, sp := range s.spectra[:s.built] {
			terms[i] += len(sp.terms)
		}
	}
	if terms[1] <= terms[0] {
		s.unplanned.efforts[0].searchWork = searches[0]
	}
}

// work is all that the plans have spent.
func (s *leaningSolver) work() (sum int64) {
	for _, p := range s.plans {
		if p.solver != nil {
			sum += p.solver.ever
		}
	}
	return sum
}

// use makes a plan's solver the one in use. The plans share their efforts, laws and lattices.
func (s *leaningSolver) use(p *keptPlan) {
	if p.solver == nil {
		from := s.unplanned
		p.solver = &solver{budget: budget{ctx: from.ctx}, resolution: from.resolution, laws: from.laws, efforts: from.efforts, histogram: from.histogram}
		p.solver.pose(from.forest, s.game.thresholds[0], s.game.thresholds[1:])
		p.solver.divide(p.plan)
		p.solver.splitWork(p.solver.apart)
		p.solver.smooth.load(p.solver.rest, p.solver.commonStep())
		p.solver.rest, p.bundles = nil, bundle(&p.solver.smooth)
	}
	s.solver = p.solver
}

// try is adopt for the present laws, at a lean whose errors count with the given weight.
func (s *leaningSolver) try(p *keptPlan, terms int, weight float64) attempt {
	const workPerLean = 1 << 30 // some seconds
	s.use(p)
	s.effort = s.efforts[0]
	// A chance that is ignored may lie within a millionth of the total weight and still be faint. Many
	// together must stay faint for the chance of acceptance too.
	s.effort.terms, s.ignored, s.silence.isCounted = terms, faint*min(1e-6/weight, 1e-4), false
	s.forget()
	s.allow(workPerLean)
	s.spend(int(s.split.outer.work()+s.split.inner.work()) + 256*len(s.leaning) + 16*len(p.bundles))
	s.split.outer.build()
	s.split.inner.build()
	p.bundles.restate(&s.smooth)
	if s.anyYesPasses {
		s.mixture.reset()
	} else {
		s.mix(&s.mixture, s.split.whole(), s.least)
		s.mixture.series.BlockLimit = min(s.mixture.series.BlockLimit, s.split.lightest-1)
	}
	a := attempt{keptPlan: p, terms: terms, spectra: s.built}
	if k := s.typical; k.count > 0 && !s.failed {
		power := s.member(question{block: k.weight, carried: k.weight, law: k.law, isRoot: true}, 1).power.at(0)
		a.error = weight * power.slack / max(power.value, float64(k.weight)/s.totalWeight())
	}
	if s.failed || s.ctx.Err() != nil || math.IsNaN(a.error) {
		a.error = math.Inf(1)
	}
	return a
}

// solveAt calls ask with the solver ready for a lean, and again with the next best plan for as long as that
// fails. Near the ends G hardly dies out, but little depends on it, so terms are added only while they are needed.
func (s *leaningSolver) solveAt(t lean, weight float64, ask func()) (ok bool) {
	const fewestTerms, growth, cheapWork = 1 << 8, 8, 1 << 18
	s.setLaws(t)
	var tried []attempt
	answers := func(a attempt) bool {
		if a.error < math.Inf(1) {
			ask()
		}
		return a.error < math.Inf(1) && !s.failed
	}
	open, before := slices.Clone(s.plans), s.work()
	for terms := fewestTerms; terms <= effortPerLean.terms; terms *= growth {
		var cut []attempt
		for _, p := range open {
			a := s.try(p, terms, weight)
			// A digit that is only to be had at great cost is given up.
			if spent := float64(s.work()-before) / cheapWork; a.error <= s.effort.goal*max(1, spent*spent) {
				if answers(a) {
					return true
				}
				continue
			}
			tried = append(tried, a)
			if slices.ContainsFunc(s.spectra[:s.built], func(sp *spectrum) bool { return len(sp.terms) >= terms }) {
				cut = append(cut, a)
			}
		}
		if cut == nil {
			break
		}
		// Every spectrum gets the further terms, and every question takes a pass over them all.
		open = append(open[:0], slices.MinFunc(cut, func(a, b attempt) int {
			return cmp.Compare(a.error*float64(a.spectra*a.spectra), b.error*float64(b.spectra*b.spectra))
		}).keptPlan)
	}
	slices.SortStableFunc(tried, func(a, b attempt) int { return cmp.Compare(a.error, b.error) })
	return slices.ContainsFunc(tried, func(a attempt) bool { return a.error < math.Inf(1) && answers(s.try(a.keptPlan, a.terms, weight)) })
}
