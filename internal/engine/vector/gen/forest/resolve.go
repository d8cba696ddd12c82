package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// setBits lists, for each 8-bit mask, the positions of its set bits, a byte each.
func setBits() operand.Mem {
	table := build.GLOBL("setBits", build.RODATA|build.NOPTR)
	for mask := range 1 << lanes {
		var positions uint64
		for bit := lanes - 1; bit >= 0; bit-- {
			if mask>>bit&1 == 1 {
				positions = positions<<8 | uint64(bit)
			}
		}
		build.DATA(8*mask, operand.U64(positions))
	}
	return table
}

func selectBy() {
	positions := setBits()
	build.TEXT("selectAVX2", build.NOSPLIT, "func(values []int32, zero bool, chosen []int32) int")
	values, chosen := base("values"), base("chosen")
	table, flip, count, width := build.GP64(), build.GP64(), build.GP64(), build.GP32()
	build.LEAQ(positions, table)
	build.Load(build.Param("zero"), flip)
	build.DECL(flip.As32())
	build.MOVBLZX(flip.As8(), flip.As32())
	build.XORQ(count, count)
	build.MOVL(operand.U32(lanes), width)
	step, first, zeros := broadcast(width), build.YMM(), build.YMM()
	build.VPXOR(first, first, first)
	build.VPXOR(zeros, zeros, zeros)
	loop("each", length("values"), lanes, func(at reg.Register) {
		found, mask := build.YMM(), build.GP64()
		build.VPCMPEQD(element(values, at, 4), zeros, found)
		build.VMOVMSKPS(found, mask.As32())
		build.XORQ(flip, mask)
		build.VPMOVZXBD(element(table, mask, 8), found)
		build.VPADDD(first, found, found)
		build.VMOVDQU(found, element(chosen, count, 4))
		build.POPCNTQ(mask, mask)
		build.ADDQ(mask, count)
		build.VPADDD(step, first, first)
	})
	build.Store(count, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

func index(slice operand.Mem) reg.GPVirtual {
	value := build.GP64()
	build.MOVLQZX(slice, value)
	return value
}

// These passes are scalar. They are here to shed bounds checks and branches.

func countChildren() {
	build.TEXT("countChildrenAVX2", build.NOSPLIT, "func(parent, waiting []int32)")
	parent, waiting := base("parent"), base("waiting")
	loop("each", length("parent"), lanes, func(at reg.Register) {
		for lane := range lanes {
			build.INCL(element(waiting, index(element(parent, at, 4).Offset(4*lane)), 4))
		}
	})
	build.RET()
}

func peel() {
	build.TEXT("peelAVX2", build.NOSPLIT, "func(order []int32, leaves int, parent, waiting []int32, carried []int64) int")
	order, parent, waiting, carried := base("order"), base("parent"), base("waiting"), base("carried")
	end := build.Load(build.Param("leaves"), build.GP64())
	step := func(at reg.Register) {
		child, weight := index(element(order, at, 4)), build.GP64()
		above := index(element(parent, child, 4))
		build.MOVQ(element(carried, child, 8), weight)
		build.ADDQ(weight, element(carried, above, 8))
		build.MOVL(above.As32(), element(order, end, 4))
		left := index(element(waiting, above, 4))
		build.DECL(left.As32())
		build.MOVL(left.As32(), element(waiting, above, 4))
		build.CMPL(left.As32(), operand.U8(1))
		build.ADCQ(operand.U8(0), end)
	}
	build.Comment("Fetching ahead pays only where the arrays outgrow the cache.")
	build.CMPQ(length("parent"), operand.U32(1<<16))
	build.JGT(operand.LabelRef("large"))
	loop("near", end, 1, step)
	build.JMP(operand.LabelRef("done"))
	build.Label("large")
	loop("far", end, 1, func(at reg.Register) {
		later := index(element(order, at, 4).Offset(4 * lookahead))
		build.PREFETCHT0(element(parent, later, 4))
		build.PREFETCHT0(element(carried, later, 8))
		above := index(element(parent, index(element(order, at, 4).Offset(4*lookahead/2)), 4))
		build.PREFETCHT0(element(carried, above, 8))
		build.PREFETCHT0(element(waiting, above, 4))
		step(at)
	})
	build.Label("done")
	build.Store(end, build.ReturnIndex(0))
	build.RET()
}

func prefetch() {
	build.TEXT("prefetchAVX2", build.NOSPLIT, "func(values []float64, positions []int32)")
	values, positions := base("values"), base("positions")
	loop("each", length("positions"), 1, func(at reg.Register) {
		build.PREFETCHT0(element(values, index(element(positions, at, 4)), 8))
	})
	build.RET()
}

func settle() {
	build.TEXT("settleAVX2", build.NOSPLIT, "func(order, parent []int32, vote []int8)")
	order, at, parent, vote := base("order"), length("order"), base("parent"), base("vote")
	build.JMP(operand.LabelRef("test"))
	build.Label("loop")
	child, inherited := index(element(order, at, 4)), build.GP32()
	build.MOVBLZX(element(vote, index(element(parent, child, 4)), 1), inherited)
	build.MOVB(inherited.As8(), element(vote, child, 1))
	build.Label("test")
	build.DECQ(at)
	build.JGE(operand.LabelRef("loop"))
	build.RET()
}

func countAbove() {
	build.TEXT("countAboveAVX2", build.NOSPLIT, "func(counts, carried []int64, vote []int8, limits *[4]int64)")
	counts, carried, vote := base("counts"), base("carried"), base("vote")
	table := operand.Mem{Base: build.Load(build.Param("limits"), build.GP64())}
	var limits [3]reg.VecVirtual
	for i := range limits {
		limits[i] = build.YMM()
		build.VPBROADCASTQ(table.Offset(8*i), limits[i])
	}
	loop("each", length("counts"), 4, func(at reg.Register) {
		yes, no, limit, above := build.YMM(), build.YMM(), build.YMM(), build.YMM()
		build.Comment("A blend reads the top bit, so each of a vote's two bits moves there.")
		build.VPMOVZXBQ(element(vote, at, 1), no)
		build.VPSLLQ(operand.U8(63), no, yes)
		build.VPSLLQ(operand.U8(62), no, no)
		build.VBLENDVPD(yes, limits[1], limits[0], limit)
		build.VBLENDVPD(no, limits[2], limit, limit)
		build.VMOVDQU(element(carried, at, 8), above)
		build.VPCMPGTQ(limit, above, above)
		build.VMOVDQU(element(counts, at, 8), limit)
		build.VPSUBQ(above, limit, limit)
		build.VMOVDQU(limit, element(counts, at, 8))
	})
	build.VZEROUPPER()
	build.RET()
}
