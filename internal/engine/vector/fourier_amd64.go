//go:build !purego

package vector

//go:noescape
func expandAVX2(s *Series, carried *int64, block *int32, power, positive, negative *float64, beyond *int32, count int) int

// expandVectors does as many voters as fill whole vectors, and counts those beyond the limits.
func (s *Series) expandVectors(e *Expansion) (done, beyond int) {
	done = len(e.Block) &^ 3
	if !hasAVX2 || done == 0 {
		return 0, 0
	}
	var positive, negative *float64
	if e.Positive != nil {
		positive, negative = &e.Positive[:done][0], &e.Negative[:done][0]
	}
	return done, expandAVX2(s, &e.Carried[:len(e.Block)][0], &e.Block[0], &e.Power[:done][0], positive, negative, &e.Beyond[:done][0], done)
}
