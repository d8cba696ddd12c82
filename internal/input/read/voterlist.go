package read

import (
	"fmt"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// VoterList is the voters of a game. Files read after the one that gave it may add to it.
type VoterList struct {
	// Source names where the voters came from, for messages.
	Source  string
	Weights []game.Weight
	Columns map[string][]game.Weight
	// Chances holds the voters' own, by the name of their column, such as YesColumn.
	Chances map[string]map[int]float64
	// IsProxy is nil without a proxy column.
	IsProxy []bool

	// index is nil as long as the voters are known by their numbers alone.
	index *ids.Index
}

var one = game.Whole(1)[0]

// Named returns the list of voters with those ids, or with their numbers if names is nil, for Find.
func Named(names []string, weights []game.Weight) *VoterList {
	l := &VoterList{Weights: weights}
	if names != nil {
		l.index, _ = ids.Of(append([]string(nil), names...))
	}
	return l
}

// IDs returns the voters' ids, or nil if they are "1", "2" and so on.
func (l *VoterList) IDs() []string {
	if l.index == nil {
		return nil
	}
	return l.index.Names()
}

// indexed returns the index, for matching another file against the voters.
func (l *VoterList) indexed() *ids.Index {
	if l.index == nil {
		l.index = new(ids.Index)
		var id []byte
		for voter := range l.Weights {
			id = strconv.AppendInt(id[:0], int64(voter+1), 10)
			l.index.Add(id)
		}
	}
	return l.index
}

// lookUp returns the voter with that id, or none. Nothing is known of the id's column, so 1.0 means 1
// only if no voter is called 1.0.
func (l *VoterList) lookUp(id []byte) int {
	whole, isWhole := ids.Whole(id)
	if l.index == nil {
		if number, _ := strconv.Atoi(string(whole)); isWhole && whole[0] != '0' && number <= len(l.Weights) {
			return number - 1
		}
		return none
	}
	if voter := l.index.Find(id); voter != none || !isWhole {
		return int(voter)
	}
	return int(l.index.Find(whole))
}

// Find returns the voter with that id. It is safe for concurrent use.
func (l *VoterList) Find(id string) (int, error) {
	if voter := l.lookUp([]byte(id)); voter != none {
		return voter, nil
	}
	return none, problem.New("%q is not one of the voters", problem.Clip(id)).Hint("%s", l.suggestion(id, len(l.Weights)))
}

// suggestion says which of the first voters an unknown id may mean, or else what their ids look like.
func (l *VoterList) suggestion(id string, voters int) string {
	if l.index == nil {
		return fmt.Sprintf("they are numbered from 1 to %d", voters)
	}
	names := l.index.Names()[:voters]
	if near := ids.Near(id, names); near != "" {
		return fmt.Sprintf("did you mean %q?", problem.Clip(near))
	}
	return "they have ids such as " + problem.List(names[:min(voters, 3)], "and")
}

func (l *VoterList) add(weight game.Weight) {
	l.Weights = append(l.Weights, weight)
	for name, column := range l.Columns {
		l.Columns[name] = append(column, weight)
	}
	if l.IsProxy != nil {
		l.IsProxy = append(l.IsProxy, false)
	}
}

// AddNew adds a voter, unless one has that id already.
func (l *VoterList) AddNew(id string, weight game.Weight) (added bool) {
	added = int(l.indexed().Add([]byte(id))) == len(l.Weights)
	if added {
		l.add(weight)
	}
	return added
}

// idMatcher finds the ids of a later file in a list of voters, and adds or refuses those that it lacks.
type idMatcher struct {
	in        *Input
	voterList *VoterList
	index     *ids.Index
	// listed is how many voters the list had before. If none, the file supplies them all.
	listed int
	// weight is that of a newcomer, who is refused if it is nil.
	weight    *game.Weight
	newcomers table.Tally
	firstNew  string
}

func (in *Input) matcherFor(voterList *VoterList) *idMatcher {
	m := &idMatcher{in: in, voterList: voterList, index: voterList.indexed(), listed: len(voterList.Weights), weight: in.options.DefaultWeight}
	if m.listed == 0 && m.weight == nil {
		m.weight = &one
	}
	return m
}

// voter returns the voter with that id, whom it adds to the list if need be.
func (m *idMatcher) voter(id []byte, line int) (int32, error) {
	voter := m.index.Add(id)
	if int(voter) < len(m.voterList.Weights) {
		return voter, nil
	}
	switch {
	case m.weight == nil:
		return none, m.unknownID(string(id), line)
	case int64(voter) >= m.in.options.Bounds.Voters:
		return none, m.in.tooManyVoters(line)
	case m.newcomers.Count == 0:
		m.firstNew = string(id)
	}
	m.newcomers.Add(line, id)
	m.voterList.add(*m.weight)
	return voter, nil
}

func (m *idMatcher) unknownID(id string, line int) error {
	suggestion := m.voterList.suggestion(id, m.listed)
	if suggestion[len(suggestion)-1] != '?' {
		suggestion += "."
	}
	return m.in.fault(line, "%q is not among the voters of %s", problem.Clip(id), m.voterList.Source).
		Hint("%s Correct the id, or give --default-weight to add such voters", suggestion)
}

func (in *Input) tooManyVoters(line int) error {
	return in.options.Bounds.TooManyVoters().At(in.file.Name, line).Hint("keep fewer with --where")
}

// report notes who was added to a list of voters that another file gave.
func (m *idMatcher) report(one, many string) {
	if m.listed == 0 || m.newcomers.Count == 0 {
		return
	}
	note := fmt.Sprintf("gave weight %s to %s", m.weight, m.newcomers.Phrase(one, many))
	if near := ids.Near(m.firstNew, m.index.Names()[:m.listed]); near != "" {
		note += fmt.Sprintf("; check that it is not %q", problem.Clip(near))
	}
	m.in.note("%s", note)
}

func (m *idMatcher) reportMissing() {
	m.report("voter whom "+m.voterList.Source+" lacks", "voters whom "+m.voterList.Source+" lacks")
}

// noteTwins points out what may be one voter, spelt in two ways.
func (in *Input) noteTwins(voterList *VoterList) {
	if first, second, found := ids.Twins(voterList.IDs()); found {
		in.note("%q and %q look alike, but are two voters", problem.Clip(first), problem.Clip(second))
	}
}
