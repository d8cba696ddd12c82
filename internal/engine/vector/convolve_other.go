//go:build !amd64 || purego

package vector

func mixRounds(dst, x, y []float64, a, b float64) { mixPortable(dst, x, y, a, b) }

func dotLanes(sums *[convolveRound]float64, x, y []float64) { dotLanesPortable(sums, x, y) }
