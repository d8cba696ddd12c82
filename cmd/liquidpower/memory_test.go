//go:build linux

package main

import (
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

func TestWhatDoesNotFitIsRefusedInWords(t *testing.T) {
	d := newDesk(t, t.TempDir())
	d.check(os.WriteFile(d.path("list.txt"), []byte(strings.Repeat("1\n", 1_000_000)), 0o644))
	d.check(os.WriteFile(d.path("arcs.mtx"), []byte("%%MatrixMarket matrix coordinate pattern general\n9999 9999 9000000\n"), 0o644))
	d.check(os.WriteFile(d.path("arcs.txt"), []byte(strings.Repeat("1 2\n", 2_200_000)), 0o644))
	d.env = append(d.env, "GOMEMLIMIT=32MiB")
	for command, says := range map[string]string{
		"power --voters list.txt":                                    "list.txt: reading 1,000,000 rows needs about 1",
		"power --network arcs.mtx":                                   "line 2: reading the 9,999 nodes and 9,000,000 arcs",
		"power --network arcs.txt --undirected":                      "reading 2,200,000 rows on 2 voters",
		"power --weights 9000000x1":                                  "a list of 9,000,000 weights needs about 2",
		"power --weights 1 --total 9000001 --rest 1":                 "a rest of 9,000,000 voters",
		"power --weights 300000x1 --method sample":                   "sampling 300,000 voters",
		"power --network gnp:n=23,p=0.3 --method exact":              `the exact engine "subsets"`,
		"power --network complete:n=9000000":                         "a network of 9,000,000 voters",
		"generate preferential:n=100000,m=100":                       "100,000 voters and 19,980,000 arcs",
		"whatif --weights 100000x1 --method sample --set-weight 1=2": "sampling 100,000 voters",
	} {
		d.expectWords(d.expect(2, d.program, strings.Fields(command)...), says, "of memory, but GOMEMLIMIT is 32 MiB")
	}
}

func TestLimitsOfUlimitAreKept(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector reserves terabytes of addresses")
	}
	d := newDesk(t, t.TempDir())
	d.check(os.WriteFile(d.path("many.net"), []byte("*Vertices 50000000\n*Arcs\n1 2\n"), 0o644))
	// Threads reserve addresses, so the test must not depend on the number of cores.
	d.env = append(d.env, "GOMAXPROCS=2", "GOMEMLIMIT=64GiB")
	for _, flag := range []string{"-v", "-d"} {
		limited := "ulimit " + flag + ` 4194304 && exec "$0" power `
		d.expectWords(d.expect(2, "sh", "-c", limited+"--network many.net", d.program), "line 1: reading the 50,000,000 nodes", "GiB of memory")
		d.expect(0, "sh", "-c", limited+"--weights 100000x1", d.program)
	}
}

func TestFewerThreadsGiveTheSameResultInLessMemory(t *testing.T) {
	d := newDesk(t, t.TempDir())
	run := append([]string{d.program}, strings.Fields("power --network gnp:n=100000,p=0.00002 --method sample --estimator count --samples 32 --threads 64")...)
	free, tight := d.expect(0, "env", run...), d.expect(0, "env", append([]string{"GOMEMLIMIT=48MiB"}, run...)...)
	if free != tight {
		t.Errorf("with all memory:\n%s\nwith little:\n%s", free, tight)
	}
}
