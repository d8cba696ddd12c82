//go:build !amd64 || purego

package vector

func addSplits(sums *[4]SplitRow, s *Splits, own []float64, rest int) {
	addSplitsPortable(sums, s, own, rest)
}
