package quorum

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// leastGap is by how many deviations of the crowd a block must outweigh it to be worth listing.
	leastGap = 12
	// mostCases bounds the listed cases times the voters who are decided case by case.
	mostCases = 1 << 20
	// mostSolved bounds the cases that the crowd decides, which share the work.
	mostSolved = 1024
	// settled is the chance, relative to the answer, below which a case goes into the error unsolved.
	settled = 1e-5
)

// A division lists the choices of a few dominant blocks. No one period resolves both them and the crowd of the other
// blocks, so the crowd gets sums of its own in each case that it may decide.
type division struct {
	*electorate
	// dominant has the listed classes, and small the first member of each from whom on all carry little.
	dominant, small []int
	crowd           *law
	// most is what a small member, or one block of the crowd, can move each score.
	most pair
	// rounding bounds the error of a listed sum.
	rounding float64
	cases    []scenario
	// outcomes has the crowd's chances to reject and to accept, by the sum of the dominant blocks.
	outcomes [2]map[pair]approx
	solved   int
}

// A scenario is one case. It names the choice of one block of each dominant class, whose members stand for all.
type scenario struct {
	choice    []int
	sum       pair
	logChance float64
}

// divisionOf lists the classes above the widest gap in weight. It returns nil if there is none to speak of.
func divisionOf(e *electorate) *division {
	plain := newPlainLaw(e, region{axes: [2]int{0, 1}})
	axis := 0
	if plain.variance[1] > plain.variance[0] {
		axis = 1
	}
	order, rest := e.heaviestFirst[axis], plain.restOf(e.heaviestFirst[axis])
	listed, widest, cases, total, rounding := 0, float64(leastGap), 1.0, 0.0, 0.0
	for at, i := range order[:len(order)-1] {
		c := &e.classes[i]
		cases *= choices * float64(c.count) * float64(c.count+1) / 2
		if cases*float64(at+1) > mostCases/8 {
			break
		}
		// The crowd must lie far above the rounding of the listed sums, if they have any.
		total += float64(c.count) * (plain.span(c.weight, 0) + plain.span(c.weight, 1))
		deviation := math.Sqrt(rest[at+1].variance[axis])
		gap := plain.span(c.weight, axis) / max(deviation, plain.span(e.classes[order[at+1]].weight, axis))
		if gap > widest && deviation > 0 && roundingOf(total) < 1e-6*deviation {
			listed, widest, rounding = at+1, gap, roundingOf(total)
		}
	}
	if listed == 0 {
		return nil
	}
	d := &division{electorate: e, rounding: rounding, cases: []scenario{{}}, outcomes: [2]map[pair]approx{{}, {}}}
	crowd := *e
	crowd.classes, crowd.mayDecline = slices.Clone(e.classes), false
	for _, i := range order[:listed] {
		d.dominant = append(d.dominant, int(i))
		d.addCases(plain, &e.classes[i])
		crowd.classes[i].weight = pair{}
	}
	crowd.sortClasses()
	d.crowd = newPlainLaw(&crowd, plain.region)
	for which := range d.most {
		d.most[which] = max(d.crowd.span(crowd.classes[crowd.heaviestFirst[which][0]].weight, which), d.crowd.deviation(which))
	}
	large := 0
	for i := range e.classes {
		first := e.classes[i].end
		for first > e.classes[i].first && plain.span(e.members[first-1], 0) <= d.most[0] && plain.span(e.members[first-1], 1) <= d.most[1] {
			first--
		}
		// Voters in a cycle may carry much, though their block weighs nothing.
		d.small, large = append(d.small, first), large+first-e.classes[i].first
	}
	if large*len(d.cases) > mostCases {
		return nil
	}
	return d
}

// roundingOf bounds the error of a few sums of whole numbers up to the given size.
func roundingOf(total float64) float64 {
	if total < 1<<51 {
		return 0
	}
	return total * 0x1p-50
}

// addCases adds a class: the choice of one block, and how many of the others vote yes and no.
func (d *division) addCases(plain *law, c *class) {
	var cases []scenario
	forYes, forNo, others := plain.adds(c.weight, yes), plain.adds(c.weight, no), c.count-1
	for own := range choices {
		for yeses := 0; yeses <= others; yeses++ {
			for noes := 0; yeses+noes <= others; noes++ {
				counts := [choices]int{abstains: others - yeses - noes, yes: yeses, no: noes}
				counts[own]++
				logChance := combin.LogGeneralizedBinomial(float64(others), float64(yeses)) + combin.LogGeneralizedBinomial(float64(others-yeses), float64(noes))
				for choice, count := range counts {
					if count > 0 {
						logChance += float64(count) * math.Log(c.chance[choice])
					}
				}
				for i := 0; i < len(d.cases) && !math.IsInf(logChance, -1); i++ {
					s := d.cases[i]
					cases = append(cases, scenario{append(slices.Clip(s.choice), own), s.sum.plus(forYes, counts[yes]).plus(forNo, counts[no]), s.logChance + logChance})
				}
			}
		}
	}
	d.cases = cases
}

// less returns what a region asks of the crowd, given the sum of the dominant blocks.
func (r region) less(sum pair) region {
	own := pair{sum[r.axes[0]], sum[r.axes[1]]}
	return region{r.axes, r.low.plus(own, -1), r.high.plus(own, -1)}
}

// logBound bounds the chance that the crowd comes within so many of its largest moves of a region, by Bernstein's inequality.
func (d *division) logBound(r region, moves float64) (bound float64) {
	for at, which := range r.axes {
		low, high := r.low[at]-moves*d.most[which]-d.rounding, r.high[at]+moves*d.most[which]+d.rounding
		if low > d.crowd.most[which] || high <= d.crowd.least[which] {
			return math.Inf(-1)
		}
		if far := max(low-d.crowd.mean[which], d.crowd.mean[which]-high); far > 0 {
			bound = min(bound, -far*far/(2*d.crowd.variance[which]+2*far*d.most[which]/3))
		}
	}
	return bound
}

// spend allows one more case a share of the work.
func (d *division) spend() (*electorate, error) {
	d.solved++
	if d.solved > mostSolved || d.solved*len(d.classes) > 1<<22 {
		return nil, errCoarse
	}
	e := *d.crowd.electorate
	e.mostWork /= 8 + float64(d.solved*d.solved)/256
	return &e, nil
}

// given returns the chance of an outcome, given the sum of the dominant blocks.
func (d *division) given(ctx context.Context, sum pair, accepted bool) (total approx, err error) {
	known := d.outcomes[0]
	if accepted {
		known = d.outcomes[1]
	}
	if total, found := known[sum]; found {
		return total, nil
	}
	// The bound on either outcome, if it is tiny, settles both.
	const negligible = -60
	var regions []region
	for _, wanted := range []bool{!accepted, accepted} {
		var bound wide.Float
		regions, total = nil, approx{}
		for _, r := range d.regions(wanted) {
			if logBound := d.logBound(r.less(sum), 0); logBound > negligible {
				regions = append(regions, r.less(sum))
			} else if !math.IsInf(logBound, -1) {
				bound = bound.Add(chance{logScale: logBound}.scale())
			}
		}
		total.slack = bound
		if regions == nil {
			if wanted != accepted {
				total.value = wide.Of(1)
			}
			known[sum] = total
			return total, nil
		}
	}
	e, err := d.spend()
	if err != nil {
		return total, err
	}
	inside, err := e.chanceOf(ctx, regions, 1)
	total = total.plus(inside, wide.Of(1))
	known[sum] = total
	return total, err
}

func (d *division) outcome(ctx context.Context, accepted bool, _ int) (total approx, err error) {
	for _, s := range d.cases {
		given, err := d.given(ctx, s.sum, accepted)
		if err != nil {
			return total, err
		}
		total = total.plus(given, wide.Exp(s.logChance))
	}
	return total, nil
}

func (d *division) powers(ctx context.Context, request model.Request) ([]sides, error) {
	powers := make([]sides, len(d.members))
	if err := d.addLarge(ctx, powers); err != nil {
		return nil, err
	}
	return powers, d.addSmall(ctx, request, powers)
}

// addLarge takes the power of a member who carries much as the chance of acceptance at yes, less that at no.
func (d *division) addLarge(ctx context.Context, powers []sides) error {
	for i, c := range d.classes {
		for member := c.first; member < d.small[i]; member++ {
			at, carried := slices.Index(d.dominant, i), d.members[member]
			for _, s := range d.cases {
				choice := abstains
				if at >= 0 {
					choice = s.choice[at]
				}
				others := s.sum.plus(d.crowd.adds(carried, choice), -1)
				atYes, err := d.given(ctx, others.plus(d.crowd.adds(carried, yes), 1), true)
				if err != nil {
					return err
				}
				atNo, err := d.given(ctx, others.plus(d.crowd.adds(carried, no), 1), true)
				if err != nil {
					return err
				}
				critical := atYes.plus(atNo, wide.Of(-1))
				var by sides
				by.power = critical
				switch choice {
				case yes:
					by.positive = critical
				case no:
					by.negative = critical
				}
				powers[member].add(by, wide.Exp(s.logChance))
			}
		}
	}
	return ctx.Err()
}

// addSmall solves the cases from the weightiest on, until the rest cannot matter to the weakest member.
func (d *division) addSmall(ctx context.Context, request model.Request, powers []sides) error {
	type open struct {
		scenario
		edges []region
		bound wide.Float
	}
	var cases []open
	edges := d.edges()
	for _, s := range d.cases {
		o := open{scenario: s}
		for _, edge := range edges {
			// The member's own choice and their window each move the scores once.
			if logBound := d.logBound(edge.less(s.sum), 2); !math.IsInf(logBound, -1) {
				o.edges, o.bound = append(o.edges, edge.less(s.sum)), o.bound.Add(chance{logScale: s.logChance + logBound}.scale())
			}
		}
		if o.edges != nil {
			cases = append(cases, o)
		}
	}
	slices.SortStableFunc(cases, func(a, b open) int { return cmp.Compare(b.bound.Log10(), a.bound.Log10()) })
	rest := make([]wide.Float, len(cases)+1)
	for at, o := range slices.Backward(cases) {
		rest[at] = rest[at+1].Add(o.bound)
	}
	request.Progress = func(float64) {}
	done, weakest := 0, d.probes()[0]
	for ; done < len(cases) && powers[weakest].power.value.Times(settled).Less(rest[done]); done++ {
		e, err := d.spend()
		if err != nil {
			break
		}
		// A dominant block is in the edges already. It stays as a block of no weight, from which its members take theirs.
		e.classes = slices.Clone(e.classes)
		for i := range e.classes {
			e.classes[i].first = d.small[i]
		}
		for at, i := range d.dominant {
			e.classes[i].chance = [choices]float64{}
			e.classes[i].chance[cases[done].choice[at]] = 1
		}
		given, err := e.crossing(ctx, cases[done].edges, request)
		if err != nil {
			return err
		}
		for member := range given {
			powers[member].add(given[member], wide.Exp(cases[done].logChance))
		}
	}
	unsolved := approx{slack: rest[done]}
	for i, c := range d.classes {
		for member := d.small[i]; member < c.end; member++ {
			if d.members[member] != (pair{}) {
				powers[member].add(sides{unsolved, unsolved, unsolved}, wide.Of(1))
			}
		}
	}
	return ctx.Err()
}
