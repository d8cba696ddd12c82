// Command wide writes the AVX2 kernels behind vector.WideAddScaled and vector.WideFold.
//
// Exponents fit 32 bits with their sign, so 32-bit maxima serve for the 64-bit ones that AVX2 lacks.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	numberBytes = 16
	lanes       = 4
	mantissa    = 52
	bias        = 1023
	reach       = 200
	// zeroBits lowers the exponent of a zero by 2^30, below that of any number.
	zeroBits = 30
)

// numbers holds four wide numbers, in the order 0, 2, 1, 3.
type numbers struct{ fraction, exponent reg.VecVirtual }

type constants struct{ zero, bias, floor reg.VecVirtual }

func main() {
	ConstraintExpr("!purego")
	addScaled()
	fold()
	Generate()
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

func spread(word reg.Register) reg.VecVirtual {
	v := YMM()
	VMOVQ(word, v.AsX())
	VPBROADCASTQ(v.AsX(), v)
	return v
}

func constant(value uint64) reg.VecVirtual {
	word := GP64()
	MOVQ(U64(value), word)
	return spread(word)
}

func newConstants() constants { return constants{constant(0), constant(bias), constant(bias - reach)} }

func load(from reg.Register) numbers {
	n := numbers{YMM(), YMM()}
	VMOVUPD(Mem{Base: from}, n.exponent)
	VUNPCKLPD(Mem{Base: from, Disp: 2 * numberBytes}, n.exponent, n.fraction)
	VUNPCKHPD(Mem{Base: from, Disp: 2 * numberBytes}, n.exponent, n.exponent)
	return n
}

func (n numbers) store(to reg.Register) {
	pair := YMM()
	VUNPCKLPD(n.exponent, n.fraction, pair)
	VMOVUPD(pair, Mem{Base: to})
	VUNPCKHPD(n.exponent, n.fraction, pair)
	VMOVUPD(pair, Mem{Base: to, Disp: 2 * numberBytes})
}

func (c constants) sinkZeros(n numbers) {
	zeros := YMM()
	VPCMPEQQ(c.zero, n.fraction, zeros)
	VPSLLQ(Imm(zeroBits), zeros, zeros)
	VPADDQ(zeros, n.exponent, n.exponent)
}

// addProduct adds x times y to sum, under the larger exponent, and spoils x.
func (c constants) addProduct(sum, x, y numbers) {
	VMULPD(y.fraction, x.fraction, x.fraction)
	VPADDQ(y.exponent, x.exponent, x.exponent)
	c.sinkZeros(x)
	top, base, scale := YMM(), YMM(), YMM()
	VPMAXSD(x.exponent, sum.exponent, top)
	VPSUBQ(c.bias, top, base)
	for _, n := range []numbers{sum, x} {
		VPSUBQ(base, n.exponent, scale)
		VPMAXSD(c.floor, scale, scale)
		VPSLLQ(Imm(mantissa), scale, scale)
		VMULPD(scale, n.fraction, n.fraction)
	}
	VADDPD(x.fraction, sum.fraction, sum.fraction)
	VMOVDQA(top, sum.exponent)
}

func addScaled() {
	TEXT("wideAddScaledAVX2", NOSPLIT, "func(dst, x *byte, count int, fraction float64, exponent int)")
	dst, x, count := param("dst"), param("x"), param("count")
	factor := numbers{YMM(), spread(param("exponent"))}
	VBROADCASTSD(Load(Param("fraction"), XMM()), factor.fraction)
	c, digits, half, halfBias := newConstants(), constant(1<<mantissa-1), constant((bias-1)<<mantissa), constant(bias-1)
	Label("next")
	sum := load(dst)
	c.sinkZeros(sum)
	c.addProduct(sum, load(x), factor)

	zeros, shift := YMM(), YMM()
	VPCMPEQQ(c.zero, sum.fraction, zeros)
	VPSRLQ(Imm(mantissa), sum.fraction, shift)
	VPSUBQ(halfBias, sum.exponent, sum.exponent)
	VPADDQ(shift, sum.exponent, sum.exponent)
	VPAND(digits, sum.fraction, sum.fraction)
	VPOR(half, sum.fraction, sum.fraction)
	VPANDN(sum.fraction, zeros, sum.fraction)
	VPANDN(sum.exponent, zeros, sum.exponent)
	sum.store(dst)

	ADDQ(Imm(lanes*numberBytes), dst)
	repeat(x, count)
	VZEROUPPER()
	RET()
}

func repeat(x, count reg.Register) {
	ADDQ(Imm(lanes*numberBytes), x)
	SUBQ(Imm(lanes), count)
	JNZ(LabelRef("next"))
}

// fold leaves its lanes for the caller to normalise.
func fold() {
	TEXT("wideFoldAVX2", NOSPLIT, "func(lanes, x, y *byte, count int)")
	x, y, count, size := param("x"), param("y"), param("count"), param("count")
	SHLQ(Imm(4), size)
	ADDQ(size, y)
	c, sum := newConstants(), numbers{constant(0), constant(0)}
	c.sinkZeros(sum)
	Label("next")
	SUBQ(Imm(lanes*numberBytes), y)
	reversed := load(y)
	VPERMPD(Imm(0b00_01_10_11), reversed.fraction, reversed.fraction)
	VPERMQ(Imm(0b00_01_10_11), reversed.exponent, reversed.exponent)
	c.addProduct(sum, load(x), reversed)
	repeat(x, count)
	sum.store(param("lanes"))
	VZEROUPPER()
	RET()
}
