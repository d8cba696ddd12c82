// Command convolve writes the AVX2 kernels behind vector.Mix and vector.Dot.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	registers = 4
	lanes     = 4
	round     = registers * lanes
)

func main() {
	ConstraintExpr("!purego")
	mix()
	dot()
	Generate()
}

func base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

func cell(slice, index reg.Register, register int) Mem {
	return Mem{Base: slice, Index: index, Scale: 8, Disp: 8 * lanes * register}
}

func broadcast(name string) reg.VecVirtual {
	wide := YMM()
	VBROADCASTSD(Load(Param(name), XMM()), wide)
	return wide
}

// mix runs from the end, and loads a whole round before it stores any of it.
func mix() {
	TEXT("mixAVX2", NOSPLIT, "func(dst, x, y []float64, a, b float64)")
	dst, x, y := base("dst"), base("x"), base("y")
	at := Load(Param("dst").Len(), GP64())
	a, b := broadcast("a"), broadcast("b")
	Label("next")
	SUBQ(Imm(round), at)
	JL(LabelRef("done"))
	var sums [registers]reg.VecVirtual
	for r := registers - 1; r >= 0; r-- {
		other := YMM()
		sums[r] = YMM()
		VMULPD(cell(x, at, r), a, sums[r])
		VMULPD(cell(y, at, r), b, other)
		VADDPD(other, sums[r], sums[r])
	}
	for r := registers - 1; r >= 0; r-- {
		VMOVUPD(sums[r], cell(dst, at, r))
	}
	JMP(LabelRef("next"))
	Label("done")
	VZEROUPPER()
	RET()
}

func dot() {
	TEXT("dotLanesAVX2", NOSPLIT, "func(sums *[16]float64, x, y []float64)")
	out, x, y := Load(Param("sums"), GP64()), base("x"), base("y")
	length, at := Load(Param("x").Len(), GP64()), GP64()
	XORQ(at, at)
	var sums [registers]reg.VecVirtual
	for r := range sums {
		sums[r] = YMM()
		VXORPD(sums[r], sums[r], sums[r])
	}
	Label("next")
	CMPQ(at, length)
	JGE(LabelRef("done"))
	for r := range sums {
		product := YMM()
		VMOVUPD(cell(x, at, r), product)
		VMULPD(cell(y, at, r), product, product)
		VADDPD(product, sums[r], sums[r])
	}
	ADDQ(Imm(round), at)
	JMP(LabelRef("next"))
	Label("done")
	for r := range sums {
		VMOVUPD(sums[r], Mem{Base: out, Disp: 8 * lanes * r})
	}
	VZEROUPPER()
	RET()
}
