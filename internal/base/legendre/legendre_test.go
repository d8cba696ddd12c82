package legendre

import (
	"math"
	"testing"
)

// Rules of up to 100 nodes come from tables, and longer ones from a formula.
func TestEveryRuleIsExactUpToItsDegree(t *testing.T) {
	for count := 1; count <= 110; count++ {
		nodes, weights := Rule(count, 1)
		for _, degree := range []float64{0, float64(count), float64(2*count - 1)} {
			var integral float64
			for i, node := range nodes {
				integral += weights[i] * math.Pow(node, degree)
			}
			if got := integral * (degree + 1); math.Abs(got-1) > 1e-12 {
				t.Errorf("%d nodes give %g of the integral of degree %g", count, got, degree)
			}
		}
	}
}
