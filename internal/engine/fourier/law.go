package fourier

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// The choices of a block, by ascending score.
const (
	votesNo = iota
	abstains
	votesYes
	choices
)

// scoring says what a block adds to the score: its weight at yes, nothing at no, and middle/gain of its
// weight if it abstains. Every weight is a multiple of gain.
type scoring struct{ middle, gain int64 }

// yesWeight is the scoring where the weight cast is fixed.
var yesWeight = scoring{gain: 1}

func (s scoring) score(choice int, weight int64) int64 {
	switch choice {
	case votesYes:
		return weight
	case abstains:
		return weight / s.gain * s.middle
	}
	return 0
}

// points returns the scores of a unit of weight.
func (s scoring) points() [choices]float64 {
	return [...]float64{0, float64(s.middle) / float64(s.gain), 1}
}

// vote is the chances of a block's choices.
type vote struct {
	scoring
	chance [choices]float64
}

// vote takes chances in any proportion. An abstention that scores like a vote is that vote.
func (s scoring) vote(p [choices]float64) vote {
	if s.middle == 0 {
		p[votesNo], p[abstains] = p[votesNo]+p[abstains], 0
	} else if s.middle == s.gain {
		p[votesYes], p[abstains] = p[votesYes]+p[abstains], 0
	}
	sum := p[votesNo] + p[abstains] + p[votesYes]
	return vote{s, [...]float64{p[votesNo] / sum, p[abstains] / sum, p[votesYes] / sum}}
}

var fairCoin = vote{yesWeight, [...]float64{0.5, 0, 0.5}}

// facing returns the vote with yes and no traded if flipped is set.
func (v vote) facing(flipped bool) vote {
	if flipped {
		v.middle, v.chance[votesNo], v.chance[votesYes] = v.gain-v.middle, v.chance[votesYes], v.chance[votesNo]
	}
	return v
}

// best returns the possible choice with the highest score.
func (v vote) best() (choice int) {
	for choice = votesYes; v.chance[choice] == 0; {
		choice--
	}
	return choice
}

// outcomes counts the possible choices.
func (v vote) outcomes() (count int) {
	for _, chance := range v.chance {
		if chance > 0 {
			count++
		}
	}
	return count
}

// tilted returns a block's vote under a tilt of at least 0, and the mean of e^(tilt (score - best score)).
func (v vote) tilted(tilt float64, weight int64) (under vote, sum float64) {
	best := v.best()
	sum = v.chance[best]
	for choice := range best {
		if v.chance[choice] > 0 {
			v.chance[choice] *= math.Exp(-tilt * float64(v.score(best, weight)-v.score(choice, weight)))
			sum += v.chance[choice]
		}
	}
	for choice := range v.chance {
		v.chance[choice] /= sum
	}
	return v, sum
}

// pairs lists the pairs of choices, the lower first.
var pairs = [...][2]int{{votesNo, votesYes}, {votesNo, abstains}, {abstains, votesYes}}

// pairVariances returns 4pq for each of the pairs. A block's squared factor of |G| is 1 less the sum of
// 4pq sin^2(frequency * distance / 2), where the distance is that between the pair's scores.
func (v vote) pairVariances() (each [len(pairs)]float64, sum float64) {
	for i, pair := range pairs {
		each[i] = 4 * v.chance[pair[0]] * v.chance[pair[1]]
		sum += each[i]
	}
	return each, sum
}

// variance is that of the score of a unit of weight.
func (v vote) variance() float64 {
	p, middle := &v.chance, v.points()[abstains]
	return p[votesNo]*p[votesYes] + p[abstains]*(p[votesNo]*middle*middle+p[votesYes]*(1-middle)*(1-middle))
}

// cumulantOrder is the last order in the series of a light block's log G. A factor of G has no zero
// within |x|*weight < pi, so at smallArgument the rest is about (0.3/pi)^14 / 7 = 1e-15.
const cumulantOrder = 13

// law is a vote with its series. A nil law is a fair coin, whose symmetry allows shorter formulas.
type law struct {
	vote
	number    int // orders the classes of one weight
	isCertain bool
	// cumulant[j] is the coefficient of z^j in log E e^(z score) for a unit of weight, and inverse[j] that in 1 / E e^(z score).
	cumulant [cumulantOrder + 1]float64
	inverse  [seriesDegree]float64
	// The logarithms of the chances of the highest and lowest scores, and the damping of a single block.
	logEnd  [2]float64
	damping damping
}

func newLaw(v vote, number int) *law {
	l := &law{vote: v, number: number, isCertain: v.outcomes() == 1, damping: dampingOf(v, 1)}
	for side, end := range [...]vote{v, v.facing(true)} {
		l.logEnd[side] = math.Log(end.chance[end.best()])
	}
	points := v.points()
	mean := v.chance[abstains]*points[abstains] + v.chance[votesYes]
	// The cumulants come from the central moments, which keep the digits of a vote that is nearly certain.
	var central, raw [cumulantOrder + 1]float64
	for choice, chance := range v.chance {
		centralTerm, rawTerm := chance, chance
		for j := 1; j <= cumulantOrder; j++ {
			centralTerm, rawTerm = centralTerm*(points[choice]-mean)/float64(j), rawTerm*points[choice]/float64(j)
			central[j], raw[j] = central[j]+centralTerm, raw[j]+rawTerm
		}
	}
	// With M = e^K, the coefficients of M' = K'M give each cumulant from the lower ones.
	for j := 2; j <= cumulantOrder; j++ {
		l.cumulant[j] = central[j]
		for i := 2; i <= j-2; i++ {
			l.cumulant[j] -= float64(i) / float64(j) * l.cumulant[i] * central[j-i]
		}
	}
	l.cumulant[1], l.inverse[0] = mean, 1
	for j := 1; j < len(l.inverse); j++ {
		for i := 1; i <= j; i++ {
			l.inverse[j] -= raw[i] * l.inverse[j-i]
		}
	}
	return l
}

func (l *law) orFair() vote {
	if l == nil {
		return fairCoin
	}
	return l.vote
}

func (l *law) rank() int {
	if l == nil {
		return 0
	}
	return l.number
}

func (l *law) certain() bool { return l != nil && l.isCertain }

// laws says how each voter's block votes if they are its root.
type laws struct {
	scoring
	// byRoot is nil if all toss fair coins.
	byRoot []*law
	// isFair says that all who have a choice toss fair coins. Only then are their laws nil.
	isFair, hasCertain bool
	// voteVariance is the mean of 4pq, summed over the pairs, among those who have a choice.
	voteVariance float64
}

// newLaws takes each voter's chances, in any proportion. One who has none is never a root.
func newLaws(voters int, s scoring, chancesOf func(voter int) [choices]float64) laws {
	all := laws{scoring: s, isFair: true, voteVariance: 1}
	voteOf := func(voter int) vote { return s.vote(chancesOf(voter)) }
	var variances, free float64
	for voter := range voters {
		if v := voteOf(voter); v.outcomes() == 1 {
			all.hasCertain = true
		} else if v.outcomes() > 1 {
			_, variance := v.pairVariances()
			all.isFair, variances, free = all.isFair && v == fairCoin, variances+variance, free+1
		}
	}
	if all.isFair && !all.hasCertain {
		return all
	}
	all.byRoot, all.voteVariance = make([]*law, voters), min((variances+1)/(free+1), 1)
	known := map[vote]*law{}
	for voter := range voters {
		if v := voteOf(voter); v.outcomes() == 1 || v.outcomes() > 1 && !all.isFair {
			if known[v] == nil {
				known[v] = newLaw(v, len(known))
			}
			all.byRoot[voter] = known[v]
		}
	}
	return all
}

// votingLaws are those of roots who are known not to abstain.
func votingLaws(g *model.Game) laws {
	return newLaws(g.Size, yesWeight, func(voter int) [choices]float64 { return [...]float64{g.No[voter], 0, g.Yes[voter]} })
}

func (l *laws) of(root int32) *law {
	if l.byRoot == nil {
		return nil
	}
	return l.byRoot[root]
}

// rarestBits is minus the binary logarithm of the least chance of a possible choice.
func (l *law) rarestBits() float64 {
	if l == nil {
		return 1
	}
	rarest := 1.0
	for _, chance := range l.chance {
		if chance > 0 {
			rarest = min(rarest, chance)
		}
	}
	return -math.Log2(rarest)
}
