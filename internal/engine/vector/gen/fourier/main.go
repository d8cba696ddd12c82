// Command fourier writes the kernel behind Series.Expand.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The fields of Series, in words.
const (
	power          = 0
	lean           = power + 10
	reach          = lean + 9
	slope          = reach + 7
	offset         = slope + 1
	blockLimit     = offset + 1
	abstainerLimit = blockLimit + 1
)

// The constants follow them in the table.
const (
	twoTo52 = abstainerLimit + 1 + iota
	twoTo84
	bothPowers
	oneHalf
	entries
)

// table has each field and constant four times over, so that arithmetic reads it straight from memory.
var table Mem

func field(word int) Mem { return table.Offset(32 * word) }

func fillTable(series Register) {
	frame, aligned, vector := AllocLocal(32*entries+32), GP64(), YMM()
	LEAQ(frame.Offset(31), aligned)
	ANDQ(I8(-32), aligned)
	table = Mem{Base: aligned}
	constants := GLOBL("expandConstants", RODATA|NOPTR)
	for i, bits := range []uint64{0x4330000000000000, 0x4530000000000000, 0x4530000000100000, 0x3fe0000000000000} {
		DATA(8*i, U64(bits))
	}
	for word := range entries {
		if word < twoTo52 {
			VBROADCASTSD(Mem{Base: series, Disp: 8 * word}, vector)
		} else {
			VBROADCASTSD(constants.Offset(8*(word-twoTo52)), vector)
		}
		VMOVAPD(vector, field(word))
	}
}

// voters are four of them: what they carry, half their blocks, and masks for abstainers and for those beyond the limits.
type voters struct{ c, h, abstains, left VecVirtual }

func load(carried, block, first Register) voters {
	roots := Mem{Base: block, Index: first, Scale: 4}
	own, abstains := YMM(), YMM()
	VMOVDQU(Mem{Base: carried, Index: first, Scale: 8}, own)
	VPMOVSXDQ(roots, abstains) // only its sign bits count
	whole := gather(carried, roots)
	left := blend(abstains, exceeds(whole, field(blockLimit)), exceeds(own, field(abstainerLimit)))
	return voters{toFloat(own), mul(toFloat(whole), field(oneHalf)), abstains, left}
}

// further returns a later voter, or this one near the end.
func further(voter, count Register, distance int) Register {
	ahead := GP64()
	LEAQ(Mem{Base: voter, Disp: distance}, ahead)
	CMPQ(ahead, count)
	CMOVQGE(voter, ahead)
	return ahead
}

func main() {
	ConstraintExpr("!purego")
	TEXT("expandAVX2", 0, "func(s *byte, carried *int64, block *int32, power, positive, negative *float64, beyond *int32, count int) int")
	fillTable(Load(Param("s"), GP64()))
	carried, block := Load(Param("carried"), GP64()), Load(Param("block"), GP64())
	powers, positive, negative := Load(Param("power"), GP64()), Load(Param("positive"), GP64()), Load(Param("negative"), GP64())
	beyond, count := Load(Param("beyond"), GP64()), Load(Param("count"), GP64())
	voter, found := GP64(), GP64()
	XORQ(voter, voter)
	XORQ(found, found)
	at := func(base Register) Mem { return Mem{Base: base, Index: voter, Scale: 8} }

	// The loop is bound by latency, so it loads the next voters while it works on these.
	v := load(carried, block, voter)
	Label("next")
	prefetch(carried, block, further(voter, count, 48))
	next := load(carried, block, further(voter, count, 4))
	c, h, abstains, left := v.c, v.h, v.abstains, v.left
	rise := mulAdd(c, field(slope), field(offset))
	VROUNDPD(U8(9), rise, rise) // down, without a signal
	c2, h2, hc := mul(c, c), mul(h, h), mul(h, c)
	member := mul(mulAdd(shared(power+4, c2, h2), hc, horner(power, 4, c2)), c)
	abstainer := sub(reachTo(rise), reachTo(sub(rise, c)))
	VMOVUPD(unless(left, blend(abstains, member, abstainer)), at(powers))

	TESTQ(positive, positive)
	JZ(LabelRef("list"))
	excess := mulAdd(shared(lean+3, c2, h2), hc, mul(horner(lean, 3, c2), c2))
	sideless := binary(VORPD, left, exceeds(binary(VXORPD, left, left), abstains))
	VMOVUPD(unless(sideless, mul(add(member, excess), field(oneHalf))), at(positive))
	VMOVUPD(unless(sideless, mul(sub(member, excess), field(oneHalf))), at(negative))

	Label("list")
	mask, lane := GP32(), GP64()
	VMOVMSKPD(left, mask)
	TESTL(mask, mask)
	JZ(LabelRef("advance"))
	for i := range 4 {
		LEAQ(Mem{Base: voter, Disp: i}, lane)
		MOVL(lane.As32(), Mem{Base: beyond, Index: found, Scale: 4})
		SHRL(U8(1), mask)
		ADCQ(U8(0), found)
	}

	Label("advance")
	VMOVAPD(next.c, v.c)
	VMOVAPD(next.h, v.h)
	VMOVAPD(next.abstains, v.abstains)
	VMOVAPD(next.left, v.left)
	ADDQ(U8(4), voter)
	CMPQ(voter, count)
	JL(LabelRef("next"))
	Store(found, ReturnIndex(0))
	VZEROUPPER()
	RET()
	Generate()
}

// prefetch asks for the blocks of voters further on, which lie anywhere in memory.
func prefetch(carried, block, ahead Register) {
	root := GP64()
	for i := range 4 {
		MOVLQSX(Mem{Base: block, Index: ahead, Scale: 4, Disp: 4 * i}, root)
		PREFETCHT0(Mem{Base: carried, Index: root, Scale: 8})
	}
}

// gather loads the weights of four blocks, and any weight for an abstainer. Plain loads beat VPGATHERDQ.
func gather(carried Register, roots Mem) VecVirtual {
	result, upper, none := YMM(), XMM(), GP32()
	XORL(none, none)
	for i := range 4 {
		root, half := GP64(), result.AsX()
		MOVL(roots.Offset(4*i), root.As32())
		TESTL(root.As32(), root.As32())
		CMOVLMI(none, root.As32())
		if i >= 2 {
			half = upper
		}
		if weight := (Mem{Base: carried, Index: root, Scale: 8}); i%2 == 0 {
			VMOVQ(weight, half)
		} else {
			VPINSRQ(U8(1), weight, half, half)
		}
	}
	VINSERTI128(U8(1), upper, result, result)
	return result
}

// toFloat plants each half of a number in the mantissa of a power of two, and adds them.
func toFloat(whole VecVirtual) VecVirtual {
	low, high := YMM(), YMM()
	VPBLENDD(U8(0xaa), field(twoTo52), whole, low)
	VPSRLQ(U8(32), whole, high)
	VPOR(field(twoTo84), high, high)
	return add(sub(high, field(bothPowers)), low)
}

// shared is the part of a polynomial that depends on the block: 3, 2 and 1 coefficients from first on.
func shared(first int, c2, h2 VecVirtual) VecVirtual {
	return mulAdd(mulAdd(h2, field(first+5), horner(first+3, 2, c2)), h2, horner(first, 3, c2))
}

func reachTo(t VecVirtual) VecVirtual {
	square := mul(t, t)
	return mulAdd(horner(reach+4, 3, square), square, mul(horner(reach, 4, square), t))
}

func horner(first, count int, x VecVirtual) VecVirtual {
	sum := mulAdd(x, field(first+count-1), field(first+count-2))
	for i := count - 3; i >= 0; i-- {
		sum = mulAdd(sum, x, field(first+i))
	}
	return sum
}

func blend(mask, unset, set VecVirtual) VecVirtual {
	result := YMM()
	VBLENDVPD(mask, set, unset, result)
	return result
}

func exceeds(a VecVirtual, b Op) VecVirtual {
	result := YMM()
	VPCMPGTQ(b, a, result)
	return result
}

func binary(instruction func(...Op), a VecVirtual, b Op) VecVirtual {
	result := YMM()
	instruction(b, a, result)
	return result
}

func add(a VecVirtual, b Op) VecVirtual       { return binary(VADDPD, a, b) }
func sub(a VecVirtual, b Op) VecVirtual       { return binary(VSUBPD, a, b) }
func mul(a VecVirtual, b Op) VecVirtual       { return binary(VMULPD, a, b) }
func unless(mask, a VecVirtual) VecVirtual    { return binary(VANDNPD, mask, a) }
func mulAdd(a VecVirtual, b, c Op) VecVirtual { return add(mul(a, b), c) }
