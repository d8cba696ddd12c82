package liquidpower_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/network"
)

func ExampleRead() {
	ctx := context.Background()
	read, err := liquidpower.Read(ctx, liquidpower.Source{Voters: "examples/paper/voters.csv", Network: "examples/paper/arcs.csv"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(read.Notes[0])
	result, err := liquidpower.Measure(ctx, read.Game, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.3f\n", result.Voters[0].ID, result.Voters[0].Power)
	// Output:
	// examples/paper/voters.csv: columns used: voter = "voter", weight = "weight"
	// a 0.511
}

func ExampleRead_ballots() {
	source := liquidpower.Source{
		Delegations: "examples/staking/stakes.csv", System: game.Cosmos, Decimals: 6,
		Ballots: "examples/staking/ballots.csv", Choices: "no=NO_WITH_VETO",
	}
	read, err := liquidpower.Read(context.Background(), source)
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := read.Game.Tally(read.Ballots)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Accepted, outcome.Yes, outcome.No)
	// Output:
	// false 17442 31679
}

func ExampleReadHistory() {
	history, err := liquidpower.ReadHistory(context.Background(), liquidpower.Source{Ballots: "examples/dao/history.csv"})
	if err != nil {
		log.Fatal(err)
	}
	for _, voter := range history.Voters[:2] {
		fmt.Printf("%s decided %d of %d proposals\n", voter.ID, voter.Decisive, len(history.Proposals))
	}
	// Output:
	// fund decided 1 of 5 proposals
	// ada decided 0 of 5 proposals
}

func ExampleError() {
	_, err := liquidpower.Read(context.Background(), liquidpower.Source{Voters: "examples/parliament/seats.csv", WeightColumn: "Seats", IDColumn: "Party"})
	if fault, ok := errors.AsType[*liquidpower.Error](err); ok {
		fmt.Println(fault.File, fault.Line, fault.Field)
		fmt.Println(fault.Cause)
		fmt.Println(fault.Cure)
	}
	// Output:
	// examples/parliament/seats.csv 6 Source.Duplicates
	// "Centre" is also on line 3
	// give Source.Duplicates = sum, first or last, or pick rows with Source.Where
}

// What does the last voter gain if the first may delegate to them?
func ExampleCompare() {
	ids := []string{"ada", "ben", "cy"}
	arcs, err := network.Named(ids, []network.NamedArc{{From: "ada", To: "cy"}})
	if err != nil {
		log.Fatal(err)
	}
	before := game.Game{IDs: ids, Weights: game.Whole(1, 1, 1)}
	after := before
	after.Network = arcs
	compared, err := liquidpower.Compare(context.Background(), &before, &after, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, change := range compared.Change {
		fmt.Printf("%s %+.3f\n", after.ID(i), change.Value)
	}
	// Output:
	// ada +0.000
	// ben -0.167
	// cy +0.167
}

func ExampleSweep() {
	g := &game.Game{Weights: game.Whole(4, 4, 4, 2, 2, 1)}
	points, err := liquidpower.Sweep(context.Background(), g, liquidpower.Plan{Vary: []string{"quota=11:13"}}, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range points {
		fmt.Println(point.Values[0].RatString(), point.Result.Voters[5].Power)
	}
	// Output:
	// 11 0.1875
	// 12 0
	// 13 0.125
}

// The denser a random network, the more alike its voters are.
func ExampleSweep_networks() {
	g := &game.Game{Weights: game.Whole(1, 1, 1, 1, 1, 1, 1)}
	plan := liquidpower.Plan{Vary: []string{"p=0.3,0.9"}, Network: "gnp", Networks: 5}
	points, err := liquidpower.Sweep(context.Background(), g, plan, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range points {
		fmt.Printf("%v %.2f\n", point.Values[0].FloatString(1), point.Result.Concentration.Power.Gini)
	}
	// Output:
	// 0.3 0.14
	// 0.9 0.03
}

func ExampleSuggest() {
	g := &game.Game{IDs: []string{"ada", "ben", "cy", "dee"}, Weights: game.Whole(3, 2, 1, 1)}
	dee, err := g.Find("dee")
	if err != nil {
		log.Fatal(err)
	}
	advice, err := liquidpower.Suggest(context.Background(), g, dee, 1, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range advice.Arcs {
		fmt.Printf("%s to %s %+.3f\n", g.ID(s.Arc.From), g.ID(s.Arc.To), s.Change.Value)
	}
	// Output:
	// ada to dee +0.250
}

func ExampleFindCoalitions() {
	g := &game.Game{Weights: game.Whole(40, 30, 20, 11)}
	found, err := liquidpower.FindCoalitions(context.Background(), g, liquidpower.Listing{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Winning, "win, and the fewest are", len(found.Fewest.Pass))
	for _, coalition := range found.Listed {
		fmt.Println(coalition.Members, coalition.Weight)
	}
	// Output:
	// 8 win, and the fewest are 2
	// [0 3] 51
	// [0 2] 60
	// [0 1] 70
	// [1 2 3] 61
}

// Seats for eight regions, so that power follows the square root of the population.
func ExampleFindDesign() {
	g := &game.Game{Weights: game.Whole(830, 670, 590, 470, 380, 190, 170, 110)}
	goal := liquidpower.Goal{Target: liquidpower.Sqrt, Sum: 100, FreeQuota: true}
	design, err := liquidpower.FindDesign(context.Background(), g, goal, liquidpower.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f of the power is wanted for the first region\n", design.Targets[0])
	fmt.Println("everyone is within a tenth of their target:", design.Miss < 0.1)
	// Output:
	// 0.183 of the power is wanted for the first region
	// everyone is within a tenth of their target: true
}

func ExampleConcentration() {
	result, err := liquidpower.Measure(context.Background(), &game.Game{Weights: game.Whole(6, 3, 1)}, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c := result.Concentration
	fmt.Printf("%.1f of the weight, %.1f of the power, %d dummies, veto %v\n", c.Weight.Top1, c.Power.Top1, c.Dummies, c.Fewest.Veto)
	// Output: 0.6 of the weight, 1.0 of the power, 2 dummies, veto [0]
}
