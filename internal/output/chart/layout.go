package chart

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// spot is a place in a layout.
type spot struct{ x, y float64 }

// arrange places the nodes of a diagram in the unit square.
func arrange(shape graph.Shape, nodes int, arcs [][2]int) []spot {
	switch {
	case shape == graph.Complete:
		return stretch(ring(nodes))
	case len(arcs) == 0:
		return stretch(spiral(nodes))
	case shape == graph.Proxy || shape == graph.Layered:
		return stretch(rows(nodes, arcs))
	}
	return stretch(relax(spiral(nodes), hops(nodes, arcs)))
}

func ring(nodes int) []spot {
	spots := make([]spot, nodes)
	for i := range spots {
		spots[i].x, spots[i].y = math.Sincos(2 * math.Pi * float64(i) / float64(nodes))
	}
	return spots
}

// lens is a ring whose nodes descend in equal steps, which leaves room for names on a narrow sheet.
func lens(nodes int) []spot {
	spots := ring(nodes)
	for i := range spots {
		spots[i].y = math.Abs(float64(nodes - 2*i))
	}
	return spots
}

// spiral spreads nodes evenly from the centre, as a sunflower does its seeds.
func spiral(nodes int) []spot {
	spots := make([]spot, nodes)
	for i := range spots {
		sin, cos := math.Sincos(float64(i) * 2 * math.Pi / (math.Phi * math.Phi))
		radius := math.Sqrt(float64(i))
		spots[i] = spot{radius * cos, radius * sin}
	}
	return spots
}

// rows sets each node of a graph without cycles below those that it points at.
func rows(nodes int, arcs [][2]int) []spot {
	depth := make([]int, nodes)
	for range nodes {
		for _, arc := range arcs {
			depth[arc[0]] = max(depth[arc[0]], depth[arc[1]]+1)
		}
	}
	width, placed := make([]float64, nodes), make([]float64, nodes)
	for _, row := range depth {
		width[row]++
	}
	spots := make([]spot, nodes)
	for i, row := range depth {
		spots[i] = spot{(placed[row] + 0.5) / width[row], -float64(row)}
		placed[row]++
	}
	return spots
}

// hops counts the arcs between every two nodes, either way round. Separate parts are set a few
// arcs apart, or they would drift away and leave the picture empty.
func hops(nodes int, arcs [][2]int) [][]float64 {
	apart := make([][]float64, nodes)
	for i := range apart {
		apart[i] = slices.Repeat([]float64{math.Inf(1)}, nodes)
		apart[i][i] = 0
	}
	for _, arc := range arcs {
		apart[arc[0]][arc[1]], apart[arc[1]][arc[0]] = 1, 1
	}
	for via := range nodes {
		for i := range nodes {
			for j := range nodes {
				apart[i][j] = min(apart[i][j], apart[i][via]+apart[via][j])
			}
		}
	}
	between := max(3, 0.6*math.Sqrt(float64(nodes)))
	for _, row := range apart {
		for j := range row {
			if !finite(row[j]) {
				row[j] = between
			}
		}
	}
	return apart
}

// relax moves nodes until their distances approach the wanted ones: stress majorisation, after Gansner,
// Koren and North (2004). Gonum's layouts do not give the same picture twice.
func relax(spots []spot, wanted [][]float64) []spot {
	for range 200 {
		for i, at := range spots {
			var sum spot
			total := 0.0
			for j, other := range spots {
				if j == i {
					continue
				}
				dx, dy := at.x-other.x, at.y-other.y
				weight, scale := 1/(wanted[i][j]*wanted[i][j]), wanted[i][j]/max(1e-9, math.Sqrt(dx*dx+dy*dy))
				sum.x += weight * (other.x + dx*scale)
				sum.y += weight * (other.y + dy*scale)
				total += weight
			}
			spots[i] = spot{sum.x / total, sum.y / total}
		}
	}
	return spots
}

// stretch makes a layout fill the unit square.
func stretch(spots []spot) []spot {
	x, y := Axis{}.span(), Axis{}.span()
	for _, at := range spots {
		x.cover(at.x)
		y.cover(at.y)
	}
	const pad = 1e-6 // centres a layout that has no width or no height
	x, y = span{x.low - pad, x.high + pad}, span{y.low - pad, y.high + pad}
	for i, at := range spots {
		spots[i] = spot{x.fraction(at.x), y.fraction(at.y)}
	}
	return spots
}
