package generate

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/graph"
)

func build(t testing.TB, format string, args ...any) *graph.Graph {
	t.Helper()
	spec, err := Parse(fmt.Sprintf(format, args...))
	if err != nil {
		t.Fatal(err)
	}
	g, err := spec.Build(0, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func isSymmetric(g *graph.Graph) bool {
	for from, to := range g.Arcs() {
		if !g.HasArc(to, from) {
			return false
		}
	}
	return true
}

// checkBinomial allows 4.5 standard deviations; the seeds are fixed.
func checkBinomial(t *testing.T, what string, count, trials int, chance float64) {
	t.Helper()
	if mean := float64(trials) * chance; math.Abs(float64(count)-mean) > 4.5*math.Sqrt(mean*(1-chance)) {
		t.Errorf("%s: %d of %d, want about %.0f", what, count, trials, mean)
	}
}

func TestGnpDrawsEachPairIndependently(t *testing.T) {
	const voters, seeds, chance = 5, 4000, 0.3
	for _, directed := range []bool{false, true} {
		var counts [voters][voters]int
		mutual, adjacent := 0, 0
		for seed := range seeds {
			g := build(t, "gnp:n=%d,p=%v,seed=%d,directed=%v", voters, chance, seed, directed)
			for from, to := range g.Arcs() {
				counts[from][to]++
			}
			if !directed && !isSymmetric(g) {
				t.Fatalf("seed %d gives a one-way arc", seed)
			}
			if g.HasArc(0, 1) && g.HasArc(1, 0) {
				mutual++
			}
			if g.HasArc(3, 0) && g.HasArc(3, 1) {
				adjacent++
			}
		}
		for from, to := range graph.NewComplete(voters).Arcs() {
			checkBinomial(t, fmt.Sprint("the arc ", from, to), counts[from][to], seeds, chance)
		}
		checkBinomial(t, "two arcs at once", adjacent, seeds, chance*chance)
		if directed {
			checkBinomial(t, "an arc and its reverse", mutual, seeds, chance*chance)
		}
	}
}

func TestGnpAtExtremeChances(t *testing.T) {
	checkBinomial(t, "links", int(build(t, "gnp:n=60000,p=1e-5").ArcCount()/2), 30000*59999, 1e-5)
	for chance, want := range map[string]graph.Shape{"0": graph.Empty, "5e-324": graph.Empty, "0.999999999999": graph.Complete, "1": graph.Complete} {
		if got := build(t, "gnp:n=50,p=%s", chance).Shape(); got != want {
			t.Errorf("p=%s gives shape %d, want %d", chance, got, want)
		}
	}
}

func TestPreferentialAttachment(t *testing.T) {
	const voters, links = 20000, 3
	g := build(t, "preferential:n=%d,m=%d", voters, links)
	if !isSymmetric(g) || g.ArcCount() != 2*links*(voters-links) {
		t.Fatalf("%d arcs, symmetric: %v", g.ArcCount(), isSymmetric(g))
	}
	withDegree := map[int]int{}
	for voter := links + 1; voter < voters; voter++ {
		if earlier, _ := slices.BinarySearch(g.Neighbours(voter), int32(voter)); earlier != links {
			t.Fatalf("voter %d links to %d earlier ones", voter, earlier)
		}
		withDegree[g.OutDegree(voter)]++
	}
	// The limiting share of degree d is 2m(m+1) / d(d+1)(d+2); uniform attachment would give a geometric law.
	for _, d := range []int{3, 4, 5, 10, 20} {
		checkBinomial(t, fmt.Sprint("degree ", d), withDegree[d], voters, 2*links*(links+1)/float64(d*(d+1)*(d+2)))
	}
}

func ringDistance(a, b, voters int) int { return min((a-b+voters)%voters, (b-a+voters)%voters) }

func TestSmallWorldKeepsItsLinks(t *testing.T) {
	for voters := 3; voters < 14; voters++ {
		for k := 2; k < voters; k += 2 {
			for seed := range 30 {
				chance := float64(seed%3) / 2
				g := build(t, "smallworld:n=%d,k=%d,p=%v,seed=%d", voters, k, chance, seed)
				if !isSymmetric(g) || g.ArcCount() != int64(voters*k) {
					t.Fatalf("n=%d, k=%d, seed %d: %d arcs", voters, k, seed, g.ArcCount())
				}
				for from, to := range g.Arcs() {
					if g.OutDegree(from) < k/2 || chance == 0 && ringDistance(from, to, voters) > k/2 {
						t.Fatalf("n=%d, k=%d, seed %d: voter %d has %v", voters, k, seed, from, g.Neighbours(from))
					}
				}
			}
		}
	}
}

func TestSmallWorldRewiresUniformly(t *testing.T) {
	const voters, k = 10000, 10
	moved, far := 0, 0
	for from, to := range build(t, "smallworld:n=%d,k=%d,p=0.2", voters, k).Arcs() {
		if distance := ringDistance(from, to, voters); from < to && distance > k/2 {
			moved++
			if distance > voters/4 {
				far++
			}
		}
	}
	checkBinomial(t, "rewired links", moved, voters*k/2, 0.2)
	checkBinomial(t, "links to the far half of the ring", far, moved, 0.5)
}

func TestSpatialAgreesWithComparingAllPairs(t *testing.T) {
	for _, kind := range []string{"uniform", "gaussian"} {
		for _, size := range [][2]int{{2, 1}, {13, 3}, {60, 58}, {300, 1}, {400, 10}} {
			voters, k := size[0], size[1]
			g, points := build(t, "spatial:n=%d,k=%d,points=%s,seed=5", voters, k, kind), scatter(voters, kind == "gaussian", 5)
			others := slices.Clone(points)
			for voter, p := range points {
				distance := func(q point) float64 { return math.Hypot(p.at[0]-q.at[0], p.at[1]-q.at[1]) }
				slices.SortFunc(others, func(a, b point) int { return cmp.Compare(distance(a), distance(b)) })
				if g.OutDegree(voter) != k || slices.ContainsFunc(others[1:k+1], func(q point) bool { return !g.HasArc(voter, int(q.voter)) }) {
					t.Fatalf("%s %v: voter %d has %v", kind, size, voter, g.Neighbours(voter))
				}
			}
		}
	}
}

func TestPointsFollowTheirLaw(t *testing.T) {
	for gaussian, inUnitDisc := range map[bool]float64{false: math.Pi / 4, true: 1 - math.Exp(-0.5)} {
		points := scatter(20000, gaussian, 1)
		inside := slices.DeleteFunc(points, func(p point) bool { return math.Hypot(p.at[0], p.at[1]) > 1 })
		checkBinomial(t, "points in the unit disc", len(inside), len(points), inUnitDisc)
	}
}

// People cite a spec and a seed in place of a file, so these sums must never change.
func TestSeededOutputIsFrozen(t *testing.T) {
	for spec, want := range map[string]uint32{
		"gnp:n=200,p=0.05":                   0xddc3a88e,
		"gnp:n=200,p=0.05,seed=2":            0xe9d8f1fa,
		"gnp:n=200,p=0.05,directed=true":     0x8ec184ce,
		"preferential:n=200,m=5":             0xc0f7e800,
		"smallworld:n=200,k=10,p=0.2":        0x397ddd1e,
		"smallworld:n=20,k=16,p=0.5":         0x44ffc78f,
		"spatial:n=200,k=10":                 0x891d4a0a,
		"spatial:n=200,k=10,points=gaussian": 0x47b91f2f,
	} {
		sum := crc32.NewIEEE()
		for from, to := range build(t, "%s", spec).Arcs() {
			fmt.Fprintln(sum, from, to)
		}
		if got := sum.Sum32(); got != want {
			t.Errorf("%s has the sum %#08x, want %#08x", spec, got, want)
		}
	}
}

func BenchmarkTenMillionArcs(b *testing.B) {
	for _, spec := range []string{"gnp:p=1e-5", "preferential:m=5", "smallworld:k=10", "spatial:k=10", "spatial:k=10,points=gaussian"} {
		b.Run(spec, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				build(b, "%s,n=1000000", spec)
			}
		})
	}
}
