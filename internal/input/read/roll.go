package read

import (
	"fmt"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Roll is the voters of a game. Files read after the one that gave it may add to it.
type Roll struct {
	// Source names where the voters came from, for messages.
	Source  string
	Weights []game.Weight
	Columns map[string][]game.Weight
	Chances map[int]float64
	// IsProxy is nil without a proxy column.
	IsProxy []bool

	// index is nil as long as the voters are known by their numbers alone.
	index *ids.Index
}

var one = game.Whole(1)[0]

// Named returns the roll of voters with those ids, or with their numbers if names is nil, for Find.
func Named(names []string, weights []game.Weight) *Roll {
	r := &Roll{Weights: weights}
	if names != nil {
		r.index, _ = ids.Of(append([]string(nil), names...))
	}
	return r
}

// IDs returns the voters' ids, or nil if they are "1", "2" and so on.
func (r *Roll) IDs() []string {
	if r.index == nil {
		return nil
	}
	return r.index.Names()
}

// indexed returns the index, for matching another file against the voters.
func (r *Roll) indexed() *ids.Index {
	if r.index == nil {
		r.index = new(ids.Index)
		var id []byte
		for voter := range r.Weights {
			id = strconv.AppendInt(id[:0], int64(voter+1), 10)
			r.index.Add(id)
		}
	}
	return r.index
}

// lookUp returns the voter with that id, or none. Nothing is known of the id's column, so 1.0 means 1
// only if no voter is called 1.0.
func (r *Roll) lookUp(id []byte) int {
	whole, isWhole := ids.Whole(id)
	if r.index == nil {
		if number, _ := strconv.Atoi(string(whole)); isWhole && whole[0] != '0' && number <= len(r.Weights) {
			return number - 1
		}
		return none
	}
	if voter := r.index.Find(id); voter != none || !isWhole {
		return int(voter)
	}
	return int(r.index.Find(whole))
}

// Find returns the voter with that id. It is safe for concurrent use.
func (r *Roll) Find(id string) (int, error) {
	if voter := r.lookUp([]byte(id)); voter != none {
		return voter, nil
	}
	return none, problem.New("%q is not one of the voters", problem.Clip(id)).Hint("%s", r.suggestion(id, len(r.Weights)))
}

// suggestion says which of the first voters an unknown id may mean, or else what their ids look like.
func (r *Roll) suggestion(id string, voters int) string {
	if r.index == nil {
		return fmt.Sprintf("they are numbered from 1 to %d", voters)
	}
	names := r.index.Names()[:voters]
	if near := ids.Near(id, names); near != "" {
		return fmt.Sprintf("did you mean %q?", problem.Clip(near))
	}
	return "they have ids such as " + problem.List(names[:min(voters, 3)], "and")
}

func (r *Roll) add(weight game.Weight) {
	r.Weights = append(r.Weights, weight)
	for name, column := range r.Columns {
		r.Columns[name] = append(column, weight)
	}
	if r.IsProxy != nil {
		r.IsProxy = append(r.IsProxy, false)
	}
}

// door admits the ids of a later file to a roll.
type door struct {
	in    *Input
	roll  *Roll
	index *ids.Index
	// listed is how many voters the roll had before. If none, the file supplies them all.
	listed int
	// weight is that of a newcomer, who is refused if it is nil.
	weight    *game.Weight
	newcomers table.Tally
	firstNew  string
}

func (in *Input) doorTo(roll *Roll) *door {
	d := &door{in: in, roll: roll, index: roll.indexed(), listed: len(roll.Weights), weight: in.options.DefaultWeight}
	if d.listed == 0 && d.weight == nil {
		d.weight = &one
	}
	return d
}

// voter returns the voter with that id, whom it adds to the roll if need be.
func (d *door) voter(id []byte, line int) (int32, error) {
	voter := d.index.Add(id)
	if int(voter) < len(d.roll.Weights) {
		return voter, nil
	}
	switch {
	case d.weight == nil:
		return none, d.stranger(string(id), line)
	case int64(voter) >= d.in.options.Bounds.Voters:
		return none, d.in.tooManyVoters(line)
	case d.newcomers.Count == 0:
		d.firstNew = string(id)
	}
	d.newcomers.Add(line, id)
	d.roll.add(*d.weight)
	return voter, nil
}

func (d *door) stranger(id string, line int) error {
	suggestion := d.roll.suggestion(id, d.listed)
	if suggestion[len(suggestion)-1] != '?' {
		suggestion += "."
	}
	return d.in.fault(line, "%q is not among the voters of %s", problem.Clip(id), d.roll.Source).
		Hint("%s Correct the id, or give --default-weight to add such voters", suggestion)
}

func (in *Input) tooManyVoters(line int) error {
	return in.options.Bounds.TooManyVoters().At(in.file.Name, line).Hint("keep fewer with --where")
}

// report notes who was added to a roll that another file gave.
func (d *door) report(one, many string) {
	if d.listed == 0 || d.newcomers.Count == 0 {
		return
	}
	note := fmt.Sprintf("gave weight %s to %s", d.weight, d.newcomers.Phrase(one, many))
	if near := ids.Near(d.firstNew, d.index.Names()[:d.listed]); near != "" {
		note += fmt.Sprintf("; check that it is not %q", problem.Clip(near))
	}
	d.in.note("%s", note)
}

func (d *door) reportMissing() {
	d.report("voter whom "+d.roll.Source+" lacks", "voters whom "+d.roll.Source+" lacks")
}

// noteTwins points out what may be one voter, spelt in two ways.
func (in *Input) noteTwins(roll *Roll) {
	if first, second, found := ids.Twins(roll.IDs()); found {
		in.note("%q and %q look alike, but are two voters", problem.Clip(first), problem.Clip(second))
	}
}
