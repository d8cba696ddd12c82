//go:build linux

package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
)

// governance times a million parcels among 10,000 delegates under each system.
func (b *bench) governance() {
	parcels := b.parcels(1_000_000, 10_000)
	questions := [][]string{nil, {"--abstain", "0.8", "--rule", "yes > no and yes >= 8% of total"}}
	header("system", "simple majority", "memory", "80% abstention and a quorum", "memory")
	for _, system := range []string{"governor", "snapshot", "cosmos", "split"} {
		if !b.wants(system) {
			continue
		}
		cells := []string{"`" + system + "`"}
		for _, flags := range questions {
			used := b.run(append([]string{"power", "--delegations", parcels, "--system", system, "--format", "csv"}, flags...)...)
			cells = append(cells, used.time(), used.memory())
		}
		row(cells...)
	}
}

// parcels writes heavy-tailed amounts with 18 decimals. One holder in five has two delegates, and the
// delegate of rank k is picked about as often as 1/k.
func (b *bench) parcels(count, delegates int) string {
	random := rand.New(rand.NewPCG(1, 1))
	return b.write("parcels.csv", func(w io.Writer) {
		fmt.Fprintln(w, "delegator,delegate,amount")
		for parcel := range count {
			holder, delegate := parcel-parcel/6, int(math.Pow(float64(delegates+1), random.Float64()))
			whole := uint64(math.Pow(1-random.Float64(), -1/1.2))
			fmt.Fprintf(w, "0x%040x,delegate-%d,%d.%018d\n", holder+1, delegate, whole, random.Uint64N(1e18))
		}
	})
}
