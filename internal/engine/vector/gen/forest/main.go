// Forest writes the kernels that draw and resolve one election.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes     = 8
	lookahead = 32
)

func main() {
	build.ConstraintExpr("!purego")
	drawLanes()
	selectBy()
	countChildren()
	peel()
	prefetch()
	settle()
	countAbove()
	build.Generate()
}

func base(slice string) reg.Register   { return build.Load(build.Param(slice).Base(), build.GP64()) }
func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }

func element(slice, index reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: slice, Index: index, Scale: size}
}

// loop runs body for at = 0, step, ... while at is below end, which body may raise.
func loop(label string, end reg.Register, step uint8, body func(at reg.Register)) {
	at := build.GP64()
	build.XORQ(at, at)
	build.JMP(operand.LabelRef(label + "Test"))
	build.Label(label)
	body(at)
	build.ADDQ(operand.U8(step), at)
	build.Label(label + "Test")
	build.CMPQ(at, end)
	build.JLT(operand.LabelRef(label))
}

func broadcast(value reg.GPVirtual) reg.VecVirtual {
	all := build.YMM()
	build.VMOVD(value.As32(), all.AsX())
	build.VPBROADCASTD(all.AsX(), all)
	return all
}
