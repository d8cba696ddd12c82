package exact

// addByEvaluating serves the rules that the kernel cannot decide. Evaluating them is the slow part.
func (s *splitSum) addByEvaluating(decider *decider, high, others set, oppositions []set) error {
	sums, frontier := s.sums[high:][:s.block], frontier{decider: decider}
	for _, opposition := range oppositions {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		for lowSilent, silent := range s.silent[others^opposition:][:s.block] {
			if silent == 0 {
				continue
			}
			voting := (s.block - 1) ^ set(lowSilent)
			frontier.mark(sideWins, high, opposition, voting)
			frontier.mark(oppositionWins, opposition, high, voting)
			for low := range voting.subsets() {
				outcome := frontier.wins[sideWins][low] | frontier.wins[oppositionWins][voting^low]
				sums[low][outcome&eitherWins] += float64(silent * s.opposing[opposition|(voting^low)])
			}
		}
	}
	return nil
}

// frontier decides every split of a few voters. Since the rule is monotone, it asks only about those
// near the border between winning and losing.
type frontier struct {
	*decider
	// wins holds, for each of two outcomes and each set of those voters who say yes, the outcome or 0.
	wins    [eitherWins][1 << mostLowVoters]uint8
	outcome uint8
	low     set
}

func (f *frontier) mark(outcome uint8, yes, no, open set) {
	f.outcome, f.low = outcome, open
	best := f.accepts(yes|open, no)
	f.split(yes, no, open, best && f.accepts(yes, no|open), best)
}

// split is given the verdicts if all the open voters say no, and if all say yes.
func (f *frontier) split(yes, no, open set, worst, best bool) {
	if worst || !best || open == 0 {
		var mark uint8
		if best {
			mark = f.outcome
		}
		wins, placed := &f.wins[f.outcome], yes&f.low
		for part := range open.subsets() {
			wins[placed|part] = mark
		}
		return
	}
	next := open & -open
	open ^= next
	f.split(yes|next, no, open, open == 0 || f.accepts(yes|next, no|open), true)
	f.split(yes, no|next, open, false, open != 0 && f.accepts(yes|open, no|next))
}
