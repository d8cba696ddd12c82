//go:build linux

package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// exact pairs each game with one of ten times the size or, where the cost is exponential, ten times the work.
func (b *bench) exact() {
	const council = "yes(voters) >= 55% of total and yes >= 65% of total"
	header("game", "engine", "time", "memory")
	flags := func(text string, more ...string) []string { return append(strings.Fields(text), more...) }
	exact := func(text string, more ...string) []string { return flags("--method exact "+text, more...) }
	for _, c := range []struct {
		name string
		args []string
	}{
		{"any network, 18 voters", exact("--network gnp:p=0.4 --weights", weights(18, 1000))},
		{"any network, 20 voters", exact("--network gnp:p=0.4 --weights", weights(20, 1000))},
		{"50 proxies, 1,000 delegators, weights to 20", exact("--network proxy:50 --delegate 0.5 --weights", weights(1050, 20))},
		{"50 proxies, 10,000 delegators, weights to 20", exact("--network proxy:50 --delegate 0.5 --weights", weights(10050, 20))},
		{"100 proxies, 100,000 equal delegators", exact("--network proxy:100 --delegate 0.5 --weights 100100x1")},
		{"100 proxies, a million equal delegators", exact("--network proxy:100 --delegate 0.5 --weights 1000100x1")},
		{"complete, 50x1,30x2,20x5", exact("--network complete --delegate 0.9 --weights 50x1,30x2,20x5")},
		{"complete, 150x1,90x2,60x5", exact("--network complete --delegate 0.9 --weights 150x1,90x2,60x5")},
		{"complete, 950x1,30x2,20x5", exact("--network complete --delegate 0.9 --weights 950x1,30x2,20x5")},
		{"complete, 10,000 equal voters", exact("--network complete --delegate 0.8 --weights 10000x1")},
		{"complete, 100,000 equal voters", exact("--network complete --delegate 0.8 --weights 100000x1")},
		{"no delegation, 190 weights to 50,000", exact("--weights", weights(190, 50_000))},
		{"no delegation, 190 weights to 500,000", exact("--weights", weights(190, 500_000))},
		{"no delegation, 1,900 weights to 5,000", exact("--weights", weights(1900, 5000))},
		{"`shapley`, 190 weights to 5,000", exact("--index shapley --weights", weights(190, 5000))},
		{"`shapley`, 190 weights to 50,000", exact("--index shapley --weights", weights(190, 50_000))},
		{"`deegan_packel,johnston,public_good`, 51 weights to 20", exact("--index deegan_packel,johnston,public_good --weights", weights(51, 20))},
		{"`deegan_packel,johnston,public_good`, 510 weights to 20", exact("--index deegan_packel,johnston,public_good --weights", weights(510, 20))},
		{"40 weights of 18 digits and a head count", exact("--rule", council, "--weights", weights(40, 1e18))},
		{"46 weights of 18 digits and a head count", exact("--rule", council, "--weights", weights(46, 1e18))},
		{"100,000 heavy-tailed holders", flags("--voters", b.holders(100_000))},
		{"a million heavy-tailed holders", flags("--voters", b.holders(1_000_000))},
	} {
		b.timeGame(c.name, c.args...)
	}
	if path := b.find("safe_user_airdrop.csv"); path != "" {
		b.timeGame("the 43,575 holders of the Safe airdrop", "--voters", path)
	}
}

func (b *bench) timeGame(name string, args ...string) {
	if !b.wants(name) {
		return
	}
	output := filepath.Join(b.folder, "result.txt")
	used := b.typical(append([]string{"power", "-o", output}, args...)...)
	before, _, _ := strings.Cut(string(must(os.ReadFile(output))), " engine")
	row(name, before[strings.LastIndexAny(before, "( ")+1:], used.time(), used.memory())
}

// peers times the computation alone, on one thread.
func (b *bench) peers() {
	header("game", "Banzhaf", "with Shapley-Shubik")
	for _, c := range []struct {
		name string
		spec setup.Spec
	}{
		{"Electoral College", setup.Spec{Voters: b.find("us_electoral_college_2012.csv"), Quota: "270"}},
		{"190 voters of total weight 50,000", setup.Spec{Weights: weights(190, 525)}},
		{"190 voters of total weight 5 million", setup.Spec{Weights: zipfWeights(190, 5_000_000)}},
	} {
		if !b.wants(c.name) || c.spec.Voters == "" && c.spec.Weights == "" {
			continue
		}
		open := func(name string) (io.ReadCloser, error) { return os.Open(name) }
		loaded, cells := must(setup.Load(context.Background(), c.spec, open)), []string{c.name}
		for _, indices := range [][]index.Name{nil, {index.Shapley}} {
			timed := testing.Benchmark(func(loop *testing.B) {
				for loop.Loop() {
					must(measure.Run(loop.Context(), loaded.Game, measure.Options{Method: measure.Exact, Indices: indices, Threads: 1}))
				}
			})
			cells = append(cells, duration(float64(timed.NsPerOp())*1e-9))
		}
		row(cells...)
	}
}

func (b *bench) reading() {
	header("format", "a million arcs", "memory", "ten million arcs", "memory")
	for _, extension := range []string{".edges", ".csv", ".json", ".dot", ".graphml"} {
		if !b.wants(extension) {
			continue
		}
		cells := []string{extension}
		for _, voters := range []int{100_000, 1_000_000} {
			used := b.typical("inspect", "--estimator", "count", "--network", b.generated(random(voters), extension))
			cells = append(cells, used.time(), used.memory())
		}
		row(cells...)
	}
}
