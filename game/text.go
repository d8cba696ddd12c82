package game

import (
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// MarshalText returns String, so in JSON a weight is a string that keeps all its digits.
func (w Weight) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads what ParseWeight does.
func (w *Weight) UnmarshalText(text []byte) error {
	parsed, err := ParseWeight(string(text))
	if err == nil {
		*w = parsed
	}
	return err
}

// MarshalText returns String.
func (r Rule) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what ParseRule does. The text of the zero Rule gives the zero Rule.
func (r *Rule) UnmarshalText(text []byte) error {
	parsed, err := ParseRule(string(text))
	if err != nil {
		return err
	}
	if parsed.String() == (Rule{}).String() {
		parsed = Rule{}
	}
	*r = parsed
	return nil
}

var ballotWords = map[Ballot]string{Direct(Yes): "yes", Direct(No): "no", Direct(Abstain): "abstain", Absent(): "absent"}

// MarshalText returns "yes", "no", "abstain", "absent", or the number of the voter whom the ballot follows.
func (b Ballot) MarshalText() ([]byte, error) {
	if b.delegates {
		return strconv.AppendInt(nil, int64(b.delegate), 10), nil
	}
	word, known := ballotWords[b]
	if !known {
		return nil, exported(problem.New("a ballot has the unknown vote %d", b.vote).Hint("use Yes, No or Abstain"))
	}
	return []byte(word), nil
}

// UnmarshalText reads what MarshalText returns.
func (b *Ballot) UnmarshalText(text []byte) error {
	for ballot, word := range ballotWords {
		if word == string(text) {
			*b = ballot
			return nil
		}
	}
	voter, err := strconv.Atoi(string(text))
	if err != nil {
		return exported(problem.New("%q is no ballot", problem.Clip(string(text))).Hint("write yes, no, abstain, absent or the number of a voter"))
	}
	*b = DelegateTo(voter)
	return nil
}
