package fourier

import "math"

// lightForest is a forest in which the heaviest blocks have voted, and so look like abstainers.
type lightForest struct {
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
	s.histogram.fill(f)
	least, sure := in.thresholds.at(s.histogram.cast)
	cutoff, deviation, smooth := s.histogram.smoothBelow()
	if !sure || !smooth || least == 0 {
		return nil, false
	}
	light.whole, light.votedYes, light.cast, light.deviation, light.left = f, votedYes, s.histogram.cast, deviation, light.left[:0]
	// A quota is far if it lies over three deviations from the mean, so that one outcome is rare.
	isFarQuota := math.Abs(float64(least-light.cast/2)) > 3*s.histogram.deviation()
	light.settleAbove(cutoff)
	s.histogram.fill(light.Forest)
	least -= light.given
	// Beyond seven deviations lies 1e-11 of the chance, which matters only if the quota is far out too.
	if least <= 0 || least > s.histogram.cast || !isFarQuota && math.Abs(float64(least-s.histogram.cast/2)) > 7*deviation {
		return in.leaveEveryone(least, out), true
	}
	planned := in.begin(light.Forest, least, in.lightEfforts, out)
	if !planned {
		return nil, false
	}
	for _, voter := range in.expand() {
		in.settleLight(voter, light.question(voter), 1)
	}
	for _, d := range in.tiny {
		if q, share, isTiny := d.question(&light.Forest); isTiny {
			in.settleLight(d.voter, q, share)
		}
	}
	return light.left, !s.failed
}

// smoothBelow finds the heaviest block weight up to which G dies out within a few hundred terms, and the
// deviation of those blocks' yes weight. That takes fewBlocks blocks that are not dwarfed by the deviation.
func (c *histogram) smoothBelow() (cutoff int64, deviation float64, found bool) {
	// widest bounds the deviation over the weight of the lightest of those blocks. The number of terms
	// grows in proportion to that ratio.
	const widest = 24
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

func (c *histogram) deviation() float64 {
	var sums powerSums
	sums.add(c.classes)
	return math.Sqrt(sums.even[0]) / 2
}

func (l *lightForest) settleAbove(cutoff int64) {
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

// leaveEveryone is for heavy votes that decide the outcome whatever the light blocks do.
func (in *Integrator) leaveEveryone(least int64, out *Chances) []int32 {
	out.Clear(least <= in.solver.histogram.cast/2)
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
		return sides{}, false // so heavy a voter is critical often enough to be counted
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
