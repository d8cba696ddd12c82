// Package vector holds the kernels of the hot loops. Each has a portable twin that gives the same
// bits, and an AVX2 version that is chosen at run time. The build tag purego leaves the assembly out.
//
// The assembly is written by the programs under gen, a module of its own; go generate remakes it.
package vector
