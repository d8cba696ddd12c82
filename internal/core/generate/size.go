package generate

import "github.com/liquidpower/liquidpower/internal/base/limit"

// CheckWithin refuses a size past the bounds, before the caller or Build takes memory for it.
func (s Spec) CheckWithin(voters int, bounds limit.Bounds) error {
	switch {
	case int64(voters) > bounds.Voters:
		return bounds.TooManyVoters().For("network")
	case s.storedArcs(voters) > float64(bounds.Arcs):
		return bounds.TooManyArcs().Hint("use fewer voters or fewer arcs a voter").For("network")
	}
	return checkMemory(voters, s.storedArcs(voters))
}

// storedArcs is about how many arcs Build would store for that many voters.
func (s Spec) storedArcs(voters int) float64 {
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
