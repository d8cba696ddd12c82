package fourier

import "math"

// lightForest is a forest in which the heaviest blocks have voted, and so look like abstainers.
type lightForest struct {
	Forest
	whole    Forest
	votedYes func(root int32) bool
	// cast is the weight of all blocks, and given that of the heavy ones that voted yes.
	cast, given int64
	// deviation is that of the light blocks' yes weight on fair coins, which bounds their tails for any lean.
	deviation float64
	left      []int32
	wasClose  bool
}

// IntegrateLight is for forests that Integrate declines. It takes the votes of the few heaviest blocks
// as they were drawn, and integrates out the others. That is noisier, but far less so than counting.
//
// It returns the voters that it leaves at 0, for the caller to count. Which they are, and whether it
// declines, depends only on the forest and the heavy votes, so the mean of the results is right.
func (in *Integrator) IntegrateLight(f Forest, votedYes func(root int32) bool, out *Chances) (left []int32, ok bool) {
	s, light := &in.solver, &in.light
	light.wasClose = false
	s.histogram.fill(f, &s.laws)
	cast := s.histogram.cast + s.histogram.settled
	least, sure := in.thresholds.at(cast)
	cutoff, deviation, smooth := s.histogram.smoothBelow()
	if !sure || !smooth || least == 0 {
		return nil, false
	}
	light.whole, light.votedYes, light.cast, light.deviation, light.left = f, votedYes, cast, deviation, light.left[:0]
	// A quota is far if it lies over three deviations from the mean, so that one outcome is rare.
	isFarQuota := math.Abs(float64(least-s.histogram.given-s.histogram.mean())) > 3*s.histogram.deviation()
	light.settleAbove(cutoff)
	s.histogram.fill(light.Forest, &s.laws)
	lacking, mean := least-light.given-s.histogram.given, s.histogram.mean()
	// Beyond seven deviations lies 1e-11 of the chance, which matters only if the quota is far out too.
	if lacking <= 0 || lacking > s.histogram.cast || !isFarQuota && math.Abs(float64(lacking-mean)) > 7*deviation {
		return in.leaveEveryone(lacking <= mean, out), true
	}
	light.wasClose = true
	planned := in.begin(light.Forest, least-light.given, in.lightEfforts, out)
	if !planned {
		return nil, false
	}
	for _, voter := range in.expand() {
		in.settleLight(voter, light.question(voter, &s.laws), 1)
	}
	for _, d := range in.tiny {
		if q, share, isTiny := d.question(&light.Forest, &s.laws); isTiny && !in.isFollowing(d.voter) {
			in.settleLight(d.voter, q, share)
		}
	}
	for _, voter := range f.Following {
		power, sure := in.askFollower(voter, &light.whole, cast, least)
		in.setOrLeave(voter, sides{power: power}, sure)
	}
	return light.left, !s.failed
}

// WasClose reports whether, in the last IntegrateLight, the heavy votes left the outcome to the light ones.
func (in *Integrator) WasClose() bool { return in.light.wasClose }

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
	var variance float64
	for _, k := range c.classes {
		variance += float64(k.count) * float64(k.weight) * float64(k.weight) * k.law.orFair().variance()
	}
	return math.Sqrt(variance)
}

func (l *lightForest) settleAbove(cutoff int64) {
	f := &l.whole
	l.Carried, l.Roots, l.Block, l.given = f.Carried, l.Roots[:0], append(l.Block[:0], f.Block...), 0
	l.Following = f.Following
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
func (in *Integrator) leaveEveryone(accepted bool, out *Chances) []int32 {
	out.Clear(accepted)
	for voter := range int32(len(out.Power)) {
		in.light.left = append(in.light.left, voter)
	}
	return in.light.left
}

// settleLight serves a voter outside the series, or leaves them to be counted.
func (in *Integrator) settleLight(voter int32, q question, share float64) {
	chances, sure := in.askLight(voter, q, share)
	in.setOrLeave(voter, chances, sure)
}

func (in *Integrator) setOrLeave(voter int32, chances sides, sure bool) {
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
	case q.carried == 0:
		return sides{}, true
	case light.votedYes(root):
		return voting(s.below(q.carried, s.least+q.carried, share), approx{}), true
	}
	return voting(approx{}, s.below(q.carried, s.least, share)), true
}
