package vector

import "unsafe"

//go:generate go run -C gen ./convolve -out ../convolve_amd64.s -pkg vector

// convolveRound is the number of cells that the kernels take at a time: four vectors of four.
const convolveRound = 16

// Mix sets dst[i] = a*x[i] + b*y[i] for every index of dst. It runs from the end, so x and y may
// overlap dst if they start at or before it: Mix(row[w:], row[w:], row, no, yes) adds a voter of
// weight w to a distribution in place, but for the first w cells.
func Mix(dst, x, y []float64, a, b float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	// The rounds end on a vector's boundary, since a store across two cache lines costs double.
	const cellBytes, vectorCells = 8, 4
	end := len(dst)
	if end > 4*convolveRound {
		end -= (int(uintptr(unsafe.Pointer(&dst[0]))/cellBytes%vectorCells) + end) % vectorCells
		mixPortable(dst[end:], x[end:], y[end:], a, b)
	}
	odd := end % convolveRound
	if end > odd {
		mixRounds(dst[odd:end], x[odd:], y[odd:], a, b)
	}
	mixPortable(dst[:odd], x, y, a, b)
}

// Dot returns the sum of x[i]*y[i] over every index of x.
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	whole := len(x) - len(x)%convolveRound
	if whole > 0 {
		var sums [convolveRound]float64
		dotLanes(&sums, x[:whole], y)
		for lane := range 4 {
			sum += (sums[lane] + sums[lane+4]) + (sums[lane+8] + sums[lane+12])
		}
	}
	for i := whole; i < len(x); i++ {
		sum += float64(x[i] * y[i])
	}
	return sum
}

func mixPortable(dst, x, y []float64, a, b float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = float64(a*x[i]) + float64(b*y[i])
	}
}

func dotLanesPortable(sums *[convolveRound]float64, x, y []float64) {
	for i, value := range x {
		sums[i%convolveRound] += float64(value * y[i])
	}
}
