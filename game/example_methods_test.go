package game_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"github.com/liquidpower/liquidpower/game"
)

func ExampleWhole() {
	weights := game.Whole(3, 2)
	fmt.Println(weights[0].Add(weights[1]), weights[0].Cmp(weights[1]), weights[1].Float64()/4)
	// Output: 5 1 0.5
}

func ExampleSameChance() {
	g := game.Game{Delegate: game.SameChance(0.25)}
	fmt.Println(g.Delegate(1), g.Delegate(10))
	// Output: 0.25 0.25
}

func ExampleGame_Find() {
	g := game.Game{IDs: []string{"ada", "ben"}, Weights: game.Whole(3, 2)}
	ben, err := g.Find("ben")
	if err != nil {
		log.Fatal(err)
	}
	g.Assume = map[int]game.Vote{ben: game.No}
	fmt.Println(ben, g.ID(ben), g.Weights[ben])
	// Output: 1 ben 2
}

func ExampleGame_Validate() {
	g := game.Game{Weights: game.Whole(3, 2), Total: game.Whole(4)[0]}
	if fault, ok := errors.AsType[*game.Error](g.Validate()); ok {
		fmt.Println(fault.Field)
		fmt.Println(fault)
	}
	// Output:
	// Game.Total
	// the voters weigh 5 together, which is more than the total of 4; raise Game.Total, or leave it out
}

func ExampleDirect() {
	g := game.Game{Weights: game.Whole(3, 2, 1)}
	outcome, err := g.Tally([]game.Ballot{game.Direct(game.No), game.Direct(game.Yes), game.Direct(game.Abstain)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Accepted, outcome.Yes, outcome.No, outcome.AbstainCast)
	// Output: false 2 3 1
}

func ExampleAbsent() {
	g := game.Game{Weights: game.Whole(3, 2)}
	outcome, err := g.Tally([]game.Ballot{game.Absent(), game.Direct(game.Yes)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Accepted, outcome.Abstain, outcome.AbstainCast)
	// Output: true 3 0
}

func ExampleDelegateTo() {
	fmt.Println(game.DelegateTo(2).Delegate())
	// Output: 2 true
}

// Weights, rules and ballots are text in JSON, and read back.
func Example_json() {
	var election struct {
		Weights []game.Weight
		Rule    game.Rule
		Ballots []game.Ballot
	}
	text := `{"Weights": ["0.1", "0.2", "0.3"], "Rule": "yes >= 0.3", "Ballots": ["yes", "0", "no"]}`
	if err := json.Unmarshal([]byte(text), &election); err != nil {
		log.Fatal(err)
	}
	g := game.Game{Weights: election.Weights, Rule: election.Rule}
	outcome, err := g.Tally(election.Ballots)
	if err != nil {
		log.Fatal(err)
	}
	written, err := json.Marshal(outcome.Voters[0])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Accepted, string(written))
	// Output: true {"Vote":1,"Critical":true,"Carries":"0.3","End":0,"Steps":0}
}
