//go:build !amd64 || purego

package vector

var (
	draw          = drawPortable
	selectBy      = selectPortable
	countChildren = countChildrenPortable
	peel          = peelPortable
	prefetch      = prefetchPortable
	settle        = settlePortable
	countAbove    = countAbovePortable
)
