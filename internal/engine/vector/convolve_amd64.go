//go:build !purego

package vector

//go:noescape
func mixAVX2(dst, x, y []float64, a, b float64)

//go:noescape
func dotLanesAVX2(sums *[convolveRound]float64, x, y []float64)

func mixRounds(dst, x, y []float64, a, b float64) {
	if hasAVX2 {
		mixAVX2(dst, x, y, a, b)
		return
	}
	mixPortable(dst, x, y, a, b)
}

func dotLanes(sums *[convolveRound]float64, x, y []float64) {
	if hasAVX2 {
		dotLanesAVX2(sums, x, y)
		return
	}
	dotLanesPortable(sums, x, y)
}
