package network_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/liquidpower/liquidpower/network"
)

func ExampleNamed() {
	ids := []string{"ada", "ben", "cy"}
	n, err := network.Named(ids, []network.NamedArc{{From: "cy", To: "ada"}, {From: "ben", To: "ada"}})
	if err != nil {
		log.Fatal(err)
	}
	for from, to := range n.Arcs() {
		fmt.Println(ids[from], ids[to])
	}
	// Output:
	// ben ada
	// cy ada
}

// The first voter picks the second three times as often as the third.
func ExampleWeighted() {
	n, err := network.Weighted(3, []network.Arc{{From: 0, To: 1}, {From: 0, To: 2}}, []float64{3, 1})
	if err != nil {
		log.Fatal(err)
	}
	text, err := json.Marshal(n)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))
	// Output: {"Voters":3,"Arcs":[{"From":0,"To":1},{"From":0,"To":2}],"Strengths":[3,1]}
}

func ExampleComplete() {
	n, err := network.Complete(100_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Size())
	// Output: 100000
}

func ExampleLayers() {
	n, err := network.Layers(3, 3)
	if err != nil {
		log.Fatal(err)
	}
	for from, to := range n.Arcs() {
		fmt.Println(from, to)
	}
	// Output:
	// 0 1
	// 1 2
}

func ExampleGnp() {
	n, err := network.Gnp(4, 0.3, 1)
	if err != nil {
		log.Fatal(err)
	}
	for from, to := range n.Arcs() {
		fmt.Println(from, to)
	}
	// Output:
	// 0 2
	// 1 3
	// 2 0
	// 3 1
}

// Rewiring moves links, and keeps their number.
func ExampleSmallWorld() {
	n, err := network.SmallWorld(50, 4, 0.2, 1)
	if err != nil {
		log.Fatal(err)
	}
	arcs := 0
	for range n.Arcs() {
		arcs++
	}
	fmt.Println(arcs)
	// Output: 200
}
