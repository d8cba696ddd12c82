package study

import (
	"encoding/csv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/network"
)

// EditText holds edits as typed: arcs as "A,B", weights as "A=W", mergers as "A,B,C", voters by their ids.
type EditText struct {
	AddArc, RemoveArc, Move, SetWeight, RemoveVoter, Merge []string
}

// Args returns the flags that make the same edits, unquoted.
func (t EditText) Args() (args []string) {
	add := func(flag string, values []string) {
		for _, value := range values {
			args = append(args, "--"+flag, value)
		}
	}
	add(addArcFlag, t.AddArc)
	add(removeArcFlag, t.RemoveArc)
	add(moveFlag, t.Move)
	add(setWeightFlag, t.SetWeight)
	add(removeVoterFlag, t.RemoveVoter)
	add(mergeFlag, t.Merge)
	return args
}

// Finder returns the number of the voter with an id, or an error that says that there is none.
type Finder func(id string) (int, error)

// Resolve turns the ids into voters.
func (t EditText) Resolve(find Finder) (edits Edits, err error) {
	edits.AddArcs, err = resolveEach(t.AddArc, addArcFlag, find.arc)
	if err != nil {
		return Edits{}, err
	}
	edits.RemoveArcs, err = resolveEach(t.RemoveArc, removeArcFlag, find.arc)
	if err != nil {
		return Edits{}, err
	}
	edits.Moves, err = resolveEach(t.Move, moveFlag, find.arc)
	if err != nil {
		return Edits{}, err
	}
	edits.SetWeights, err = resolveEach(t.SetWeight, setWeightFlag, find.weight)
	if err != nil {
		return Edits{}, err
	}
	edits.RemoveVoters, err = resolveEach(t.RemoveVoter, removeVoterFlag, find)
	if err != nil {
		return Edits{}, err
	}
	edits.Merges, err = resolveEach(t.Merge, mergeFlag, func(list string) ([]int, error) { return setup.FindAll(list, find.voter) })
	if err != nil {
		return Edits{}, err
	}
	return edits, nil
}

func resolveEach[T any](texts []string, flag string, resolve func(string) (T, error)) (values []T, err error) {
	for _, text := range texts {
		value, err := resolve(text)
		if err != nil {
			return nil, problem.From(err).For(flag)
		}
		values = append(values, value)
	}
	return values, nil
}

// voter forgives spaces around an id, unless they belong to it.
func (find Finder) voter(id string) (int, error) {
	if voter, err := find(id); err == nil {
		return voter, nil
	}
	return find(strings.TrimSpace(id))
}

func (find Finder) pair(from, to string) (arc network.Arc, err error) {
	arc.From, err = find.voter(from)
	if err != nil {
		return arc, err
	}
	arc.To, err = find.voter(to)
	return arc, err
}

// arc splits at the one comma that leaves a voter on each side. Failing that, it reads a row of CSV,
// whose quotes settle any ids.
func (find Finder) arc(text string) (network.Arc, error) {
	var readings []network.Arc
	for at, letter := range text {
		if letter != ',' {
			continue
		}
		if arc, err := find.pair(text[:at], text[at+1:]); err == nil {
			readings = append(readings, arc)
		}
	}
	if len(readings) == 1 {
		return readings[0], nil
	}
	row := csv.NewReader(strings.NewReader(text))
	row.TrimLeadingSpace, row.LazyQuotes = true, true
	if ids, err := row.Read(); err == nil && len(ids) == 2 {
		return find.pair(ids[0], ids[1])
	}
	if len(readings) > 1 {
		return network.Arc{}, problem.New("%q names more than one pair of voters", problem.Clip(text)).
			Hint(`put each id in double quotes, as in '"a,b","c"'`)
	}
	return network.Arc{}, problem.New("%q does not name two voters", problem.Clip(text)).
		Hint("write the delegator's id, a comma and the delegate's id")
}

// weight splits at the last "=", since a weight has none.
func (find Finder) weight(text string) (set result.NewWeight, err error) {
	at := strings.LastIndexByte(text, '=')
	if at < 0 {
		return set, problem.New("%q gives no weight", problem.Clip(text)).Hint("write the voter's id, = and the weight, as in a=3")
	}
	set.Voter, err = find.voter(text[:at])
	if err != nil {
		return set, err
	}
	set.Weight, err = game.ParseWeight(strings.TrimSpace(text[at+1:]))
	return set, err
}
