package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

func circle(centre vg.Point, radius vg.Length) (path vg.Path) {
	path.Move(vg.Point{X: centre.X + radius, Y: centre.Y})
	path.Arc(centre, radius, 0, 2*math.Pi)
	path.Close()
	return path
}

func polygon(corners ...vg.Point) func(vg.Point, vg.Length) vg.Path {
	return func(centre vg.Point, radius vg.Length) vg.Path {
		placed := make([]vg.Point, len(corners))
		for i, corner := range corners {
			placed[i] = centre.Add(corner.Scale(radius))
		}
		return closed(placed...)
	}
}

func polyline(points ...vg.Point) (path vg.Path) {
	for i, point := range points {
		if i == 0 {
			path.Move(point)
		} else {
			path.Line(point)
		}
	}
	return path
}

func closed(points ...vg.Point) vg.Path {
	path := polyline(points...)
	path.Close()
	return path
}

func box(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func around(centre vg.Point, radius vg.Length) vg.Rectangle {
	return box(centre.X-radius, centre.Y-radius, centre.X+radius, centre.Y+radius)
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func distance(a, b vg.Point) vg.Length {
	d := a.Sub(b)
	return vg.Length(math.Sqrt(float64(d.Dot(d))))
}
