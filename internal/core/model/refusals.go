package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Apart describes a game in which some pairs of voters will not act together. A set wins if Rule passes
// with those of its members who are outside one of the Exclusions.
type Apart struct {
	// Rule is the written rule, which knows nothing of the pairs.
	Rule *rule.Bound
	// Pairs is sorted and has no repeats, and each has the lower number first.
	Pairs [][2]int
	// Exclusions are all the minimal sets of voters that hold one of every pair.
	Exclusions [][]int
	// Sums is nil where the rule or the number of voters in pairs does not allow it.
	Sums *PairedSums
}

// mostExclusions is enough for any pairs among 26 voters, who have at most 2 * 3^8 (Moon and Moser, 1965).
const mostExclusions = 1 << 14

// keepApart replaces the game's Rule by a function that heeds the pairs.
func (g *Game) keepApart(pairs [][2]int) error {
	a := &Apart{Rule: g.Rule, Pairs: SortedPairs(pairs)}
	if !a.findExclusions() {
		return problem.New("the pairs leave more than %d ways to choose who stays out", mostExclusions).Hint("give fewer pairs").For("apart")
	}
	if !a.accepts(slices.Repeat([]game.Vote{game.Yes}, g.Size)) {
		return problem.New("no set of voters can win, since each that meets the rule holds a pair of %s", problem.Option("apart")).
			Hint("leave out a pair, or lower the quota").For("apart")
	}
	g.Apart, g.Rule, g.Accept = a, nil, a.accepts
	// The table spares trying each exclusion, and takes at most 256 MiB and a fraction of a second.
	const mostTabled = 26
	a.Sums = newPairedSums(a)
	if a.Sums != nil && len(a.Sums.Paired) <= mostTabled {
		g.Accept = a.Sums.accepts
	}
	return nil
}

// SortedPairs returns pairs in the form of Apart.Pairs.
func SortedPairs(pairs [][2]int) (sorted [][2]int) {
	for _, pair := range pairs {
		sorted = append(sorted, [2]int{min(pair[0], pair[1]), max(pair[0], pair[1])})
	}
	slices.SortFunc(sorted, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(sorted)
}

// rivalsIn lists, for each voter who is in a pair, those with whom they will not act.
func rivalsIn(pairs [][2]int) map[int][]int {
	rivals := map[int][]int{}
	for _, pair := range pairs {
		rivals[pair[0]], rivals[pair[1]] = append(rivals[pair[0]], pair[1]), append(rivals[pair[1]], pair[0])
	}
	return rivals
}

// findExclusions lists the complements of the maximal sets without a pair, by the search of Bron and
// Kerbosch (1973) with a pivot. It reports whether they are few enough.
func (a *Apart) findExclusions() bool {
	rivals := rivalsIn(a.Pairs)
	paired := slices.Sorted(maps.Keys(rivals))
	part := func(voter int, others []int) (willing, rest []int) {
		for _, other := range others {
			if _, refuses := slices.BinarySearch(rivals[voter], other); refuses || other == voter {
				rest = append(rest, other)
			} else {
				willing = append(willing, other)
			}
		}
		return willing, rest
	}
	// The rivals of those who have joined are out. Of the others, those tried have led to their sets already.
	var extend func(out, open, tried []int)
	extend = func(out, open, tried []int) {
		if len(open)+len(tried) == 0 {
			a.Exclusions = append(a.Exclusions, slices.Sorted(slices.Values(out)))
			return
		}
		// A maximal set holds the pivot or one of the pivot's rivals.
		var branches []int
		for at, pivot := range slices.Concat(tried, open) {
			if _, own := part(pivot, open); at == 0 || len(own) < len(branches) {
				branches = own
			}
		}
		for _, voter := range branches {
			if len(a.Exclusions) > mostExclusions {
				return
			}
			stillOpen, _ := part(voter, open)
			stillTried, _ := part(voter, tried)
			extend(append(without(rivals[voter], out), out...), stillOpen, stillTried)
			open, tried = without(open, []int{voter}), append(slices.Clip(tried), voter)
		}
	}
	extend(nil, paired, nil)
	return len(a.Exclusions) <= mostExclusions
}

func without(voters, others []int) []int {
	return slices.DeleteFunc(slices.Clone(voters), func(voter int) bool { return slices.Contains(others, voter) })
}

func (a *Apart) accepts(votes []game.Vote) bool {
	columns := a.Rule.Columns
	sums := make([]int64, 3*len(columns))
	willing, yes, no := sums[:len(columns)], sums[len(columns):2*len(columns)], sums[2*len(columns):]
	for c, column := range columns {
		willing[c] = unitsAtYes(column, votes)
	}
	passesWithout := func(excluded []int) bool {
		for c, column := range columns {
			yes[c] = willing[c]
			for _, voter := range excluded {
				if votes[voter] == game.Yes {
					yes[c] -= column.Units[voter]
				}
			}
			no[c] = column.UnitTotal - yes[c]
		}
		if accepted, sure := a.Rule.Decide(yes, no); sure {
			return accepted
		}
		return a.Rule.AcceptsAgainstRest(func(voter int) bool { return votes[voter] == game.Yes && !slices.Contains(excluded, voter) })
	}
	return passesWithout(nil) && slices.ContainsFunc(a.Exclusions, passesWithout)
}

func unitsAtYes(column *rule.Column, votes []game.Vote) (sum int64) {
	for voter, vote := range votes {
		if vote == game.Yes {
			sum += column.Units[voter]
		}
	}
	return sum
}

// ApartWords follows the words of a game's rule, with a clause after a semicolon for each voter who refuses others.
func ApartWords(source *game.Game) string {
	var clauses []string
	for pairs := SortedPairs(source.Apart); len(pairs) > 0; {
		// To begin with the voter in the most pairs keeps the sentence short.
		rivals := rivalsIn(pairs)
		shunned := slices.MaxFunc(slices.Sorted(maps.Keys(rivals)), func(a, b int) int { return len(rivals[a]) - len(rivals[b]) })
		var names []string
		for _, rival := range rivals[shunned] {
			names = append(names, source.ID(rival))
		}
		clauses = append(clauses, fmt.Sprintf("; %q will not act with %s", problem.Clip(source.ID(shunned)), problem.List(names, "or")))
		pairs = slices.DeleteFunc(pairs, func(pair [2]int) bool { return pair[0] == shunned || pair[1] == shunned })
	}
	return strings.Join(clauses, "")
}
