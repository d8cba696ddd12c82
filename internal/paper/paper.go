// Package paper redoes the tables and figures of Colley, Delemazure and Gilbert, "Measuring a Priori
// Voting Power: Taking Delegations Seriously" (IJCAI 2023), and sets them beside the published ones.
package paper

import (
	"context"
	"math"

	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Exhibit is one table or figure, redone.
type Exhibit struct {
	// Name is that of its files, without their extension.
	Name    string
	Method  measure.Method
	Records report.Records
	Chart   chart.Chart
	// Compared counts the published values, and Agreeing those that are ours within rounding or sampling error.
	Compared, Agreeing int
	LargestDifference  float64
}

func (e *Exhibit) compare(p pair) {
	e.Compared++
	if p.agrees() {
		e.Agreeing++
	}
	e.LargestDifference = max(e.LargestDifference, math.Abs(p.difference()))
}

// Reproduction is the whole paper, redone.
type Reproduction struct {
	seed       uint64
	effort     effort
	example    example
	exact      []comparison // in the order of exactExhibits
	ranked     []comparison
	scatters   []scatter
	conjecture conjecture
	// theorem holds the lightest voter of the game in which Theorem 1's second part fails.
	theorem sides

	exhibits []Exhibit
}

// effort says how far the open-ended parts go.
type effort struct {
	// networks of each family are drawn, and measured with so many samples.
	networks int
	samples  int64
	// The conjecture is checked at every quota up to everyQuota voters, and at chosen ones for the sizes.
	everyQuota int
	sizes      []int
}

var fullEffort = effort{
	networks: 40, samples: 50_000,
	everyQuota: 30, sizes: []int{40, 41, 50, 51, 75, 76, 100, 101, 150, 151, 200, 201, 300, 301, 500, 501, 1000, 1001},
}

// Reproduce redoes the paper. Of the options it takes Seed, Threads and Progress.
func Reproduce(ctx context.Context, options measure.Options) (*Reproduction, error) {
	return reproduce(ctx, fullEffort, options)
}

func reproduce(ctx context.Context, e effort, given measure.Options) (*Reproduction, error) {
	r := &Reproduction{seed: given.Seed, effort: e}
	options := measure.Options{Method: measure.Exact, Seed: given.Seed, Threads: given.Threads}
	steps := []func(context.Context, measure.Options) error{r.redoExample, r.redoExact, r.redoFamilies, r.checkConjecture}
	for i, step := range steps {
		if given.Progress != nil {
			given.Progress(float64(i) / float64(len(steps)))
		}
		if err := step(ctx, options); err != nil {
			return nil, err
		}
	}
	r.exhibits = r.listExhibits()
	return r, nil
}

func (r *Reproduction) redoExact(ctx context.Context, options measure.Options) error {
	for _, exhibit := range exactExhibits {
		c, err := exhibit.redo(ctx, options)
		if err != nil {
			return err
		}
		r.exact = append(r.exact, c)
	}
	return nil
}

func (r *Reproduction) redoFamilies(ctx context.Context, options measure.Options) error {
	var networks [][]drawn
	for _, f := range families {
		drawn, err := f.draw(ctx, r.effort, options)
		if err != nil {
			return err
		}
		s, err := f.scatter(drawn)
		if err != nil {
			return err
		}
		networks, r.scatters = append(networks, drawn), append(r.scatters, s)
	}
	for _, figure := range []ranked{powerByRank, inDegreeByRank} {
		c, err := figure.redo(networks)
		if err != nil {
			return err
		}
		r.ranked = append(r.ranked, c)
	}
	return nil
}

// listExhibits lists the tables and figures, and last the check of the conjecture.
func (r *Reproduction) listExhibits() []Exhibit {
	exhibits := []Exhibit{r.example.exhibit()}
	for _, c := range r.exact {
		exhibits = append(exhibits, c.exhibit(measure.Exact))
	}
	for _, c := range r.ranked {
		exhibits = append(exhibits, c.exhibit(measure.Sample))
	}
	for _, s := range r.scatters {
		exhibits = append(exhibits, s.exhibit())
	}
	return append(exhibits, r.conjecture.exhibit())
}
