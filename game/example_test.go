package game_test

import (
	"fmt"
	"log"

	"github.com/liquidpower/liquidpower/game"
)

func ExampleGame_Tally() {
	g := &game.Game{IDs: []string{"a", "b", "c", "d", "e"}, Weights: game.Whole(2, 3, 2, 1, 1)}
	outcome, err := g.Tally([]game.Ballot{
		game.Direct(game.Yes),
		game.Direct(game.No),
		game.DelegateTo(0),
		game.DelegateTo(4),
		game.DelegateTo(3),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("accepted:", outcome.Accepted, "by", outcome.Yes, "to", outcome.No)
	for voter, v := range outcome.Voters {
		fmt.Println(g.ID(voter), v.Vote, "carries", v.Carries, "critical:", v.Critical)
	}
	fmt.Println("lost in a cycle:", outcome.Cycles[0].Lost)
	// Output:
	// accepted: true by 4 to 3
	// a yes carries 4 critical: true
	// b no carries 3 critical: false
	// c yes carries 2 critical: true
	// d abstain carries 2 critical: true
	// e abstain carries 2 critical: true
	// lost in a cycle: 2
}

// Any monotone function can be the rule. Here the first voter has a veto.
func ExampleGame_accept() {
	g := &game.Game{
		Weights: game.Whole(1, 1, 1),
		Accept: func(votes []game.Vote) bool {
			return votes[0] != game.No && (votes[1] == game.Yes || votes[2] == game.Yes)
		},
	}
	outcome, err := g.Tally([]game.Ballot{game.Direct(game.No), game.Direct(game.Yes), game.DelegateTo(1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Accepted, outcome.Voters[0].Critical)
	// Output: false true
}

func ExampleParseWeight() {
	large, _ := game.ParseWeight("1.2e9")
	dust, _ := game.ParseWeight("0.000000000000000001")
	fmt.Println(large.Add(dust), large.Add(dust).Cmp(large))
	// Output: 1200000000.000000000000000001 1
}

func ExampleQuota() {
	for _, quota := range []string{"2/3", "100%", "270"} {
		rule, _ := game.Quota(quota)
		fmt.Println(rule)
	}
	// Output:
	// yes > 2/3 of cast
	// yes >= 100% of cast
	// yes >= 270
}

func ExampleParseRule() {
	rule, err := game.ParseRule("yes>50% of cast and cast>=1/3 of total")
	fmt.Println(rule, err)
	// Output: yes > 50% of cast and cast >= 1/3 of total <nil>
}
