package paper

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/page"
)

var (
	//go:embed index.html
	indexText     string
	indexTemplate = template.Must(template.New("index").Funcs(template.FuncMap{"figure": page.Figure}).Parse(indexText))
)

// frontPage is what the template draws on.
type frontPage struct {
	Exhibits           []Exhibit
	Named              map[string]Exhibit
	Compared, Agreeing string
	Seed               uint64
	Networks           int
	Samples            string

	Outcome      *game.Outcome
	Election     grid
	Values       map[string]grid
	Families     grid
	Scatters     []Exhibit
	Spreads      string
	Theorem      sides
	MeanInDegree float64

	Finding, ClosestCall, Quotas, Sizes string
	Exceptions                          []string
	EveryQuota, Chances                 int
}

// grid is a table of text whose first column heads the rows.
type grid struct {
	Header []string
	Rows   [][]string
}

func (r *Reproduction) writeIndex(w io.Writer) error {
	data := frontPage{
		Exhibits: r.exhibits, Named: map[string]Exhibit{}, Seed: r.seed, Networks: r.effort.networks, Samples: english.Count(r.effort.samples),
		Outcome: r.example.outcome, Election: r.example.grid(), Values: map[string]grid{}, Families: r.familyGrid(), Theorem: r.theorem,
	}
	var compared, agreeing int
	for _, e := range r.exhibits {
		data.Named[e.Name] = e
		compared, agreeing = compared+e.Compared, agreeing+e.Agreeing
	}
	data.Compared, data.Agreeing = english.Count(compared), english.Count(agreeing)
	for _, c := range r.exact {
		data.Values[c.name] = c.grid()
		if c.name == table2.name {
			data.Spreads = c.spreads()
		}
	}
	for _, s := range r.scatters {
		data.Scatters = append(data.Scatters, data.Named[s.name()])
		if s.family.name == "preferential" {
			degrees, _ := coordinates(s.theirs)
			data.MeanInDegree = stat.Mean(degrees, nil)
		}
	}
	r.describeConjecture(&data)
	var body strings.Builder
	if err := indexTemplate.Execute(&body, data); err != nil {
		return err
	}
	return page.Document{
		Title:    "The paper, redone",
		Subtitle: "Colley, Delemazure and Gilbert, “Measuring a Priori Voting Power: Taking Delegations Seriously”, IJCAI 2023",
		Body:     template.HTML(body.String()),
	}.Write(w)
}

func (r *Reproduction) describeConjecture(data *frontPage) {
	c := r.conjecture
	data.Finding, data.ClosestCall = c.finding(), c.describe(c.closestCall())
	data.EveryQuota, data.Chances, data.Quotas = r.effort.everyQuota, len(c.chances.Values), strings.Join(chosenQuotas, ", ")
	data.Sizes = fmt.Sprintf("%d sizes from %d to %s", len(r.effort.sizes), slices.Min(r.effort.sizes), english.Count(slices.Max(r.effort.sizes)))
	for _, t := range c.exceptions() {
		data.Exceptions = append(data.Exceptions, c.describe(t)+" ("+t.verdict()+")")
	}
}

func (e example) grid() grid {
	g := grid{Header: []string{"Voter", "Weight", "Choice", "Final vote", "Critical"}}
	choices, published := strings.Fields(exampleChoices), strings.Fields(exampleVotes)
	for i, voter := range e.outcome.Voters {
		critical := "no"
		if voter.Critical {
			critical = "yes"
		}
		g.Rows = append(g.Rows, []string{e.Game.ID(i), e.Game.Weights[i].String(), choices[i], voter.Vote.String() + " (" + published[i] + ")", critical})
	}
	return g
}

// grid has a row for each series, at the first, the middle and the last x that all of them have.
func (c comparison) grid() grid {
	shortest := slices.MinFunc(c.series, func(a, b series) int { return len(a.pairs) - len(b.pairs) }).pairs
	places := []int{0, len(shortest) / 2, len(shortest) - 1}
	g := grid{Header: []string{c.x.Label}}
	for _, at := range places {
		g.Header = append(g.Header, fmt.Sprint(shortest[at].x))
	}
	for _, s := range c.series {
		row := []string{s.label}
		for _, at := range places {
			row = append(row, beside("%.4f", s.pairs[at].ours.Value, "%.3f", s.pairs[at].published))
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func beside(ourFormat string, ours float64, theirFormat string, theirs float64) string {
	return fmt.Sprintf(ourFormat+" ("+theirFormat+")", ours, theirs)
}

// spreads lists the first series minus the last, at each x.
func (c comparison) spreads() string {
	var spreads []string
	for i, p := range c.series[0].pairs {
		spreads = append(spreads, fmt.Sprintf("%.3f", p.ours.Value-c.series[len(c.series)-1].pairs[i].ours.Value))
	}
	return strings.Join(spreads, ", ")
}

func (r *Reproduction) familyGrid() grid {
	g := grid{Header: []string{"Family", "Strongest voter", "Weakest voter", "Largest in-degree", "Slope", "Correlation"}}
	for i, s := range r.scatters {
		powers, degree := r.ranked[0].series[i].pairs, r.ranked[1].series[i].pairs[0]
		both := func(format string, p pair) string { return beside(format, p.ours.Value, format, p.published) }
		g.Rows = append(g.Rows, []string{
			s.family.label, both("%.3f", powers[0]), both("%.3f", powers[len(powers)-1]), both("%.1f", degree), both("%.4f", s.slope),
			beside("%.3f", correlation(s.ours), "%.3f", correlation(s.theirs)),
		})
	}
	return g
}
