package game

import "github.com/liquidpower/liquidpower/internal/core/rule"

// Ballot is what one voter did in an election: a direct vote, a delegation, or nothing.
// Its zero value is an abstention.
type Ballot struct {
	delegate  int
	delegates bool
	absent    bool
	vote      Vote
}

// Direct returns the ballot of a voter who votes yes or no, or abstains.
func Direct(vote Vote) Ballot { return Ballot{vote: vote} }

// Absent stands for a voter who cast no ballot. Unlike an abstention, that helps no quorum, and leaves
// their Delegations in force.
func Absent() Ballot { return Ballot{absent: true} }

// DelegateTo returns the ballot of a voter who follows the given one.
func DelegateTo(voter int) Ballot { return Ballot{delegate: voter, delegates: true} }

// Delegate returns the voter whom the ballot follows, if it is a delegation.
func (b Ballot) Delegate() (voter int, ok bool) { return b.delegate, b.delegates }

// side is where the ballot itself puts weight.
func (b Ballot) side() rule.Side {
	if b.delegates || b.absent {
		return rule.Away
	}
	return rule.Side(b.vote)
}
