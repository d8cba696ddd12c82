package exact

// addSides finds how often each voter is critical while voting yes, and while voting no. Both compare
// the election as it is with the one in which the voter has crossed over from the opposition.
func (j *subsetsJob) addSides(united, opposing []float64, sums []outcomes, voters set) error {
	var loyal [mostInSet]outcomes
	for voter := range voters.members() {
		loyal[voter] = weighOutcomes(sums, func(side set) float64 {
			if !side.has(voter) {
				return 0
			}
			return united[side]
		})
	}
	chances := make([]float64, len(opposing))
	for voter := range voters.members() {
		crossed, err := j.crossedOver(voter, opposing, chances)
		if err != nil {
			return err
		}
		stays := loyal[voter]
		j.found[voter].positive = smaller(
			balance{stays[sideWins] + stays[eitherWins], crossed[oppositionWins] + crossed[eitherWins]},
			balance{crossed[sideWins] + crossed[neitherWins], stays[oppositionWins] + stays[neitherWins]})
		j.found[voter].negative = smaller(
			balance{crossed[sideWins] + crossed[eitherWins], stays[oppositionWins] + stays[eitherWins]},
			balance{stays[sideWins] + stays[neitherWins], crossed[oppositionWins] + crossed[neitherWins]})
	}
	return nil
}

// crossedOver weighs the elections in which the voter's own choice would have led to the opposition.
func (j *subsetsJob) crossedOver(voter int, opposing, chances []float64) (outcomes, error) {
	choices := j.workers[0].forester.choices
	for s, chance := range opposing {
		chances[s] = chance * (j.g.Vote[voter] + choices.into(voter, set(s)))
	}
	sums, err := j.sumSplits(j.share.splits/3, chances, only(voter))
	if err != nil {
		return outcomes{}, err
	}
	err = j.eachSet(j.share.forests/2, func(f *forester, _ int, side set) {
		if chances[side] = 0; j.counts(voter, side) {
			chances[side] = f.behind(voter, side, 1)
		}
	})
	return weighOutcomes(sums, func(side set) float64 { return chances[side] }), err
}

// smaller picks, of two ways to write one difference, the one that cancels less.
func smaller(a, b balance) balance {
	if b.minus < a.minus {
		return b
	}
	return a
}
