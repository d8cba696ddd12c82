// Package liquidpower computes how much say each voter has when votes can be delegated: the chance
// that they decide the outcome, given weights, a voting rule and a network of who may delegate to
// whom. This is the a priori voting power of Colley, Delemazure and Gilbert (IJCAI 2023). Without
// delegation it is the Penrose-Banzhaf measure.
//
// Describe the electorate with [game.Game] and package network, or [Read] it from files, and call [Measure].
// [Compare], [Sweep], [Suggest], [FindCoalitions], [FindDesign] and [ReadHistory] answer further questions.
// None of them changes the game. Bad input gives an [Error].
//
// A program that compiles against this package, game and network keeps working in later releases.
// Structs may gain fields, so name the fields in literals. The choice of engine, and so the digits
// that a seed gives, may improve from release to release.
package liquidpower

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Measure returns the power of every voter. It does not change the game, and may be called from
// several goroutines at once.
//
// Unless Options.Time ends the run, the same game and options give the same result on any number of
// threads. If ctx ends while it samples, Measure returns the estimate so far, marked as Partial,
// together with ctx's error. With any other error the result is nil.
func Measure(ctx context.Context, g *game.Game, options Options) (*Result, error) {
	if g == nil {
		return nil, g.Validate()
	}
	found, err := measure.Run(ctx, g, options.internal())
	if found == nil {
		return nil, exported(err)
	}
	return resultOf(g, found), err
}
