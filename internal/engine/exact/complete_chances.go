package exact

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// chances holds, for each number of voters on a complete network, the chance that so many given
// voters end in the same way, over the factorial of that number.
type chances struct {
	coins        []coin
	yes, no, arc float64
	factorial    []wide.Float
	// silent has Z(k)/k!, for the voters who abstain or delegate among themselves.
	silent []wide.Float
	// yesSides and noSides have a side for each coin.
	yesSides, noSides []side
	// yesFollowers and noFollowers hold further tables of the fair coin, for the indices by side.
	yesFollowers, noFollowers *followerTables
}

type side struct {
	// alone is the chance to end at the side without the voter in question, and gain is what that
	// voter's vote for the side adds to it.
	alone, gain []wide.Float
}

// followerTables serve a voter who ends at a side by delegating to one of its members.
type followerTables struct {
	// leading is the chance of the side if the voter votes for it.
	leading []wide.Float
	// The voter delegates to a member, with the chance of that one arc left out. In withFollowers the
	// members may follow the voter too, and in withoutFollowers they do not.
	withFollowers, withoutFollowers []wide.Float
}

// forest is the chance that k voters all end at roots, each of which acts with the chance v, when any
// arc has the chance a. Equation 3 of the paper finds it by splitting off the j followers of one voter:
//
//	F(k, v) = sum_j C(k-1, j) F(j, a) F(k-1-j, v) (v + (k-1-j) a),   F(0, v) = 1
//
// By the matrix-forest theorem it is also the determinant of (v + k a) I - a J, with J all ones. That
// matrix has the eigenvalue v once and v + k a otherwise, so
//
//	F(k, v) = v (v + k a)^(k-1)
func forest(voters int, root, arc float64) wide.Float {
	if voters == 0 {
		return one
	}
	return raised(root+float64(float64(voters)*arc), voters-1).Times(root)
}

func newChances(j *job) (*chances, error) {
	g := j.g
	// All voters behave alike, so the first stands for all.
	c := &chances{coins: coinsFor(g, j.request.Task), yes: g.Yes[0], no: g.No[0], arc: g.ArcChance(0, 0)}
	c.factorial, c.silent = []wide.Float{one}, []wide.Float{one}
	for voters := 1; voters <= g.Size; voters++ {
		c.factorial = append(c.factorial, c.factorial[voters-1].Times(float64(voters)))
		c.silent = append(c.silent, raised(g.Abstain[0]+float64(c.arc*float64(voters-1)), voters).Div(c.factorial[voters]))
	}
	c.yesSides = make([]side, len(c.coins))
	err := j.each(0, len(c.coins), func(_, item int) error {
		c.yesSides[item] = c.newSide(c.yes * c.coins[item].yes)
		return nil
	})
	// The no side of a coin is the yes side of its mirror image. A lean comes only with the fair coin.
	c.noSides = slices.Clone(c.yesSides)
	slices.Reverse(c.noSides)
	if c.no != c.yes {
		c.noSides[0] = c.newSide(c.no)
	}
	if err == nil && wantsSides(j.request) {
		c.yesFollowers, c.noFollowers = c.newFollowerTables(c.yesSides[0], c.yes), c.newFollowerTables(c.noSides[0], c.no)
	}
	return c, err
}

func (c *chances) newSide(root float64) side {
	s := side{alone: make([]wide.Float, len(c.factorial)), gain: make([]wide.Float, len(c.factorial))}
	for voters, factorial := range c.factorial {
		s.alone[voters] = forest(voters, root, c.arc).Div(factorial)
		switch {
		case voters == 0:
		case root == 0:
			s.gain[voters] = forest(voters, c.arc, c.arc).Div(factorial)
		default:
			// This is the logarithm of F(k, v+a) / F(k, v), from which the difference keeps its digits.
			growth := math.Log1p(c.arc/root) + repeatedly(math.Log1p(c.arc/(root+float64(float64(voters)*c.arc))), voters-1)
			s.gain[voters] = s.alone[voters].Times(math.Expm1(growth))
		}
	}
	return s
}

func (c *chances) newFollowerTables(s side, vote float64) *followerTables {
	t, rooted := &followerTables{}, 0.0
	if vote > 0 {
		rooted = vote / (vote + c.arc)
	}
	for voters, alone := range s.alone {
		leading := alone.Add(s.gain[voters])
		t.leading = append(t.leading, leading)
		t.withFollowers = append(t.withFollowers, leading.Times(float64(voters)*rooted))
		t.withoutFollowers = append(t.withoutFollowers, alone.Times(float64(voters)))
	}
	return t
}

// powerIn returns the part of a voter's power that comes from the elections of one turnout: those that
// hinge on the voter's own weight, and what the followers add.
func (c *chances) powerIn(s *turnoutTails) (found voterPower) {
	for i, coin := range c.coins {
		yes, no := c.yesSides[i], c.noSides[i]
		carried := advantage(s.weigh(yes.gain, no.alone), s.weigh(yes.alone, no.gain))
		found.power = found.power.Add(s.weighOpen(yes.alone, no.alone).hinges.Add(carried).Times(coin.weight))
	}
	if yes, no := c.yesFollowers, c.noFollowers; yes != nil {
		followingYes := advantage(s.weigh(yes.withFollowers, c.noSides[0].alone), s.weigh(yes.withoutFollowers, no.leading))
		followingNo := advantage(s.weigh(yes.leading, no.withoutFollowers), s.weigh(c.yesSides[0].alone, no.withFollowers))
		found.positive = found.power.Times(c.yes).Add(followingYes.Times(c.arc))
		found.negative = found.power.Times(c.no).Add(followingNo.Times(c.arc))
	}
	return found
}

// advantage is how much more often the proposal passes under one weighting, with the voter at yes,
// than under another of the same total, with the voter at no. It subtracts the smaller tails, which
// differ in their first few digits.
func advantage(atYes, atNo tails[wide.Float]) wide.Float {
	gained, lost := atYes.hinges.Add(atYes.passes), atNo.passes
	if atYes.fails.Less(lost) {
		gained, lost = atNo.hinges.Add(atNo.fails), atYes.fails
	}
	return gained.Add(lost.Times(-1))
}
