package network_test

import (
	"fmt"
	"log"

	"github.com/liquidpower/liquidpower/network"
)

func ExampleNew() {
	// Voter 0 may delegate to voter 1 or 2, and voter 1 to voter 2.
	n, err := network.New(3, []network.Arc{{From: 1, To: 2}, {From: 0, To: 2}, {From: 0, To: 1}})
	if err != nil {
		log.Fatal(err)
	}
	for from, to := range n.Arcs() {
		fmt.Println(from, "->", to)
	}
	// Output:
	// 0 -> 1
	// 0 -> 2
	// 1 -> 2
}

func ExampleProxy() {
	n, err := network.Proxy(3, []int{1})
	if err != nil {
		log.Fatal(err)
	}
	for from, to := range n.Arcs() {
		fmt.Println(from, "->", to)
	}
	// Output:
	// 0 -> 1
	// 2 -> 1
}

func ExamplePreferential() {
	const seed = 1
	n, err := network.Preferential(100, 5, seed)
	if err != nil {
		log.Fatal(err)
	}
	inDegree := make([]int, n.Size())
	for _, to := range n.Arcs() {
		inDegree[to]++
	}
	fmt.Println("the first voter has", inDegree[0], "links and the last", inDegree[99])
	// Output: the first voter has 28 links and the last 5
}

func ExampleSpatial() {
	const seed = 1
	n, err := network.Spatial(4, 1, network.Gaussian, seed)
	if err != nil {
		log.Fatal(err)
	}
	for voter, nearest := range n.Arcs() {
		fmt.Println(voter, "->", nearest)
	}
	// Output:
	// 0 -> 3
	// 1 -> 0
	// 2 -> 3
	// 3 -> 2
}
