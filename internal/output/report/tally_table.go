package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
)

// LayOut shows the outcome for a person, with those who carry most first. See Shown for top.
func (t Tally) LayOut(s Layout, top int) {
	voters := t.Outcome.Voters
	order := t.Ranking()
	shown := Shown(top, len(order))
	s.Table(shown,
		Column{"voter", Left, func(row int) string { return t.Game.ID(order[row]) }},
		Column{"weight", Point, func(row int) string { return ShortWeight(t.Game.Weights[order[row]]) }},
		Column{"carries", Point, func(row int) string { return ShortWeight(voters[order[row]].Carries) }},
		Column{"vote", Left, func(row int) string { return t.vote(order[row]) }},
		Column{"critical", Left, func(row int) string {
			if voters[order[row]].Critical {
				return "critical"
			}
			return ""
		}},
		Column{"chain", Left, func(row int) string { return t.chain(order[row]) }},
	)
	s.Rest(shown, len(order), "voter")
	t.layOutCycles(s, top)
}

// Ranking lists the voters by the weight that they carry, the most first.
func (t Tally) Ranking() []int {
	voters := t.Outcome.Voters
	return heaviestFirst(len(voters), func(voter int) game.Weight { return voters[voter].Carries })
}

// heaviestFirst ranks count things, and keeps ties in order. Exact comparisons are slow, and
// serve only where floats cannot tell.
func heaviestFirst(count int, weight func(int) game.Weight) []int {
	order, rough := make([]int, count), make([]float64, count)
	for i := range order {
		order[i], rough[i] = i, weight(i).Float64()
	}
	slices.SortFunc(order, func(a, b int) int {
		if rough[a] != rough[b] {
			return cmp.Compare(rough[b], rough[a])
		}
		return cmp.Or(weight(b).Cmp(weight(a)), a-b)
	})
	return order
}

// chain shows whom a voter follows. The middle of a long chain is left to the rows of those on it.
func (t Tally) chain(voter int) string {
	const longest = 4 // steps, which keeps a row on one line
	v := t.Outcome.Voters[voter]
	if v.Steps == 0 && t.Ballots[voter] == game.Absent() {
		return "no ballot"
	}
	text := ""
	for step := 0; step < v.Steps; step++ {
		if step == longest-2 && v.Steps > longest {
			text += fmt.Sprintf("→ (%s more) → %s ", english.Count(v.Steps-step-1), t.Game.ID(v.End))
			break
		}
		voter, _ = t.next(voter)
		text += "→ " + t.Game.ID(voter) + " "
	}
	switch next, delegates := t.Ballots[v.End].Delegate(); {
	case delegates:
		return text + "→ " + t.Game.ID(next) + " (cycle)"
	case v.Steps == 0:
		return "direct"
	}
	return strings.TrimSuffix(text, " ")
}

func (t Tally) layOutCycles(s Layout, top int) {
	cycles := t.Outcome.Cycles
	order := heaviestFirst(len(cycles), func(cycle int) game.Weight { return cycles[cycle].Lost })
	facts := make([]Fact, Shown(top, len(cycles)))
	for row := range facts {
		cycle := cycles[order[row]]
		names := t.names(cycle.Voters[:Shown(top, len(cycle.Voters))])
		if len(names) < len(cycle.Voters) {
			names = append(names, "("+english.Count(len(cycle.Voters)-len(names))+" more)")
		}
		ring := strings.Join(append(names, names[0]), " → ")
		facts[row] = Fact{"Cycle " + english.Count(order[row]+1), ring + " loses the weight " + ShortWeight(cycle.Lost)}
	}
	s.Facts(facts...)
	s.Rest(len(facts), len(cycles), "cycle")
}
