package setup

import (
	"crypto/sha1"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func benchmarkLoad(b *testing.B, spec Spec, header string, rows int, row func(into []byte, random *rand.Rand) []byte) {
	var content strings.Builder
	content.WriteString(header)
	random := rand.New(rand.NewPCG(1, 2))
	var line []byte
	for range rows {
		line = row(line[:0], random)
		content.Write(line)
	}
	b.SetBytes(int64(content.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := load(spec, content.String()); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkEdgeList(b *testing.B) {
	for _, ids := range []struct{ name, pattern string }{{"numbers", "%d\t%d\n"}, {"names", "v%d,v%d\n"}} {
		for _, arcs := range []int{1_000_000, 10_000_000} {
			b.Run(fmt.Sprintf("ids=%s/arcs=%d", ids.name, arcs), func(b *testing.B) {
				benchmarkLoad(b, Spec{Network: "f"}, "", arcs, func(into []byte, random *rand.Rand) []byte {
					return fmt.Appendf(into, ids.pattern, random.IntN(arcs/10), random.IntN(arcs/10))
				})
			})
		}
	}
}

func BenchmarkMillionHolders(b *testing.B) {
	benchmarkLoad(b, Spec{Voters: "f"}, "address,balance\n", 1_000_000, func(into []byte, random *rand.Rand) []byte {
		return fmt.Appendf(into, "0x%016x%016X%08x,%d.%018d\n", random.Uint64(), random.Uint64(), random.Uint32(), random.IntN(1e6), random.Int64N(1e18))
	})
}

func BenchmarkMillionParcels(b *testing.B) {
	address := func(voter int) [20]byte { return sha1.Sum(strconv.AppendInt(nil, int64(voter), 10)) }
	for _, system := range []string{"governor", "snapshot", "cosmos", "split"} {
		b.Run(system, func(b *testing.B) {
			spec := Spec{Delegations: "f", System: system, Decimals: "18", Rule: "yes > no and yes >= 4% of total"}
			benchmarkLoad(b, spec, "delegator,delegate,amount\n", 1_000_000, func(into []byte, random *rand.Rand) []byte {
				return fmt.Appendf(into, "0x%x,0x%x,%d%018d\n", address(random.IntN(2e6)), address(random.IntN(1e4)), 1+random.IntN(1e4), random.Int64N(1e18))
			})
		})
	}
}
