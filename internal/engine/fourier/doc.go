// Package fourier integrates out the votes of independent blocks. Once it is settled who follows
// whom, the yes weight is a sum of block weights times fair coins, any rule on one column asks that
// it reach a threshold, and a voter is critical when it falls in a window as wide as what they carry.
//
// The solver divides the blocks in two. A few, such as dominant holders or those that miss a
// lattice, are split off and their sums listed outright. The rest are the crowd, whose distribution
// comes from the few terms of a tilted discrete Fourier sum that matter. Either part may be empty.
//
// Integrator serves the sampler, one Forest at a time. Engine serves games that have only one Forest.
// docs/numeric.md derives the method.
package fourier
