package game

// Ballot is what one voter did in an election: a direct vote or a delegation.
// Its zero value is an abstention.
type Ballot struct {
	delegate  int
	delegates bool
	vote      Vote
}

// Direct returns the ballot of a voter who votes yes or no, or abstains.
func Direct(vote Vote) Ballot { return Ballot{vote: vote} }

// DelegateTo returns the ballot of a voter who follows the given one.
func DelegateTo(voter int) Ballot { return Ballot{delegate: voter, delegates: true} }

// Delegate returns the voter whom the ballot follows, if it is a delegation.
func (b Ballot) Delegate() (voter int, ok bool) { return b.delegate, b.delegates }
