package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// choiceCodes says which vote each code stands for. Its keys are as codeKey gives them.
type choiceCodes map[string]game.Vote

var (
	voteWords = choiceCodes{
		"yes": game.Yes, "for": game.Yes, "aye": game.Yes, "ayes": game.Yes, "yea": game.Yes, "yeas": game.Yes, "true": game.Yes, "y": game.Yes,
		"no": game.No, "against": game.No, "nay": game.No, "nays": game.No, "noes": game.No, "false": game.No, "n": game.No,
		"abstain": game.Abstain, "abstains": game.Abstain, "abstention": game.Abstain, "abstentions": game.Abstain,
	}
	// supportCodes are those of Governor Bravo, which OpenZeppelin's GovernorCountingSimple keeps.
	supportCodes = choiceCodes{"0": game.No, "1": game.Yes, "2": game.Abstain}
)

func codeKey(code string) string {
	whole, _ := ids.Whole([]byte(strings.TrimSpace(code)))
	return strings.ToLower(string(whole))
}

// isVoteWord passes over true, false, Y and N, which any column of flags has.
func isVoteWord(cell []byte) bool {
	_, isVote := voteWords[strings.ToLower(string(cell))]
	return isVote && !isAnyOf(cell, "true", "false", "y", "n")
}

// ParseChoices reads a key such as "yes=1,no=2,no=4".
func ParseChoices(text string) (map[string]game.Vote, error) {
	codes := choiceCodes{}
	for pair := range strings.SplitSeq(text, ",") {
		word, code, _ := strings.Cut(pair, "=")
		vote, isVote := voteWords[codeKey(word)]
		code = codeKey(code)
		if !isVote || code == "" {
			return nil, problem.New("--choices cannot have %q", problem.Clip(pair)).Hint("write the votes and their codes, as in yes=1,no=2,abstain=3").For("choices")
		}
		if earlier, repeated := codes[code]; repeated && earlier != vote {
			return nil, problem.New("--choices makes %q both %s and %s", problem.Clip(code), earlier, vote).Hint("keep one of them").For("choices")
		}
		codes[code] = vote
	}
	return codes, nil
}

// codesOf returns the codes that the column of choices has beside the words.
func (in *Input) codesOf(column int) choiceCodes {
	if in.options.Choices != nil || heading.Key(in.table.Header[column]) != "support" {
		return in.options.Choices
	}
	if in.kind(column) == table.Numbers {
		in.note("read column %q as a governor writes it: 1 is yes, 0 no and 2 abstain", in.table.Label(column))
	}
	return supportCodes
}

func (c choiceCodes) vote(choice string) (game.Vote, bool) {
	if vote, isCode := c[codeKey(choice)]; isCode {
		return vote, true
	}
	vote, isWord := voteWords[strings.ToLower(choice)]
	return vote, isWord
}

func (c choiceCodes) hasNumbers() bool {
	for code := range c {
		if number.Is([]byte(code)) {
			return true
		}
	}
	return false
}

// readChoices hands over the ballot of each row that was kept. If delegates is nil, no choice may be a voter.
func (in *Input) readChoices(b *ballotRows, delegates *VoterList, use func(row int, ballot game.Ballot) *problem.Error) error {
	ballots, known := make([]game.Ballot, b.linked.Len()), make([]bool, b.linked.Len())
	var blanks table.Tally
	for row, link := range b.links {
		if b.voters[row] == none {
			continue
		}
		var fault *problem.Error
		choice, line := b.linked.Names()[link], int(b.lines[row])
		if !known[link] {
			ballots[link], fault = b.readChoice(choice, delegates)
			known[link] = true
		}
		if fault == nil {
			fault = use(row, ballots[link])
		}
		if fault != nil {
			return fault.At(in.file.Name, line)
		}
		if ballots[link] == game.Absent() {
			blanks.Add(line, []byte(choice))
		}
	}
	if blanks.Count > 0 {
		in.note("read %s", blanks.Phrase("blank choice as no ballot", "blank choices as no ballots"))
	}
	return nil
}

func (b *ballotRows) readChoice(choice string, delegates *VoterList) (game.Ballot, *problem.Error) {
	vote, isVote := b.codes.vote(choice)
	_, isCode := b.codes[codeKey(choice)]
	// Where codes are numbers, one that was left out must not pass for the voter of that number.
	mayBeVoter := delegates != nil && !isCode && !(number.Is([]byte(choice)) && b.codes.hasNumbers())
	delegate := none
	if mayBeVoter {
		delegate = delegates.lookUp([]byte(choice))
	}
	// Where votes are spelt out, a letter that is a voter's name means that voter.
	if len(choice) == 1 && delegate != none && slices.ContainsFunc(b.linked.Names(), func(other string) bool { return isVoteWord([]byte(other)) }) {
		isVote = false
	}
	switch {
	case isVote && delegate != none:
		return game.Ballot{}, problem.New("%q may be a vote, or the voter of that name", choice).
			Hint("rename the voter, or write the vote in another letter case")
	case isVote:
		return game.Direct(vote), nil
	case delegate != none:
		return game.DelegateTo(delegate), nil
	case number.IsMissing([]byte(choice)):
		return game.Absent(), nil
	}
	cure := "the column has " + problem.List(slices.Sorted(slices.Values(b.linked.Names())), "and") + "; say what codes mean as in --choices yes=1,no=2,abstain=3"
	if !mayBeVoter {
		return game.Ballot{}, problem.New("%q is not yes, no or abstain", problem.Clip(choice)).Hint("%s", cure).For("choices")
	}
	if near := ids.Near(choice, delegates.IDs()); near != "" && !number.Is([]byte(choice)) {
		cure = fmt.Sprintf("did you mean %q? Otherwise, %s", problem.Clip(near), cure)
	}
	return game.Ballot{}, problem.New("%q is not yes, no, abstain or one of the voters", problem.Clip(choice)).Hint("%s", cure)
}
