package vector

//go:generate go run -C gen ./splits -out ../splits_amd64.s -pkg vector

// SplitLanes is the number of independent problems that AddSplits works on at once.
const SplitLanes = 4

// SplitTests is the most tests whose truth table fits a word.
const SplitTests = 6

// SplitRow holds one number for each lane.
type SplitRow = [SplitLanes]float64

// Splits describes the ways to split a set of voters into an opposing and a silent part.
type Splits struct {
	// Opposing and Silent have 1+Tests rows for each set: its chance, and then for each test the
	// set's key in Opposing, and in Silent the limit that a key must reach.
	Opposing, Silent []SplitRow
	Tests            int
	// Truth has the bit set for each combination of passed tests that wins.
	Truth uint64
}

// AddSplits adds the chance of every split of the set rest to one of the sums. Bit 0 of its index
// says that the side with the keys own wins, and bit 1 that the opposing side does.
func AddSplits(sums *[4]SplitRow, s *Splits, own []float64, rest int) {
	last := (rest+1)*(1+s.Tests) - 1
	_, _, _ = s.Opposing[last], s.Silent[last], own[s.Tests-1]
	addSplits(sums, s, own, rest)
}

func addSplitsPortable(sums *[4]SplitRow, s *Splits, own []float64, rest int) {
	var found [4]SplitRow
	rows := 1 + s.Tests
	for part := rest; ; part = (part - 1) & rest {
		opposing, silent := s.Opposing[part*rows:][:rows], s.Silent[(rest^part)*rows:][:rows]
		for lane := range SplitLanes {
			var ours, theirs uint
			for test := s.Tests; test > 0; test-- {
				ours = ours<<1 | reaches(own[test-1], silent[test][lane])
				theirs = theirs<<1 | reaches(opposing[test][lane], silent[test][lane])
			}
			outcome := s.Truth>>(ours&63)&1 | s.Truth>>(theirs&63)&1<<1
			found[outcome][lane] += float64(opposing[0][lane] * silent[0][lane])
		}
		if part == 0 {
			break
		}
	}
	for outcome := range found {
		for lane, chance := range found[outcome] {
			sums[outcome][lane] += chance
		}
	}
}

func reaches(key, limit float64) uint {
	if key >= limit {
		return 1
	}
	return 0
}
