// Package classic holds the exact engines for games in which nobody delegates, or all delegations are
// fixed, and for the indices that count coalitions. "The paper" is Colley, Delemazure and Gilbert,
// "Measuring a Priori Voting Power: Taking Delegations Seriously" (IJCAI 2023).
//
// # The indices
//
// Without delegation, the paper's measure (Definition 4) is the Penrose-Banzhaf measure (Proposition 1).
// Among n voters, i is critical in a coalition S if S wins and S without i loses. Each index is a sum
// over those S:
//
//	power          2^(1-n)
//	Shapley-Shubik (|S|-1)! (n-|S|)! / n!
//	Johnston       1 / (the number of critical members of S)
//	Deegan-Packel  1 / |S|, if every member of S is critical
//	public good    1, if every member of S is critical
//	Felsenthal     1, if no smaller coalition wins
//	shift          as public good, if S also loses whenever a strictly weaker outsider replaces a member
//
// The public help index xi sums 1 / |S|^2 over all winning S that hold i. It and the last five are then
// scaled to sum to 1. The delegative index (Appendix A.2) is the power in the
// game where a member's weight counts only if their whole chain of delegates is in S.
//
// The Shapley-Shubik term is the beta integral of t^(|S|-1) (1-t)^(n-|S|) over (0, 1). So that index is
// the integral of the power when each vote is yes with the chance t. The integrand is a polynomial,
// which Gauss-Legendre quadrature integrates exactly.
//
// # The engines
//
// Each engine's comment has its formulas.
//
//	symmetry.go     closed forms, where all voters but the dummies are interchangeable
//	convolution.go  the generating function of the total score
//	halves.go       meeting in the middle, for weights of any size
//	ranked.go       Deegan-Packel, Johnston and public good, from the heaviest voter down
//	paths.go        Felsenthal and shift, by counting paths through a graph
//	leanings.go     public help xi, from the power at a few dozen leans
//	blocs.go        the indices of blocs, by generating functions, and in blocs_coalitions.go by enumeration
//	trees.go        the delegative index, by generating functions of subtrees
//	coalitions.go   every index but those of blocs, by enumeration
//
// # Costs
//
// A Cost counts the steps of a run. The seconds or work for one step are approximate, and serve only to
// choose an engine. BenchmarkEngines reports each estimate beside the measured time.
package classic
