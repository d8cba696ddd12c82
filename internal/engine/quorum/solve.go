package quorum

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// goal is the relative error at which no more frequencies are added.
	goal = 0.004
	// firstCount is the number of positive frequencies on each axis that a normal law needs for that.
	firstCount = 40
	// mostTerms bounds the memory of a spectrum to 64 MiB.
	mostTerms = 1 << 22
	// workOfMember is the products for each term that a heavy member takes.
	workOfMember = 3
)

// refine doubles frequencies where that helps most, until each of some sums over the parts meets the goal.
// start has what they hold without the parts, and measure reports the chances that a part adds to them.
func refine(ctx context.Context, parts []*part, start []approx, measure func(p *part, report func(sum int, c chance, share float64))) error {
	type reading struct {
		value wide.Float
		blur  [2]wide.Float
	}
	// gains has the share of its error that each axis lost when it was last doubled.
	readings, gains := make([][]reading, len(parts)), slices.Repeat([]pair{{1, 1}}, len(parts))
	read := func(i int) {
		readings[i] = make([]reading, len(start))
		measure(parts[i], func(sum int, c chance, share float64) {
			r, scale := &readings[i][sum], c.scale().Times(share)
			r.value = r.value.Add(scale.Times(c.value + c.noise))
			for which := range r.blur {
				r.blur[which] = r.blur[which].Add(scale.Times(c.blur[which]))
			}
		})
	}
	for i := range parts {
		read(i)
	}
	for ctx.Err() == nil {
		worst, at, axis, worstSum := 0.0, -1, 0, 0
		for sum := range start {
			total, beyondHelp := start[sum].value, start[sum].slack
			for i, p := range parts {
				total = total.Add(readings[i][sum].value)
				for which, blur := range readings[i][sum].blur {
					if p.isFinal[which] {
						beyondHelp = beyondHelp.Add(blur)
					}
				}
			}
			total.Fraction = math.Abs(total.Fraction)
			if total.Fraction == 0 {
				continue
			}
			for i, p := range parts {
				for which, blur := range readings[i][sum].blur {
					if p.isFinal[which] || !total.Times(goal/2).Less(blur) || blur.Less(beyondHelp.Times(0.25)) {
						continue
					}
					if relative := blur.Div(total).Float64() * gains[i][which]; relative > worst {
						worst, at, axis, worstSum = relative, i, which, sum
					}
				}
			}
		}
		if at < 0 {
			break
		}
		counts := parts[at].counts
		counts[axis] *= 2
		if parts[at].resize(counts) {
			const leastGain = 0.1 // an error may stay put for octaves before it falls
			before := readings[at][worstSum].blur[axis]
			read(at)
			gains[at][axis] = max(1-readings[at][worstSum].blur[axis].Div(before).Float64(), leastGain)
		} else {
			parts[at].isFinal[axis] = true
		}
	}
	return ctx.Err()
}

func (e *electorate) partsOf(ctx context.Context, regions []region, threads int) ([]*part, error) {
	parts := make([]*part, len(regions))
	return parts, parallel.For(ctx, threads, len(parts), func(_, i int) error {
		parts[i] = newPart(e, regions[i])
		if parts[i] == nil {
			return errCoarse
		}
		return nil
	})
}

// outcome returns the chance of acceptance or of rejection, by the scores alone.
func (e *electorate) outcome(ctx context.Context, accepted bool, threads int) (approx, error) {
	return e.chanceOf(ctx, e.regions(accepted), threads)
}

func (e *electorate) chanceOf(ctx context.Context, regions []region, threads int) (total approx, err error) {
	parts, err := e.partsOf(ctx, regions, threads)
	if err == nil {
		err = refine(ctx, parts, make([]approx, 1), func(p *part, report func(int, chance, float64)) { report(0, p.whole(), 1) })
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		total.add(parts[i].whole(), 1)
	}
	return total, err
}

// orderAxes settles on which score a voter goes over from no to yes first. Where the tilts of an edge pull in opposite
// directions, only one order leaves a heavy voter at a choice that the tilt makes likely.
func orderAxes(parts []*part) {
	first, strongest := 0, 0.0
	for _, p := range parts {
		if pull := math.Abs(p.tilt[1]) * p.deviation(1); p.tilt[0]*p.tilt[1] < 0 && pull > strongest {
			first, strongest = p.axes[0], pull
			if p.tilt[1] < 0 {
				first = p.axes[1]
			}
		}
	}
	for _, p := range parts {
		p.other = yes
		if p.axes[0] == first {
			p.other = no
		}
	}
}

// probes returns the members on whom the frequencies are chosen: the lightest, the median and the heaviest.
func (e *electorate) probes() []int {
	var members []int
	for _, c := range e.classes {
		for member := c.first; member < c.end; member++ {
			if e.members[member] != (pair{}) {
				members = append(members, member)
			}
		}
	}
	if len(members) == 0 {
		return nil
	}
	slices.SortFunc(members, func(a, b int) int {
		return cmp.Or(slices.Compare(e.members[a][:], e.members[b][:]), cmp.Compare(a, b))
	})
	return slices.Compact([]int{members[0], members[len(members)/2], members[len(members)-1]})
}

// isHopeless reports whether a member's power is large enough for sampling, and would be rough even with all the
// frequencies that fit in memory. total has what it holds without the parts.
func (e *electorate) isHopeless(parts []*part, member int, total approx) bool {
	i := e.classOf(member)
	for _, p := range parts {
		finest := part{spectrum: p.spectrum}
		finest.unresolved[0] = beyond(p.octaves[0], p.axis[0].step*mostTerms/(2*firstCount))
		p.crossings(i, member, member+1, make([]complex128, p.size()), func(_, choice int, c chance) {
			c.blur = pair{}
			finest.roughen(&c, p.window(e.members[member]))
			total.add(c, e.classes[i].share(choice))
		})
	}
	return total.value.Float64() > 2*leastSampled && total.value.Times(roughError).Less(total.slack)
}

// sides is a member's power, and the parts of it in which their block votes yes and no.
type sides struct{ power, positive, negative approx }

func (s *sides) add(other sides, factor wide.Float) {
	*s = sides{s.power.plus(other.power, factor), s.positive.plus(other.positive, factor), s.negative.plus(other.negative, factor)}
}

// powers returns the power of each member.
func (e *electorate) powers(ctx context.Context, request model.Request) ([]sides, error) {
	return e.crossing(ctx, e.edges(), request)
}

// crossing returns each member's chance to cross one of the edges.
func (e *electorate) crossing(ctx context.Context, edges []region, request model.Request) ([]sides, error) {
	parts, err := e.partsOf(ctx, edges, request.Threads)
	if err != nil {
		return nil, err
	}
	orderAxes(parts)
	powers := make([]sides, len(e.members))
	add := func(i, member, choice int, c chance) {
		class := &e.classes[i]
		powers[member].power.add(c, class.share(choice))
		if request.Sides && (choice == yes || choice == anyChoice) {
			powers[member].positive.add(c, class.chance[yes])
		}
		if request.Sides && (choice == no || choice == anyChoice) {
			powers[member].negative.add(c, class.chance[no])
		}
	}
	for i, p := range parts {
		if line, less := p.byLine(); line != nil {
			if err := line.crossings(ctx, add); err != nil {
				return nil, err
			}
			parts[i] = less
		}
	}
	probes := e.probes()
	var start []approx
	for _, member := range probes {
		start = append(start, powers[member].power)
	}
	if e.mayDecline && len(probes) > 0 && e.isHopeless(parts, probes[len(probes)/2], start[len(probes)/2]) {
		return nil, errCoarse
	}
	measure := func(p *part, report func(int, chance, float64)) {
		room := make([]complex128, p.size())
		for sum, member := range probes {
			i := e.classOf(member)
			p.crossings(i, member, member+1, room, func(_, choice int, c chance) { report(sum, c, e.classes[i].share(choice)) })
		}
	}
	if err := refine(ctx, parts, start, measure); err != nil {
		return nil, err
	}
	request.Progress(0.5)
	for done, p := range parts {
		// Each thread keeps a copy of the terms.
		threads := min(request.Threads, 4*mostTerms/max(p.size(), 1))
		rooms := make([][]complex128, threads)
		// Classes go to the threads in turns, since the heavy ones come first.
		const turns = 256
		err := parallel.For(ctx, threads, min(turns, len(e.classes)), func(worker, turn int) error {
			if rooms[worker] == nil {
				rooms[worker] = make([]complex128, p.size())
			}
			for i := turn; i < len(e.classes); i += turns {
				p.crossings(i, e.classes[i].first, e.classes[i].end, rooms[worker], func(member, choice int, c chance) { add(i, member, choice, c) })
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		request.Progress(0.5 + 0.4*float64(done+1)/float64(len(parts)))
	}
	return powers, nil
}
