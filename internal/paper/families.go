package paper

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/network"
)

// The paper's experiment on each family of networks.
const (
	familyVoters      = 100
	publishedNetworks = 5
	publishedSamples  = 5000
)

type family struct {
	name, label, spec string
}

const layers = 10

var families = []family{
	{"gnp", "G(n,p)", "gnp:p=0.1"},
	{"spatial-uniform", "spatial, uniform", "spatial:k=10,points=uniform"},
	{"spatial-gaussian", "spatial, Gaussian", "spatial:k=10,points=gaussian"},
	// The published in-degrees have a mean of 7.68, which is that of m=4.
	{"preferential", "preferential attachment", "preferential:m=4"},
	{"smallworld", "small world", "smallworld:k=10,p=0.2"},
	{"layers", "10 layers", "layers:10"},
}

func (f family) layered() bool { return f.name == "layers" }

// drawn is one network of a family, measured. Its slices have an entry for each voter.
type drawn struct {
	inDegree []float64
	voters   []result.Voter
}

func (d drawn) powers() []float64 {
	powers := make([]float64, len(d.voters))
	for i, voter := range d.voters {
		powers[i] = voter.Power.Flushed().Value
	}
	return powers
}

func (d drawn) inDegrees() []float64 { return slices.Clone(d.inDegree) }

func (f family) game(seed uint64) (*game.Game, error) {
	text := f.spec
	if !f.layered() {
		text += fmt.Sprintf(",seed=%d", seed)
	}
	spec, err := generate.Parse(text)
	if err != nil {
		return nil, err
	}
	arcs, err := spec.Build(familyVoters, nil)
	return &game.Game{Weights: slices.Repeat(game.Whole(1), familyVoters), Network: (*network.Network)(arcs)}, err
}

func (f family) draw(ctx context.Context, e effort, options measure.Options) ([]drawn, error) {
	networks := make([]drawn, e.networks)
	first := options.Seed * uint64(e.networks)
	options.Method, options.Estimator, options.Samples = measure.Sample, measure.Count, e.samples
	for i := range networks {
		options.Seed = first + uint64(i)
		g, err := f.game(options.Seed)
		if err != nil {
			return nil, err
		}
		result, err := measure.Run(ctx, g, options)
		if err != nil {
			return nil, err
		}
		networks[i].voters = result.Voters
		for _, degree := range model.GraphOf(g).InDegrees() {
			networks[i].inDegree = append(networks[i].inDegree, float64(degree))
		}
	}
	return networks, nil
}

// ranked is a figure of one quantity, sorted within each network and averaged over the networks.
type ranked struct {
	name, title string
	axis        chart.Axis
	values      func(drawn) []float64
	// noise is the standard error of one published value that does not come from the choice of networks.
	noise func(value float64) float64
}

var (
	powerByRank = ranked{"power-by-rank", "Power in six families of networks", powerAxis, drawn.powers,
		// Sorting turns noise into a bias, which the mean over networks does not shrink.
		func(power float64) float64 { return countingError(power, publishedSamples) }}
	inDegreeByRank = ranked{"in-degree-by-rank", "In-degree in six families of networks", chart.Axis{Label: "In-degree", Include: []float64{0}}, drawn.inDegrees,
		// A mean of five whole numbers moves in fifths, even at a rank where all of our networks agree.
		func(float64) float64 { return 0.5 / publishedNetworks }}
)

// redo takes the networks of each family.
func (r ranked) redo(networks [][]drawn) (comparison, error) {
	c := comparison{
		name: r.name, title: r.title, xName: "rank", x: chart.Axis{Label: "Rank among 100 voters", Scale: chart.Whole}, y: r.axis,
		note: fmt.Sprintf("Lines are our means over %d networks, with 95%% bands. Marks are the published means over %d, at every third rank.",
			len(networks[0]), publishedNetworks),
	}
	for i, f := range families {
		points, err := published(r.name, f.name)
		if err != nil {
			return c, err
		}
		s := series{name: f.name, label: f.label}
		for rank, values := range r.byRank(networks[i]) {
			s.pairs = append(s.pairs, r.pairUp(values, points[rank]))
		}
		c.series = append(c.series, s)
	}
	return c, nil
}

// byRank returns, for each rank from the top, its value in each network.
func (r ranked) byRank(networks []drawn) [][]float64 {
	ranks := make([][]float64, familyVoters)
	for _, one := range networks {
		values := r.values(one)
		slices.Sort(values)
		slices.Reverse(values)
		for rank, value := range values {
			ranks[rank] = append(ranks[rank], value)
		}
	}
	return ranks
}

func (r ranked) pairUp(values []float64, point chart.Point) pair {
	count := float64(len(values))
	mean, deviation := stat.MeanStdDev(values, nil)
	margin := distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975) * deviation / math.Sqrt(count)
	return pair{
		x: point.X, published: point.Y, ours: model.Narrow{Value: mean, Low: max(0, mean-margin), High: mean + margin},
		allowed: agreement * math.Hypot(deviation*math.Sqrt(1/count+1.0/publishedNetworks), r.noise(mean)),
	}
}
