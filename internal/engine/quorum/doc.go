// Package quorum computes power under a rule on two scores, such as a majority with a quorum under abstention,
// or a double majority of weight and heads. No delegation may be left to chance.
//
// Power is the measure of Colley, Delemazure and Gilbert (Section 2.1, Definition 4). The method is not in the paper.
//
// # Edges
//
// A block is a direct voter with all their followers. Blocks are independent, and each adds to the two scores X one of
// three pairs v, for abstention, yes and no (scores.go, blocks.go). A proposal passes where X lies above a staircase.
// Let a voter go over from no to yes on one score first, and then on the other. They are critical if either move
// crosses an edge of the staircase, and at most one does. So power is a sum, over the edges, of the chance that one
// score of the other blocks lies in a window just short of the edge while the other score lies along it.
//
// # The sum
//
// Each edge has a tilt t that moves the mean of X onto it (tilt.go). With q the tilted chances, w a pair of
// frequencies and x = t + iw,
//
//	G(w) = product over blocks of f(w),    f(w) = sum over choices of q e^(iw.v)
//
// and the chance that the scores without one block lie in a rectangle is
//
//	(Z / z) (1 / L1 L2) sum over w of G(w) / f(w) * K1(x1) K2(x2)
//
// Z and z are the means of e^(t.X) and of the block's e^(t.v), the periods L cover the tilted law, and K is the
// geometric series of e^(-xy) over a side of the rectangle (spectrum.go, chance.go). Light blocks enter log G by a
// series in w, and the chances of light voters are a series in their weight (series.go).
//
// # The error
//
// With all L frequencies of a score the sum is exact. With fewer, a filter smooths the law. The error then adds the
// size of the highest octave at the window (chance.go) to what lies beyond it: returns of G and single likely
// elections (roughness.go, slanted.go). Frequencies are doubled where that helps most (solve.go).
//
// # Other shapes
//
// A quorum of yes weight that is rough down to the scale of the crowd gets a fine grid in one dimension (line.go).
// Blocks that dwarf all the others have their choices listed (dominant.go).
// A game of few blocks has all its elections listed (list.go).
//
// docs/quorum.md gives the limits.
package quorum
