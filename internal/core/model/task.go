package model

// Task is a group of quantities that one computation yields together. Shards store its name, and its
// number picks a stream of random numbers, so new tasks go at the end.
type Task uint8

const (
	// Power yields Values and Accept, and on request Positive, Negative and Reject.
	Power Task = iota
	// Shapley yields Values alone, as do all the tasks below.
	Shapley
	// Delegative is asked only of games in which nobody has two neighbours.
	Delegative
	// DeeganPackel and all the tasks below are asked only of games without delegation or abstention.
	DeeganPackel
	Johnston
	PublicGood
	PublicHelpXi
	Felsenthal
	// Shift is asked only of games without traits.
	Shift
	// Owen, BanzhafOwen and CoalitionalBanzhaf are asked only of games with blocs.
	Owen
	BanzhafOwen
	CoalitionalBanzhaf
)

// ByOrder says, for an index of blocs, whether the other blocs and the members of a voter's own join as they
// come before the voter in a random order. If not, each joins on a fair coin.
func (t Task) ByOrder() (others, own bool) { return t == Owen, t != BanzhafOwen }
