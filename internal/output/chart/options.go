package chart

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Options choose what a plot shows. A plot that cannot obey one returns an error, and the zero Options never fail.
type Options struct {
	// Index, if it is set, takes the place of power. The result must hold it.
	Index index.Name
	// Top, if it is positive, is how many voters are shown, from the first. Any number beyond theirs means all.
	Top int
}

// mostRows is as many labelled rows as a picture takes, at which it is some screens tall.
const mostRows = 200

// Rows says how many of so many rows a picture shows, which is the usual number unless Top says otherwise.
func (o Options) Rows(usual, all int) (int, error) { return o.count(usual, all, mostRows) }

func (o Options) count(usual, all, most int) (int, error) {
	if o.Top <= 0 {
		return min(usual, all), nil
	}
	if min(o.Top, all) > most {
		return 0, problem.New("this picture has room for %d, but not for %s", most, english.Count(min(o.Top, all))).
			Hint("give %s or less, or write a table", problem.Set("top", english.Count(most))).For("top")
	}
	return min(o.Top, all), nil
}

func (o Options) refuseTop(kind Kind) error {
	if o.Top <= 0 {
		return nil
	}
	return problem.New("here the %s plot cannot be cut to the top voters", kind).
		Hint("leave out %s, or choose another plot", problem.Option("top")).For("top")
}

func (o Options) refuseIndex(kind Kind) error {
	if o.Index == "" {
		return nil
	}
	return problem.New("the %s plot cannot show the %s index", kind, o.Index).
		Hint("leave out %s, or choose another plot", problem.Option("index")).For("index")
}

// column finds the index in a result. It is -1 where the power that is shown anyway is meant.
func (o Options) column(p report.Power) (int, error) {
	if o.Index == "" || o.Index == index.Exercised && p.Words.Observed {
		return -1, nil
	}
	at := slices.IndexFunc(p.Result.Indices, func(column result.IndexColumn) bool { return column.Index == o.Index })
	if at < 0 {
		return at, problem.New("the result does not hold the %s index, so no picture can show it", o.Index).For("index")
	}
	return at, nil
}

// withIndex returns a measurement that has one of its indices in the place of power.
func withIndex(p report.Power, at int) report.Power {
	column, r := p.Result.Indices[at], *p.Result
	r.PowerMethod, r.Voters = column.Method, make([]result.Voter, len(column.Values))
	shares := make([]float64, len(column.Values))
	for voter, share := range sharesOf(column.Values) {
		// With Votes at 1, observed delegations leave the value as it is.
		r.Voters[voter] = result.Voter{Power: column.Values[voter], Share: share.Value, ShareLow: share.Low, ShareHigh: share.High, Votes: 1}
		shares[voter] = share.Value
	}
	c := &r.Concentration
	c.PowerGini, c.PowerTop1, c.PowerTop10 = result.Unevenness(shares)
	return report.Power{Game: p.Game, Words: p.Words, Result: &r, Command: p.Command}
}

// quantity names what a plot shows of each voter.
type quantity struct {
	// noun stands alone, as in "power against weight", and label is for an axis.
	noun, label string
	isIndex     bool
}

func (o Options) quantity(words result.Words) quantity {
	switch {
	case o.Index != "" && !(o.Index == index.Exercised && words.Observed):
		return quantity{o.Index.Title() + " index", o.Index.Title() + " index", true}
	case words.Observed:
		return quantity{"exercised power", "Exercised power", false}
	}
	return quantity{"power", "Power: the chance to be critical", false}
}

// the is the noun with the article that an index needs.
func (q quantity) the() string {
	if q.isIndex {
		return "the " + q.noun
	}
	return q.noun
}
