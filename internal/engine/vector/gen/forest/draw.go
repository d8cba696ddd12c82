package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type stream [4]reg.VecVirtual

func rotate(value reg.VecVirtual, by uint8) {
	low := build.YMM()
	build.VPSRLD(operand.U8(32-by), value, low)
	build.VPSLLD(operand.U8(by), value, value)
	build.VPOR(low, value, value)
}

func (s stream) next() reg.VecVirtual {
	random, shifted := build.YMM(), build.YMM()
	build.VPADDD(s[0], s[3], random)
	rotate(random, 7)
	build.VPADDD(s[0], random, random)
	build.VPSLLD(operand.U8(9), s[1], shifted)
	build.VPXOR(s[0], s[2], s[2])
	build.VPXOR(s[1], s[3], s[3])
	build.VPXOR(s[2], s[1], s[1])
	build.VPXOR(s[3], s[0], s[0])
	build.VPXOR(shifted, s[2], s[2])
	rotate(s[3], 11)
	return random
}

// scale returns the high halves of the products random * bound.
func scale(random reg.VecVirtual, bound operand.Mem) reg.VecVirtual {
	bounds, even, odd := build.YMM(), build.YMM(), build.YMM()
	build.VMOVDQU(bound, bounds)
	build.VPMULUDQ(random, bounds, even)
	build.VPSRLQ(operand.U8(32), even, even)
	build.VPSRLQ(operand.U8(32), bounds, bounds)
	build.VPSRLQ(operand.U8(32), random, odd)
	build.VPMULUDQ(odd, bounds, odd)
	build.VPBLENDD(operand.U8(0b10101010), odd, even, even)
	return even
}

// baseOrNil is base, but 0 for an empty slice.
func baseOrNil(slice string) reg.Register {
	first, size := base(slice), length(slice)
	build.TESTQ(size, size)
	build.CMOVQEQ(size, first)
	return first
}

// unlessNil jumps over body, to a new label, where the pointer is 0.
func unlessNil(pointer reg.Register, label string, body func()) {
	build.TESTQ(pointer, pointer)
	build.JZ(operand.LabelRef(label))
	body()
	build.Label(label)
}

func drawLanes() {
	build.TEXT("drawLanes", build.NOSPLIT,
		"func(stream *[4][8]uint32, delegateUpTo, abstainUpTo, start, degree, targets, ownYesUpTo []int32, aliases []struct{ KeepUpTo, Other int32 }, yesUpTo int32, parent []int32)")
	state := operand.Mem{Base: build.Load(build.Param("stream"), build.GP64())}
	delegateUpTo, abstainUpTo := base("delegateUpTo"), base("abstainUpTo")
	start, degree, targets, parent := base("start"), base("degree"), base("targets"), base("parent")
	ownYesUpTo, aliases := baseOrNil("ownYesUpTo"), baseOrNil("aliases")
	voters, yesBar := build.GP64(), build.GP32()
	build.Load(build.Param("parent").Len(), voters)
	build.Load(build.Param("yesUpTo"), yesBar)
	sentinel, yesUpTo, ones := broadcast(voters), broadcast(yesBar), build.YMM()
	build.VPCMPEQD(ones, ones, ones)
	var s stream
	for i := range s {
		s[i] = build.YMM()
		build.VMOVDQU(state.Offset(32*i), s[i])
	}
	loop("each", voters, lanes, func(at reg.Register) {
		action, detail := s.next(), s.next()
		delegates, casts, choice := build.YMM(), build.YMM(), build.YMM()
		build.VPSRLD(operand.U8(1), action, action)
		build.VPCMPGTD(element(delegateUpTo, at, 4), action, delegates)
		build.VPXOR(ones, delegates, delegates)
		build.VPCMPGTD(element(abstainUpTo, at, 4), action, casts)
		unlessNil(ownYesUpTo, "leaning", func() { build.VMOVDQU(element(ownYesUpTo, at, 4), yesUpTo) })
		build.Comment("A mask is -1, so the choice is the sentinel less 0, -1 or -2.")
		build.VPSRLD(operand.U8(1), detail, choice)
		build.VPCMPGTD(yesUpTo, choice, choice)
		build.VPAND(casts, choice, choice)
		build.VPADDD(casts, choice, choice)
		build.VPSUBD(choice, sentinel, choice)
		arc := scale(detail, element(degree, at, 4))
		build.VPADDD(element(start, at, 4), arc, arc)
		unlessNil(aliases, "aliased", func() {
			build.Comment("A gather clears its mask. Those who take the alias leave the mask of the last gather.")
			keepUpTo, mask, leaves := build.YMM(), build.YMM(), build.YMM()
			build.VPXOR(keepUpTo, keepUpTo, keepUpTo)
			build.VMOVDQA(delegates, mask)
			build.VPGATHERDD(mask, element(aliases, arc, 8), keepUpTo)
			build.VPMULLD(element(degree, at, 4), detail, leaves)
			build.VPSRLD(operand.U8(1), leaves, leaves)
			build.VPCMPGTD(keepUpTo, leaves, leaves)
			build.VPAND(delegates, leaves, leaves)
			build.VPXOR(leaves, delegates, delegates)
			build.VPGATHERDD(leaves, element(aliases, arc, 8).Offset(4), choice)
		})
		build.VPGATHERDD(delegates, element(targets, arc, 4), choice)
		build.VMOVDQU(choice, element(parent, at, 4))
	})
	for i := range s {
		build.VMOVDQU(s[i], state.Offset(32*i))
	}
	build.VZEROUPPER()
	build.RET()
}
