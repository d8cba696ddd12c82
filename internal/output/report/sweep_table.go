package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Peers are voters who have the same power in every run of a sweep.
type Peers struct {
	// Voter is the first of them in input order.
	Voter, Count int
}

// Peers groups the voters, with the greatest share of power over the whole sweep first.
func (s Sweep) Peers() []Peers {
	voters := len(s.Runs[0].Result.Voters)
	order, shares := make([]int, voters), make([]float64, voters)
	for voter := range order {
		order[voter] = voter
		for _, run := range s.Runs {
			shares[voter] += run.Result.Voters[voter].Share
		}
		shares[voter] = math.Round(math.Log10(shares[voter]) / sameLog)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(shares[b], shares[a]), a-b) })
	var groups []Peers
	for _, voter := range order {
		if last := len(groups) - 1; last >= 0 && s.alike(groups[last].Voter, voter) {
			groups[last].Count++
		} else {
			groups = append(groups, Peers{voter, 1})
		}
	}
	return groups
}

func (s Sweep) alike(a, b int) bool {
	for _, run := range s.Runs {
		if first, second := log10Power(run.Result.Voters[a].Power), log10Power(run.Result.Voters[b].Power); first != second && math.Abs(first-second) > sameLog {
			return false
		}
	}
	return true
}

// Name is the first voter's id, cut short, and the number of the others.
func (s Sweep) Name(peers Peers) string {
	const longest = 20 // so that peersPerTable names fit on a line
	return widths.Truncate(s.Runs[0].Game.ID(peers.Voter), longest, "…") + peers.Suffix()
}

// Suffix follows the name of the first of the peers, and counts the others.
func (p Peers) Suffix() string {
	if p.Count < 2 {
		return ""
	}
	return " (+" + english.Count(p.Count-1) + ")"
}

// Medians returns, for each run, the power of the voter in the middle of its ranking.
func (s Sweep) Medians() []model.Estimate {
	medians := make([]model.Estimate, len(s.Runs))
	for i, run := range s.Runs {
		order := Ranking(run.Result)
		medians[i] = run.Result.Voters[order[len(order)/2]].Power
	}
	return medians
}

// peersPerTable keeps a table within the width of a terminal.
const peersPerTable = 4

// LayOut shows a row for each value: first about the whole game, then with a column for each of
// the top strongest groups of voters. With top 0, all are shown if they are few.
func (s Sweep) LayOut(sheet Layout, top int) {
	groups := s.Peers()
	shown := min(top, len(groups))
	if top == 0 {
		shown = len(groups)
		// Four tables are about a screenful; past that, one gives the idea.
		if shown > 4*peersPerTable {
			shown = peersPerTable
		}
	}
	sheet.Table(len(s.Runs), s.summaryColumns()...)
	s.voterTables(sheet, "Power", groups[:shown], func(r *result.Result, voter int) Figure { return Known(r.Voters[voter].Power) })
	for at, column := range s.Runs[0].Result.Indices {
		s.voterTables(sheet, "Index "+string(column.Index), groups[:shown], func(r *result.Result, voter int) Figure {
			return KnownIndex(r.Indices[at].Values[voter])
		})
	}
	covered := 0
	for _, peers := range groups[:shown] {
		covered += peers.Count
	}
	sheet.Rest(covered, len(s.Runs[0].Result.Voters), "voter")
}

func (s Sweep) valueColumn() Column {
	return Column{string(s.Variation.Parameter), Point, func(row int) string { return s.Runs[row].Value.String() }}
}

func (s Sweep) summaryColumns() []Column {
	medians := s.Medians()
	spread := func(title string, cell func(result.Concentration) string) Column {
		return Column{title, Point, func(row int) string {
			if c := s.Runs[row].Result.Concentration; c.PowerTop1 > 0 {
				return cell(c)
			}
			return ""
		}}
	}
	return slices.Concat(
		[]Column{s.valueColumn()},
		FigureColumns("passes", func(row int) Figure { return KnownAccept(s.Runs[row].Result) }),
		FigureColumns("median power", func(row int) Figure { return Known(medians[row]) }),
		[]Column{
			spread("Gini of power", func(c result.Concentration) string { return Gini(c.PowerGini, 3) }),
			spread("top 1", func(c result.Concentration) string { return Percent(c.PowerTop1) }),
			spread("top 10", func(c result.Concentration) string {
				if len(s.Runs[0].Result.Voters) <= 10 {
					return ""
				}
				return Percent(c.PowerTop10)
			}),
		})
}

func (s Sweep) voterTables(sheet Layout, title string, groups []Peers, figure func(r *result.Result, voter int) Figure) {
	if slices.ContainsFunc(groups, func(peers Peers) bool { return peers.Count > 1 }) {
		sheet.Paragraph("%s by voter; (+N) stands for N more voters with the same power throughout:", title)
	} else {
		sheet.Paragraph("%s by voter:", title)
	}
	for some := range slices.Chunk(groups, peersPerTable) {
		columns := []Column{s.valueColumn()}
		for _, peers := range some {
			columns = append(columns, FigureColumns(s.Name(peers), func(row int) Figure { return figure(s.Runs[row].Result, peers.Voter) })...)
		}
		sheet.Table(len(s.Runs), columns...)
	}
}
