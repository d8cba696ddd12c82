// Package exact computes power under delegation with no error but rounding: on any small network, on
// proxy and complete networks of many voters, and under unanimity. "The paper" is Colley, Delemazure and
// Gilbert, "Measuring a Priori Voting Power: Taking Delegations Seriously" (IJCAI 2023).
//
// # The measure
//
// Each voter independently votes, abstains or delegates to a neighbour, and a voter whose chain runs
// into a cycle casts no vote. With D the choices of all, Definition 4 of the paper is
//
//	power(i) = sum_D P(D) (passes(D, but i votes yes) - passes(D, but i votes no))
//
// By Theorem 1 that is the chance that i is critical. Its positive and negative sides are the parts in
// which i ends at yes and at no. The choice to abstain extends the paper's model.
//
// The Shapley value is the integral over t in (0, 1) of the power when each direct vote is yes with the
// chance t. Every engine here finds the power under such a biased coin, and coins.go has the quadrature.
//
// # The engines
//
// The sum over D has too many terms, so each engine groups those of equal chance. Its comment has the
// formulas.
//
//	unanimity.go  a product over the voters
//	proxy.go      by the votes of the proxies (Section 4 and Appendix A.4)
//	complete.go   by how many end at yes and at no (Section 5)
//	subsets.go    by the sets that end at yes and at no
//
// The proxy and complete engines share the counts of Lemma 1, in partitions.go.
//
// # Costs
//
// A Cost counts the steps of a run. The seconds for one step, and the fractions that stand for an
// average size, are approximate, and serve only to choose an engine. The benchmarks report each estimate
// beside the measured time.
package exact
