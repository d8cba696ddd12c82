package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/index"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Peers are voters who have the same power in every run of a sweep, and exercise the same where that is shown.
type Peers struct {
	// Voter is the first of them in input order.
	Voter, Count int
}

// Peers groups the voters, with the greatest share of the power shown over the whole sweep first.
func (s Sweep) Peers() []Peers {
	standings, voters := s.Standings(), len(s.Runs[0].Result.Voters)
	order, shares := make([]int, voters), make([]struct{ shown, power float64 }, voters)
	key := func(share float64) float64 { return math.Round(math.Log10(share) / sameLog) }
	for voter := range order {
		var shown, power float64
		for _, standing := range standings {
			shown, power = shown+standing.Of(voter).Share, power+standing.voters[voter].Share
		}
		order[voter], shares[voter].shown, shares[voter].power = voter, key(shown), key(power)
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(shares[b].shown, shares[a].shown), cmp.Compare(shares[b].power, shares[a].power), a-b)
	})
	var groups []Peers
	for _, voter := range order {
		if last := len(groups) - 1; last >= 0 && alike(standings, groups[last].Voter, voter) {
			groups[last].Count++
		} else {
			groups = append(groups, Peers{voter, 1})
		}
	}
	return groups
}

func alike(standings []*Standing, a, b int) bool {
	differ := func(a, b result.Voter) bool {
		// An estimate of 0 is not the same as no power.
		return math.Abs(log10Power(a.Power)-log10Power(b.Power)) > sameLog || a.Power.IsZero() != b.Power.IsZero()
	}
	return !slices.ContainsFunc(standings, func(s *Standing) bool {
		return differ(s.voters[a], s.voters[b]) || s.Observed && differ(s.Of(a), s.Of(b))
	})
}

// Name is the first voter's id, cut short, and the number of the others.
func (s Sweep) Name(peers Peers) string {
	const longest = 20 // so that groupsPerTable names fit on a line
	return shortened(s.Runs[0].Game.ID(peers.Voter), longest) + peers.Suffix()
}

// Suffix follows the name of the first of the peers, and counts the others.
func (p Peers) Suffix() string {
	if p.Count < 2 {
		return ""
	}
	return " (+" + english.Count(p.Count-1) + ")"
}

// Medians returns, for each run, the power shown of the voter in the middle of those who are compared.
func (s Sweep) Medians() []model.Estimate {
	medians := make([]model.Estimate, len(s.Runs))
	for i, standing := range s.Standings() {
		medians[i] = standing.Of(standing.Ranking()[standing.Compared/2]).Power
		if means := s.Runs[i].Means; means != nil {
			medians[i] = means.Median
		}
	}
	return medians
}

// LayOut shows a row for each value: first about the whole game, then with a column for each of
// the top strongest groups of voters. With top 0, all are shown if they are few.
func (s Sweep) LayOut(sheet Layout, top int) {
	groups := s.Peers()
	shown := min(top, len(groups))
	if top == 0 {
		shown = len(groups)
		// Four tables are about a screenful; past that, one gives the idea.
		if shown > 4*groupsPerTable {
			shown = groupsPerTable
		}
	}
	standings := s.Standings()
	if standings[0].IsCarried() {
		sheet.Paragraph("The median and the Gini coefficient are among the voters with a share of the carried weight or of the exercised power:")
	}
	sheet.Table(len(s.Runs), s.summaryColumns()...)
	if s.Words.Observed {
		s.voterTable(sheet, "Exercised power", groups[:shown], func(run, voter int) model.Estimate { return standings[run].Of(voter).Power })
	}
	s.voterTable(sheet, "Power", groups[:shown], func(run, voter int) model.Estimate { return s.Runs[run].Result.Voters[voter].Power })
	for at, column := range s.Runs[0].Result.Indices {
		if !s.Words.Observed || column.Index != index.Exercised {
			s.voterTable(sheet, "Index "+string(column.Index), groups[:shown], func(run, voter int) model.Estimate {
				return s.Runs[run].Result.Indices[at].Values[voter]
			})
		}
	}
	covered := 0
	for _, peers := range groups[:shown] {
		covered += peers.Count
	}
	sheet.Rest(covered, len(s.Runs[0].Result.Voters), "voter")
}

func (s Sweep) valueColumns() (columns []Column) {
	for at, v := range s.Plan.Variations {
		columns = append(columns, Column{string(v.Parameter), Point, func(row int) string { return s.Runs[row].Values[at].String() }})
	}
	return columns
}

// keyColumn has the values of a run in one cell, for the tables that repeat it.
func (s Sweep) keyColumn() Column {
	columns := s.valueColumns()
	if len(columns) == 1 {
		return columns[0]
	}
	first, second := columns[0], columns[1]
	return Column{first.Title + ", " + second.Title, Left, func(row int) string { return first.Cell(row) + ", " + second.Cell(row) }}
}

func (s Sweep) summaryColumns() []Column {
	medians, standings := s.Medians(), s.Standings()
	power := standings[0].PowerNoun()
	spread := func(title string, of func(result.Means) model.Estimate, words func(float64) string) []Column {
		return FigureColumns(title, func(row int) Figure {
			figures := s.Figures(row)
			if figures.Top1.IsZero() || s.Plan.Networks == 0 && !standings[row].IsMeasured {
				return Figure{}
			}
			if s.Plan.Networks > 0 {
				return Known(of(figures))
			}
			return Figure{Value: words(of(figures).Nearest().Value)}
		})
	}
	columns := slices.Concat(
		s.valueColumns(),
		FigureColumns("passes", func(row int) Figure { return KnownAccept(s.Runs[row].Result) }),
		FigureColumns("median "+power, func(row int) Figure { return Known(medians[row]) }),
		spread("Gini of "+power, func(m result.Means) model.Estimate { return m.Gini }, func(gini float64) string { return Gini(gini, 3) }),
		spread("top 1", func(m result.Means) model.Estimate { return m.Top1 }, Percent))
	if len(s.Runs[0].Result.Voters) > 10 {
		columns = append(columns, spread("top 10", func(m result.Means) model.Estimate { return m.Top10 }, Percent)...)
	}
	return columns
}

func (s Sweep) voterTable(sheet Layout, title string, groups []Peers, value func(run, voter int) model.Estimate) {
	if slices.ContainsFunc(groups, func(peers Peers) bool { return peers.Count > 1 }) {
		sheet.Paragraph("%s by voter; (+N) stands for N more voters with the same power throughout:", title)
	} else {
		sheet.Paragraph("%s by voter:", title)
	}
	columns := make([][]Column, len(groups))
	for i, peers := range groups {
		columns[i] = FigureColumns(s.Name(peers), func(run int) Figure { return Known(value(run, peers.Voter)) })
	}
	sheet.WideTable(len(s.Runs), s.keyColumn(), columns)
}
