package exact

// addSides finds how often each voter is critical while voting yes, and while voting no. Both compare
// the election as it is with the one in which the voter has crossed over from the opposition.
func (j *subsetsJob) addSides(forests, opposing []float64, sums []outcomes, voters set) error {
	var unchanged [mostInSet]outcomes
	for voter := range voters.members() {
		unchanged[voter] = weighOutcomes(sums, func(side set) float64 {
			if !side.has(voter) {
				return 0
			}
			return forests[side]
		})
	}
	chances := make([]float64, len(opposing))
	for voter := range voters.members() {
		crossed, err := j.crossedOver(voter, opposing, chances)
		if err != nil {
			return err
		}
		// Each side can be written by the wins or by the losses, since both weightings have the same total.
		stays := unchanged[voter]
		j.found[voter].positive = smaller(
			difference{stays[sideWins] + stays[eitherWins], crossed[oppositionWins] + crossed[eitherWins]},
			difference{crossed[sideWins] + crossed[neitherWins], stays[oppositionWins] + stays[neitherWins]})
		j.found[voter].negative = smaller(
			difference{crossed[sideWins] + crossed[eitherWins], stays[oppositionWins] + stays[eitherWins]},
			difference{stays[sideWins] + stays[neitherWins], crossed[oppositionWins] + crossed[neitherWins]})
	}
	return nil
}

// crossedOver weighs the elections in which the voter's own choice would have led to the opposition.
func (j *subsetsJob) crossedOver(voter int, opposing, chances []float64) (outcomes, error) {
	choices := j.workers[0].forestSolver.choices
	for s, chance := range opposing {
		chances[s] = chance * (j.g.Yes[voter] + choices.into(voter, set(s)))
	}
	sums, err := j.sumSplits(j.share.splits/3, chances, only(voter))
	if err != nil {
		return outcomes{}, err
	}
	err = j.eachSet(j.share.forests/2, func(f *forestSolver, _ int, side set) {
		chances[side] = 0
		if j.counts(voter, side) {
			chances[side] = f.rootedAt(voter, side, 1)
		}
	})
	return weighOutcomes(sums, func(side set) float64 { return chances[side] }), err
}

// smaller picks, of two ways to write one difference, the one that cancels less.
func smaller(a, b difference) difference {
	if b.minus < a.minus {
		return b
	}
	return a
}
