//go:build !purego

package vector

var (
	draw          = fastest(drawAVX2, drawPortable)
	selectBy      = fastest(selectAVX2, selectPortable)
	countChildren = fastest(countChildrenAVX2, countChildrenPortable)
	peel          = fastest(peelAVX2, peelPortable)
	prefetch      = fastest(prefetchAVX2, prefetchPortable)
	settle        = fastest(settleAVX2, settlePortable)
	countAbove    = fastest(countAboveAVX2, countAbovePortable)
)

func fastest[Kernel any](avx2, portable Kernel) Kernel {
	if hasAVX2 {
		return avx2
	}
	return portable
}

func drawAVX2(stream *Stream, o *Options, yesUpTo int32, parent []int32) {
	drawLanes(stream, o.DelegateUpTo, o.AbstainUpTo, o.Start, o.Degree, o.Targets, o.YesUpTo, o.Aliases, yesUpTo, parent)
}

//go:noescape
func drawLanes(stream *Stream, delegateUpTo, abstainUpTo, start, degree, targets, ownYesUpTo []int32, aliases []Alias, yesUpTo int32, parent []int32)

//go:noescape
func selectAVX2(values []int32, zero bool, chosen []int32) int

//go:noescape
func countChildrenAVX2(parent, waiting []int32)

//go:noescape
func peelAVX2(order []int32, leaves int, parent, waiting []int32, carried []int64) int

//go:noescape
func prefetchAVX2(values []float64, positions []int32)

//go:noescape
func settleAVX2(order, parent []int32, vote []int8)

//go:noescape
func countAboveAVX2(counts, carried []int64, vote []int8, limits *[4]int64)
