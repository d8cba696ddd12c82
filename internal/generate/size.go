package generate

// StoredArcs is about how many arcs Build would store for that many voters, so that a caller with a
// tighter limit than Build's can refuse first.
func (s Spec) StoredArcs(voters int) float64 {
	if s.count >= voters {
		return 0 // Build refuses it
	}
	n := float64(voters)
	switch s.family {
	case gnp:
		return s.chance * n * (n - 1)
	case preferential:
		return 2 * float64(s.count) * n
	case smallWorld, spatial:
		return float64(s.count) * n
	}
	return 0
}
