package exact

// addSides finds how often each voter is critical while voting yes, and while voting no. Both compare
// the election as it is with the one in which the voter has crossed over from the opposition.
func (j *subsetsJob) addSides(pass sidePass, sums []outcomes, voters set) (err error) {
	for voter := range voters.members() {
		pass.found[voter].stays = weighOutcomes(sums, func(side set) float64 {
			if !side.has(voter) {
				return 0
			}
			return pass.forests[side]
		})
	}
	chances := make([]float64, len(pass.opposing))
	for voter := range voters.members() {
		pass.found[voter].crossed, err = j.crossedOver(pass, voter, chances)
		if err != nil {
			return err
		}
	}
	return nil
}

// crossedOver weighs the elections in which the voter's own choice would have led to the opposition.
func (j *subsetsJob) crossedOver(pass sidePass, voter int, chances []float64) (outcomes, error) {
	choices := j.workers[0].forestSolver.choices
	for s, chance := range pass.opposing {
		chances[s] = chance * (pass.other[voter] + choices.into(voter, set(s)))
	}
	sums, err := j.sumSplits(j.share.splits/3, chances, only(voter))
	if err != nil {
		return outcomes{}, err
	}
	err = j.eachSet(j.share.forests/2, func(f *forestSolver, _ int, side set) {
		chances[side] = 0
		if j.counts(voter, side) {
			chances[side] = f.rootedAt(voter, side, pass.own)
		}
	})
	return weighOutcomes(sums, func(side set) float64 { return chances[side] }), err
}
