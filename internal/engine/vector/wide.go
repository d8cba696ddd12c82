package vector

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

//go:generate go run -C gen ./wide -out ../wide_amd64.s -pkg vector

// WideExponent bounds the size of the exponents that the wide kernels take. They take no negative numbers.
// Sums of two such exponents fit the 32 bits in which AVX2 takes a maximum.
const WideExponent = 1 << 28

const (
	wideLanes = 4
	// A term this many bits below another cannot change their sum. Any number well above 53 would
	// do, as long as 2^-wideReach is a normal float64.
	wideReach = 200
)

// WideAddScaled adds factor * x[i] to dst[i], for each i in x.
func WideAddScaled(dst, x []wide.Float, factor wide.Float) {
	dst = dst[:len(x)]
	whole := len(x) &^ (wideLanes - 1)
	if whole > 0 {
		wideAddScaled(dst[:whole], x[:whole], factor)
	}
	wideAddScaledPortable(dst[whole:], x[whole:], factor)
}

// WideFold returns the sum of x[i] * y[len(x)-1-i], which is one entry of a convolution.
func WideFold(x, y []wide.Float) (sum wide.Float) {
	y = y[:len(x)]
	whole := len(x) &^ (wideLanes - 1)
	if whole > 0 {
		var lanes [wideLanes]wide.Float
		wideFold(&lanes, x[:whole], y[len(y)-whole:])
		for _, lane := range lanes {
			sum = sum.Add(wide.New(lane.Fraction, lane.Exponent))
		}
	}
	for i := whole; i < len(x); i++ {
		sum = addProduct(sum, x[i], y[len(y)-1-i])
	}
	return sum
}

func wideAddScaledPortable(dst, x []wide.Float, factor wide.Float) {
	for i, value := range x {
		dst[i] = addProduct(dst[i], value, factor)
	}
}

func wideFoldPortable(lanes *[wideLanes]wide.Float, x, y []wide.Float) {
	for i, value := range x {
		lanes[i%wideLanes] = addProduct(lanes[i%wideLanes], value, y[len(y)-1-i])
	}
}

// addProduct is sum.Add(x.Mul(y)), bit for bit, without the cases that cannot arise here.
func addProduct(sum, x, y wide.Float) wide.Float {
	const mantissa, bias = 52, 1023
	product, exponent := x.Fraction*y.Fraction, x.Exponent+y.Exponent
	if product == 0 {
		return sum
	}
	if sum.Fraction == 0 {
		sum.Exponent = exponent
	}
	top := max(sum.Exponent, exponent)
	scale := func(exponent int) float64 {
		return math.Float64frombits(uint64(bias+max(exponent-top, -wideReach)) << mantissa)
	}
	total := math.Float64bits(float64(sum.Fraction*scale(sum.Exponent)) + float64(product*scale(exponent)))
	return wide.Float{
		Fraction: math.Float64frombits(total&(1<<mantissa-1) | (bias-1)<<mantissa),
		Exponent: top + int(total>>mantissa) - (bias - 1),
	}
}
