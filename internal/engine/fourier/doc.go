// Package fourier computes the chance of being critical, given who follows whom, by a Fourier sum.
//
// That chance is the measure of Colley, Delemazure and Gilbert (Section 2.1, Definition 4 and Theorem 1)
// with the delegations fixed; without any it is the Penrose-Banzhaf measure (Proposition 1). The method
// is not in the paper. [Engine] serves games whose delegations are fixed, and [Integrator] serves the
// sampler, one [Forest] at a time.
//
// # The sum
//
// A block is a direct voter with all their followers. Block r weighs R_r and votes yes on a fair coin.
// The weight cast is fixed, so a rule on one column reads Y >= T for the yes weight Y, and
//
//	G(x) = E e^(xY) = product over r of (1 + e^(x R_r)) / 2
//
// Take x = tilt + 2 pi i k / L for k from 0 to L - 1, with L above the total weight. The inverse discrete
// transform is P(Y = y) = (1/L) sum of G(x) e^(-xy), and a geometric series over y gives
//
//	P(a <= Y < b) = (1/L) sum of G(x) (e^(-xa) - e^(-xb)) / (1 - e^(-x))
//
// A voter who carries s of a block of weight R is critical when the block votes yes and T <= Y < T + s,
// or votes no and T - s <= Y < T. To keep only the block's yes is to divide G by 1 + e^(-xR), so
//
//	positive = (1/L) sum of G(x) e^(-xT) (1 - e^(-xs)) / ((1 - e^(-x)) (1 + e^(-xR)))
//	negative = the same, each term times e^(-x(R - s))
//
// # Making it short
//
//   - The tilt moves the mean of Y to T, so that the terms have the size of the answer. L then need only
//     cover the tilted law, by Hoeffding's inequality (the paper's Theorem 6). See spectrum.go.
//   - Only the k at which |G| is not negligible are kept (sieve.go), and the rest estimated (error_model.go).
//   - Light blocks enter log G through the series of log cosh (smooth.go), and their members' chances are
//     polynomials in R and s (series.go, taylor.go).
//   - Blocks that keep G from dying out, such as dominant holders or those that miss a lattice, are split
//     off and their sums listed (split.go). The others are the smooth part, which has a threshold for each
//     listed sum (mixture.go). Either part may be empty; plan.go chooses them.
//   - Of a large class of equal blocks only the likely sums are listed (tiers.go).
//
// # Blocks that are no fair coins
//
// A block has a law (law.go): its own chances p to vote no, abstain and vote yes, which add 0, aR and R to a
// score. Where the weight cast is fixed the score is Y. Otherwise the rule is one linear test, which sets a.
// The block's factor of G is e^(xR) f(R), with
//
//	f(R) = p_yes + p_abstain e^(-x(1 - a)R) + p_no e^(-xR)
//
// and a voter who carries s of it is critical with the chance
//
//	(1/L) sum of G(x) e^(-xT) (1 - e^(-xs)) / (1 - e^(-x)) * f(R - s) / f(R)
//
// whose three sides are the three terms of f(R - s). Light blocks enter log G through their cumulants
// (cumulants.go), and a block with one possible choice only moves T. A split follower has one such
// quotient for each parcel (parcels.go).
//
// # Shapley-Shubik
//
// That index is the mean of power over the chance t of a yes, so all blocks get a law that follows t. The engine
// places the leans and checks the result in shapley.go, picks a plan for each in shapley_plans.go, and adds up in
// shapley_sums.go. The sampler's few leans for each forest come from shapley_integrator.go.
//
// # Proxy networks
//
// Given how many proxies vote yes, the delegators are blocks with laws, beside a list of the proxies' own
// sums. proxy.go solves one such game for each count, and proxy_sums.go makes the lists.
//
// docs/numeric.md gives the limits.
package fourier
