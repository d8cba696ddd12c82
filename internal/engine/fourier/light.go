package fourier

import "math"

// lightCrowd is a forest in which the heaviest blocks have voted, and so look like abstainers.
type lightCrowd struct {
	Forest
	whole    Forest
	votedYes func(root int32) bool
	// cast is the weight of all blocks, and given that of the heavy ones that voted yes.
	cast, given int64
	// deviation is that of the light blocks' yes weight.
	deviation float64
	left      []int32
}

// IntegrateLight is for forests that Integrate declines. It takes the votes of the few heaviest blocks
// as they were drawn, and integrates out the others. That is noisier, but far less so than counting.
//
// It returns the voters that it leaves at 0, for the caller to count. Which they are, and whether it
// declines, depends only on the forest and the heavy votes, so the mean of the results is right.
func (in *Integrator) IntegrateLight(f Forest, votedYes func(root int32) bool, out *Chances) (left []int32, ok bool) {
	s, light := &in.solver, &in.light
	s.census.take(f)
	least, sure := in.thresholds.at(s.census.cast)
	cutoff, deviation, smooth := s.census.smoothBelow()
	if !sure || !smooth || least == 0 {
		return nil, false
	}
	light.whole, light.votedYes, light.cast, light.deviation, light.left = f, votedYes, s.census.cast, deviation, light.left[:0]
	isFarQuota := math.Abs(float64(least-light.cast/2)) > 3*s.census.deviation()
	light.settleAbove(cutoff)
	s.census.take(light.Forest)
	least -= light.given
	// Beyond seven deviations lies 1e-11 of the chance, which matters only if the quota is far out too.
	if least <= 0 || least > s.census.cast || !isFarQuota && math.Abs(float64(least-s.census.cast/2)) > 7*deviation {
		return in.leaveEveryone(least, out), true
	}
	if !in.begin(light.Forest, least, in.lightEfforts, out) {
		return nil, false
	}
	for _, voter := range in.expand() {
		in.settleLight(voter, light.question(voter), 1)
	}
	for _, d := range in.dust {
		if q, share, isDust := d.question(&light.Forest); isDust {
			in.settleLight(d.voter, q, share)
		}
	}
	return light.left, !s.failed
}

// smoothBelow finds the heaviest block weight up to which G dies out within a few hundred terms, and the
// deviation of those blocks' yes weight. That takes fewBlocks blocks that are not dwarfed by the deviation.
func (c *census) smoothBelow() (cutoff int64, deviation float64, found bool) {
	const widest = 24 // deviation over the weight of the last of those blocks
	c.sort()
	squares, last, above := 0.0, 0, int64(0)
	for _, k := range c.classes {
		squares, above = squares+float64(k.count)*float64(k.weight)*float64(k.weight), above+k.count
		for above-c.classes[last].count >= fewBlocks {
			above, last = above-c.classes[last].count, last+1
		}
		if above >= fewBlocks && math.Sqrt(squares)/2 <= widest*float64(c.classes[last].weight) {
			cutoff, deviation, found = k.weight, math.Sqrt(squares)/2, true
		}
	}
	return cutoff, deviation, found
}

func (c *census) deviation() float64 {
	var sums powerSums
	sums.add(c.classes)
	return math.Sqrt(sums.even[0]) / 2
}

func (l *lightCrowd) settleAbove(cutoff int64) {
	f := &l.whole
	l.Carried, l.Roots, l.Block, l.given = f.Carried, l.Roots[:0], append(l.Block[:0], f.Block...), 0
	for _, root := range f.Roots {
		if f.Carried[root] <= cutoff {
			l.Roots = append(l.Roots, root)
		} else if l.votedYes(root) {
			l.given += f.Carried[root]
		}
	}
	for voter, root := range f.Block {
		if root >= 0 && f.Carried[root] > cutoff {
			l.Block[voter] = -1
		}
	}
}

// leaveEveryone is for heavy votes that leave the light blocks no say.
func (in *Integrator) leaveEveryone(least int64, out *Chances) []int32 {
	out.Clear(least <= in.solver.census.cast/2)
	for voter := range int32(len(out.Power)) {
		in.light.left = append(in.light.left, voter)
	}
	return in.light.left
}

// settleLight serves a voter outside the series, or leaves them to be counted.
func (in *Integrator) settleLight(voter int32, q question, share float64) {
	chances, sure := in.askLight(voter, q, share)
	answer, ok := in.plain(chances)
	if !sure || !ok {
		answer, in.light.left = plainSides{}, append(in.light.left, voter)
	}
	in.out.set(voter, &answer)
}

func (in *Integrator) askLight(voter int32, q question, share float64) (chances sides, sure bool) {
	s, light := &in.solver, &in.light
	root := light.whole.Block[voter]
	switch {
	case q.block >= 0:
		return s.member(q, share), true
	case float64(q.carried) > light.deviation:
		return sides{}, false // counting sees so wide a window well
	case root < 0:
		least, sure := in.thresholds.at(light.cast + q.carried)
		if !sure || least <= light.given {
			return sides{}, false
		}
		return s.abstainer(q.carried, least-light.given, share), true
	case light.votedYes(root):
		return voting(s.abstainer(q.carried, s.least+q.carried, share).power, approx{}), true
	}
	return voting(approx{}, s.abstainer(q.carried, s.least, share).power), true
}
