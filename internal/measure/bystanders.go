package measure

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// isBystander reports whether the engines can do without a voter. Under a governor most holders have
// delegated all they own, so a million voters may come down to some hundreds.
func (j *Job) isBystander(voter int) bool {
	return j.source.System != game.Liquid && !j.creditsDummies && j.whole.IsBystander(voter)
}

// leaveOut takes some bystanders from the game that the engines see.
func (j *Job) leaveOut(isLeftOut func(voter int) bool) (err error) {
	j.g, j.kept = j.whole, nil
	if j.source.System == game.Liquid {
		return nil
	}
	var kept []int
	for voter := range j.whole.Size {
		if !isLeftOut(voter) {
			kept = append(kept, voter)
		}
	}
	if len(kept) < j.whole.Size {
		j.g, err = j.whole.Among(kept)
		j.kept = kept
	}
	return err
}

// ofKept says whom an engine's warnings count, where that is not everyone.
func (j *Job) ofKept(warnings []string) (worded []string) {
	for _, warning := range warnings {
		if j.kept != nil {
			warning = "leaving out those who carry no weight, " + warning
		}
		worded = append(worded, warning)
	}
	return worded
}

// voterAt is the number in the whole game of a voter whom the engines see.
func (j *Job) voterAt(place int) int {
	if j.kept == nil {
		return place
	}
	return j.kept[place]
}

// forEveryone turns an engine's values into those of the whole game. Bystanders have no power, and
// neither has a voter whose choice is assumed.
func (j *Job) forEveryone(values []model.Estimate) []model.Estimate {
	if j.kept == nil && j.g.Assumed == nil {
		return values
	}
	all := make([]model.Estimate, j.whole.Size)
	for place, value := range values {
		if !j.g.IsAssumed(place) {
			all[j.voterAt(place)] = value
		}
	}
	return all
}

// leaveOutOfBoth leaves out only those who are bystanders in both games, so that the others can share their
// random numbers. It returns origin for the voters whom the engines then see.
func leaveOutOfBoth(before, after *Job, origin []int) (seen []int, err error) {
	matters := make([]bool, before.whole.Size)
	for was := range matters {
		matters[was] = !before.isBystander(was)
	}
	for voter, was := range origin {
		matters[was] = matters[was] || !after.isBystander(voter)
	}
	if err := before.leaveOut(func(was int) bool { return !matters[was] }); err != nil {
		return nil, err
	}
	if err := after.leaveOut(func(voter int) bool { return !matters[origin[voter]] }); err != nil {
		return nil, err
	}
	placeOf := make([]int, before.whole.Size)
	for place := range before.g.Size {
		placeOf[before.voterAt(place)] = place
	}
	for place := range after.g.Size {
		seen = append(seen, placeOf[origin[after.voterAt(place)]])
	}
	return seen, nil
}
