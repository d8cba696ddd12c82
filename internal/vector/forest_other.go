//go:build !amd64 || purego

package vector

var (
	draw          = drawPortable
	selectBy      = selectPortable
	countChildren = countChildrenPortable
	peel          = peelPortable
	settle        = settlePortable
	countAbove    = countAbovePortable
)
