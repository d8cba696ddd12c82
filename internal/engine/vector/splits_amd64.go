//go:build !purego

package vector

import "math/bits"

//go:noescape
func addSplitsAVX2(sums *[4][4]float64, opposing, silent *[4]float64, own *float64, rest, tests int, reversedTruth uint64)

func addSplits(sums *[4]SplitRow, s *Splits, own []float64, rest int) {
	if hasAVX2 {
		addSplitsAVX2(sums, &s.Opposing[0], &s.Silent[0], &own[0], rest, s.Tests, bits.Reverse64(s.Truth))
		return
	}
	addSplitsPortable(sums, s, own, rest)
}
