// Package tilt draws elections from a law under which a rare outcome is common. The method is not in the paper.
//
// # The law
//
// A [Tilt] gives each election a score S, which is linear in the weights at yes and no, and is at least 0
// wherever one way to the rare outcome is taken. The tilted law weighs an election by e^S / Z, where Z is
// the mean of e^S. So for any quantity m
//
//	E m = Z * (tilted mean of m / e^S)
//
// and 1 / e^S is at most 1 wherever m matters. If m has some votes integrated out, e^S has them integrated out too.
// A rule with several ways to the outcome has a tilt for each. Dividing by the sum of all their e^S shares
// each election out among them, and their estimates add up.
//
// # The chain
//
// One step of a [Chain] keeps the tilted law:
//
//  1. Given who follows whom, each voter who does not delegate draws yes, no or abstention with tilted odds.
//  2. Each voter who usually carries much draws a new choice, and takes it if their final vote stays the same.
//     That leaves S as it is, so it is a Metropolis move.
//  3. Each voter is pinned with the chance 1 - e^(-x), where x is what their final vote adds to S beyond the least that it could.
//  4. The voters on the chains that start at pinned voters keep their choices. All others draw afresh, untilted.
//
// Steps 3 and 4 are exact because e^S is, but for a constant, the sum over all sets of pinned voters of the
// product of their e^x - 1. Given the set and its chains, that product does not depend on anyone else's choice.
//
// # Annealing
//
// Let G(b) be the mean of e^(bS) given who follows whom. [Chain.Anneal] starts from an untilted election and
// raises b from 0 to 1, multiplying by G(new b) / G(old b) before each step. That product, times any mean over
// further steps, has the expectation of Z times the tilted mean, however slowly the chain mixes (annealed
// importance sampling).
package tilt
