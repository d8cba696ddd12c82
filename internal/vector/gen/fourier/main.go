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

var (
	series    Register
	constants Mem
)

// The constants, in words.
const (
	twoTo52 = iota
	twoTo84
	bothPowers
	oneHalf
)

func main() {
	ConstraintExpr("!purego")
	constants = GLOBL("expandConstants", RODATA|NOPTR)
	for i, bits := range []uint64{0x4330000000000000, 0x4530000000000000, 0x4530000000100000, 0x3fe0000000000000} {
		DATA(8*i, U64(bits))
	}

	TEXT("expandAVX2", NOSPLIT, "func(s *byte, carried *int64, block *int32, power, positive, negative *float64, beyond *int32, count int) int")
	series = Load(Param("s"), GP64())
	carried, block := Load(Param("carried"), GP64()), Load(Param("block"), GP64())
	powers, positive, negative := Load(Param("power"), GP64()), Load(Param("positive"), GP64()), Load(Param("negative"), GP64())
	beyond, count := Load(Param("beyond"), GP64()), Load(Param("count"), GP64())
	voter, found := GP64(), GP64()
	XORQ(voter, voter)
	XORQ(found, found)
	at := func(base Register) Mem { return Mem{Base: base, Index: voter, Scale: 8} }

	Label("next")
	prefetch(carried, block, voter, count)
	roots := Mem{Base: block, Index: voter, Scale: 4}
	own, abstains := YMM(), YMM()
	VMOVDQU(at(carried), own)
	VPMOVSXDQ(roots, abstains)
	VPCMPGTQ(abstains, zero(), abstains)
	whole := gather(carried, roots)
	left := blend(abstains, exceeds(whole, blockLimit), exceeds(own, abstainerLimit))

	c, h := toFloat(own), mul(toFloat(whole), constant(oneHalf))
	c2, h2, hc := mul(c, c), mul(h, h), mul(h, c)
	member := mul(mulAdd(shared(power+4, c2, h2), hc, horner(power, 4, c2)), c)
	rise := mulAdd(c, field(slope), field(offset))
	VROUNDPD(U8(9), rise, rise) // down, without a signal
	fall := sub(rise, c)
	abstainer := sub(reachTo(rise), reachTo(fall))
	VMOVUPD(unless(left, blend(abstains, member, abstainer)), at(powers))

	TESTQ(positive, positive)
	JZ(LabelRef("list"))
	excess, sideless := mulAdd(shared(lean+3, c2, h2), hc, mul(horner(lean, 3, c2), c2)), YMM()
	VPOR(left, abstains, sideless)
	VMOVUPD(unless(sideless, mul(add(member, excess), constant(oneHalf))), at(positive))
	VMOVUPD(unless(sideless, mul(sub(member, excess), constant(oneHalf))), at(negative))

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
	ADDQ(U8(4), voter)
	CMPQ(voter, count)
	JL(LabelRef("next"))
	Store(found, ReturnIndex(0))
	VZEROUPPER()
	RET()
	Generate()
}

// prefetch asks for the blocks of voters further on, which lie anywhere in memory.
func prefetch(carried, block, voter, count Register) {
	ahead, root := GP64(), GP64()
	LEAQ(Mem{Base: voter, Disp: 48}, ahead)
	CMPQ(ahead, count)
	CMOVQGE(voter, ahead)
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
	VPBLENDD(U8(0xaa), constant(twoTo52), whole, low)
	VPSRLQ(U8(32), whole, high)
	VPOR(constant(twoTo84), high, high)
	return add(sub(high, constant(bothPowers)), low)
}

// shared is the part of a polynomial that depends on the block: 3, 2 and 1 coefficients from first on.
func shared(first int, c2, h2 VecVirtual) VecVirtual {
	return mulAdd(mulAdd(field(first+5), h2, horner(first+3, 2, c2)), h2, horner(first, 3, c2))
}

func reachTo(t VecVirtual) VecVirtual {
	square := mul(t, t)
	return mulAdd(horner(reach+4, 3, square), square, mul(horner(reach, 4, square), t))
}

func horner(first, count int, x VecVirtual) VecVirtual {
	sum := field(first + count - 1)
	for i := count - 2; i >= 0; i-- {
		sum = mulAdd(sum, x, field(first+i))
	}
	return sum
}

func broadcast(from Mem) VecVirtual {
	result := YMM()
	VBROADCASTSD(from, result)
	return result
}

func field(word int) VecVirtual    { return broadcast(Mem{Base: series, Disp: 8 * word}) }
func constant(word int) VecVirtual { return broadcast(constants.Offset(8 * word)) }

func zero() VecVirtual {
	result := YMM()
	VPXOR(result, result, result)
	return result
}

func exceeds(weights VecVirtual, limit int) VecVirtual {
	result := field(limit)
	VPCMPGTQ(result, weights, result)
	return result
}

func blend(mask, unset, set VecVirtual) VecVirtual {
	result := YMM()
	VBLENDVPD(mask, set, unset, result)
	return result
}

func binary(instruction func(...Op), a, b VecVirtual) VecVirtual {
	result := YMM()
	instruction(b, a, result)
	return result
}

func add(a, b VecVirtual) VecVirtual       { return binary(VADDPD, a, b) }
func sub(a, b VecVirtual) VecVirtual       { return binary(VSUBPD, a, b) }
func mul(a, b VecVirtual) VecVirtual       { return binary(VMULPD, a, b) }
func unless(mask, a VecVirtual) VecVirtual { return binary(VANDNPD, mask, a) }
func mulAdd(a, b, c VecVirtual) VecVirtual { return add(mul(a, b), c) }
