// Command splits writes the AVX2 kernel behind vector.AddSplits.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rowBytes    = 32
	lessOrEqual = 2
)

type kernel struct {
	opposing, silent, own, rest, tests, stride reg.Register
	truth, zero                                reg.VecVirtual
	found                                      [4]reg.VecVirtual
}

func main() {
	ConstraintExpr("!purego")
	TEXT("addSplitsAVX2", NOSPLIT, "func(sums *[4][4]float64, opposing, silent *[4]float64, own *float64, rest, tests int, reversedTruth uint64)")
	k := load()
	part := GP64()
	MOVQ(k.rest, part)
	Label("split")
	k.add(part)
	SUBQ(Imm(1), part)
	JC(LabelRef("done"))
	ANDQ(k.rest, part)
	JMP(LabelRef("split"))

	Label("done")
	sums := Mem{Base: Load(Param("sums"), GP64())}
	for outcome, found := range k.found {
		VADDPD(sums.Offset(outcome*rowBytes), found, found)
		VMOVUPD(found, sums.Offset(outcome*rowBytes))
	}
	VZEROUPPER()
	RET()
	Generate()
}

func zeros() reg.VecVirtual {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

func load() *kernel {
	param := func(name string) reg.Register { return Load(Param(name), GP64()) }
	k := &kernel{
		opposing: param("opposing"), silent: param("silent"), own: param("own"), rest: param("rest"), tests: param("tests"),
		stride: GP64(), truth: YMM(), zero: zeros(),
	}
	LEAQ(Mem{Base: k.tests, Disp: 1}, k.stride)
	SHLQ(Imm(5), k.stride)
	VMOVQ(param("reversedTruth"), k.truth.AsX())
	VPBROADCASTQ(k.truth.AsX(), k.truth)
	for outcome := range k.found {
		k.found[outcome] = zeros()
	}
	return k
}

func (k *kernel) add(part reg.Register) {
	opposing, silent := GP64(), GP64()
	MOVQ(part, opposing)
	MOVQ(k.rest, silent)
	XORQ(part, silent)
	IMULQ(k.stride, opposing)
	IMULQ(k.stride, silent)
	ADDQ(k.opposing, opposing)
	ADDQ(k.silent, silent)
	chance := YMM()
	VMOVUPD(Mem{Base: opposing}, chance)
	VMULPD(Mem{Base: silent}, chance, chance)

	ours, theirs := k.verdicts(opposing, silent)
	for own, half := range k.sort(chance, ours) {
		for other, quarter := range k.sort(half, theirs) {
			VADDPD(quarter, k.found[other<<1|own], k.found[other<<1|own])
		}
	}
}

// verdicts returns, in the sign bits, whether each side wins.
func (k *kernel) verdicts(opposing, silent reg.Register) (ours, theirs reg.VecVirtual) {
	ours, theirs = zeros(), zeros()
	limit, key, at := YMM(), YMM(), GP64()
	MOVQ(k.tests, at)
	SHLQ(Imm(3), at)
	Label("test")
	VMOVUPD(Mem{Base: silent, Index: at, Scale: 4}, limit)
	VBROADCASTSD(Mem{Base: k.own, Index: at, Scale: 1, Disp: -8}, key)
	pass := func(passed reg.VecVirtual, keys Op) {
		VCMPPD(Imm(lessOrEqual), keys, limit, key)
		VPADDQ(passed, passed, passed)
		VPSUBQ(key, passed, passed)
	}
	pass(ours, key)
	pass(theirs, Mem{Base: opposing, Index: at, Scale: 4})
	SUBQ(Imm(8), at)
	JNZ(LabelRef("test"))
	VPSLLVQ(ours, k.truth, ours)
	VPSLLVQ(theirs, k.truth, theirs)
	return ours, theirs
}

// sort returns the chances whose verdict is a loss, and those whose verdict is a win.
func (k *kernel) sort(chance, verdict reg.VecVirtual) [2]reg.VecVirtual {
	lost, won := YMM(), YMM()
	VBLENDVPD(verdict, chance, k.zero, won)
	VXORPD(won, chance, lost)
	return [2]reg.VecVirtual{lost, won}
}
