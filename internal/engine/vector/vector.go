// Package vector holds the kernels of the hot loops. Each has a portable twin that gives the same
// bits, and an AVX2 version that is chosen at run time. The build tag purego leaves the assembly out.
//
// The kernels state what they compute; the packages that call them derive it and cite the paper.
//
//	convolve.go  a step of a convolution, and a dot product   engine/classic
//	wide.go      the same with a wide range of exponents      engine/exact
//	splits.go    sums over the subsets of a set of voters     engine/exact
//	forest.go    drawing and resolving one election           engine/sample/forest
//	fourier.go   polynomials for the power of light voters    engine/fourier
//
// A product is written float64(a*b) where it is added to, which forbids a fused multiply-add.
//
// The assembly is written by the programs under gen, a module of its own; go generate remakes it.
package vector
