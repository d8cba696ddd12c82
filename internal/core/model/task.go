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
	// DeeganPackel, Johnston and PublicGood are asked only of games without delegation or abstention.
	DeeganPackel
	Johnston
	PublicGood
)
