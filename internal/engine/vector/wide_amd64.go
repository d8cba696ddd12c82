//go:build !purego

package vector

import "github.com/liquidpower/liquidpower/internal/base/wide"

//go:noescape
func wideAddScaledAVX2(dst, x *wide.Float, count int, fraction float64, exponent int)

//go:noescape
func wideFoldAVX2(lanes, x, y *wide.Float, count int)

func wideAddScaled(dst, x []wide.Float, factor wide.Float) {
	if hasAVX2 {
		wideAddScaledAVX2(&dst[0], &x[0], len(x), factor.Fraction, factor.Exponent)
		return
	}
	wideAddScaledPortable(dst, x, factor)
}

func wideFold(lanes *[wideLanes]wide.Float, x, y []wide.Float) {
	if hasAVX2 {
		wideFoldAVX2(&lanes[0], &x[0], &y[0], len(x))
		return
	}
	wideFoldPortable(lanes, x, y)
}
