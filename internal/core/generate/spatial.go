package generate

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Spatial places the voters in the plane, uniformly in a square or by a standard Gaussian, and lets
// each delegate to their nearest neighbours.
func Spatial(voters, neighbours int, gaussian bool, seed uint64) (*graph.Graph, error) {
	if err := checkDegree(voters, neighbours, "k"); err != nil {
		return nil, err
	}
	if err := checkArcs(voters, float64(voters)*float64(neighbours)); err != nil {
		return nil, err
	}
	tree := scatter(voters, gaussian, seed)
	arrange(tree, 0)
	var arcs graph.Builder
	s := search{nearest: make([]candidate, neighbours)}
	for _, s.from = range tree {
		for i := range s.nearest {
			s.nearest[i].distance = math.Inf(1)
		}
		s.visit(tree, 0)
		for _, near := range s.nearest {
			arcs.Add(s.from.voter, near.voter)
		}
	}
	return finish(&arcs, voters)
}

type point struct {
	at    [2]float64
	voter int32
}

func scatter(voters int, gaussian bool, seed uint64) []point {
	random := newRandom(seed)
	draw := func() float64 { return 2*random.Float64() - 1 }
	if gaussian {
		draw = random.NormFloat64
	}
	points := make([]point, voters)
	for i := range points {
		points[i] = point{[2]float64{draw(), draw()}, int32(i)}
	}
	return points
}

// leafPoints is where the tree stops splitting, since to scan so few points is as quick as to descend.
const leafPoints = 12

// arrange makes a k-d tree in place: the median on the axis goes to the middle, and the halves take
// the other axis. Unlike a grid, it adapts to a Gaussian's dense centre and empty rim.
func arrange(points []point, axis int) {
	if len(points) <= leafPoints {
		return
	}
	middle := len(points) / 2
	for low, high := 0, len(points)-1; low < high; {
		pivot, i, j := points[middle].at[axis], low, high
		for i <= j {
			for points[i].at[axis] < pivot {
				i++
			}
			for points[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				points[i], points[j] = points[j], points[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			low = i
		}
		if middle < i {
			high = j
		}
	}
	arrange(points[:middle], 1-axis)
	arrange(points[middle+1:], 1-axis)
}

type candidate struct {
	distance float64 // squared
	voter    int32
}

type search struct {
	from    point
	nearest []candidate // a heap with the farthest on top
}

func (s *search) visit(tree []point, axis int) {
	if len(tree) <= leafPoints {
		s.offer(tree)
		return
	}
	middle := len(tree) / 2
	near, far := tree[:middle], tree[middle+1:]
	across := s.from.at[axis] - tree[middle].at[axis]
	if across > 0 {
		near, far = far, near
	}
	s.visit(near, 1-axis)
	if across*across < s.nearest[0].distance {
		s.offer(tree[middle : middle+1])
		s.visit(far, 1-axis)
	}
}

func (s *search) offer(points []point) {
	for i := range points {
		p := &points[i]
		dx, dy := p.at[0]-s.from.at[0], p.at[1]-s.from.at[1]
		// The conversions forbid fused multiplication, which would round differently on arm64.
		if distance := float64(dx*dx) + float64(dy*dy); distance < s.nearest[0].distance && p.voter != s.from.voter {
			s.replaceFarthest(candidate{distance, p.voter})
		}
	}
}

func (s *search) replaceFarthest(c candidate) {
	heap, at := s.nearest, 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].distance > heap[child].distance {
			child++
		}
		if heap[child].distance <= c.distance {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = c
}
