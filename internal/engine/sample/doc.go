// Package sample estimates power from random elections, since on an arbitrary network it is #P-hard to
// compute (Section 3, Theorem 2 of Colley, Delemazure and Gilbert). scope.go says what each of the
// estimators serves.
//
// # Counting
//
// A voter's power is their chance of being critical (Definition 4 and Theorem 1). So over k elections D
//
//	power_i ≈ (1/k) sum of (W(D with i at yes) - W(D with i at no)) / 2
//
// which is the estimator of Appendix A.5, Theorem 7; see count.go. The Shapley-Shubik index is the same
// chance when each election first draws the chance p of a yes vote uniformly, because the integral of
// p^s (1-p)^(n-1-s) is its weight s! (n-1-s)! / n!. The delegative index is that of Appendix A.2.
//
// # Coalition indices
//
// These are not in the paper. Each is E[credit_i] / E[sum of all credits] over uniform coalitions; see
// coalition.go. A winning coalition with c critical members gives each of them 1/c under Johnston's
// index. Deegan-Packel gives the same, and the public good index gives 1, only if it is minimal.
// The public help index xi gives each of its s members 1/s^2. The indices of blocs are chances, and are counted; see blocs.go.
//
// # Integrating
//
// This is not in the paper either. Let F be who follows whom and who abstains. By the tower rule
//
//	power_i = E[P(i is critical | F)]
//
// and package fourier computes the inner chance, so only F is drawn (Rao-Blackwellisation); see
// integrate.go. That chance is nearly proportional to the weight that i carries, so the estimate is
//
//	mean of P(i is critical | F) + slope_i * gap_i
//
// where gap_i, from package flow, is a control variate of mean zero. The slopes come from a pilot run
// that is no part of the result, so they add no bias; see correction.go.
//
// Beside large holders, power itself flows. Whether j is critical does not depend on j's own choice, so with m_i the chance
// in one sample and a_ji the chance that j delegates to i,
//
//	power_i = E[m_i - sum of m_j over the j who delegate to i in the sample] + sum over j of a_ji power_j
//
// The bracket is small, so their rare visits are computed and not drawn; see powerflow.go. That holds for counts
// too; see countflow.go.
//
// Where rare choices of the heavy voters hold much of someone's power, half of the forests are steered to
// such choices and weighed back (importance sampling); see mixture.go.
//
// The Shapley-Shubik index takes the inner chance at a few leans for each forest (lean.go). Restricted proxy
// voting takes two elections out of it (restricted.go).
//
// # Tilting
//
// Where one outcome is rare, package tilt draws the elections in which it is not, and they are weighed back; see tilt.go.
//
// # Blocks
//
// A run is cut into blocks of samples. Each draws from a stream that depends only on the seed and the
// block's number, and Sums add up to the same bits in any order. So threads, shards and checkpoints
// only decide who does which block, and never change the result. A run without a goal takes its length
// from a trial; see length.go.
package sample
