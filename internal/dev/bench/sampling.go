//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"

	"gonum.org/v1/gonum/stat"
)

// counting alternates between the contenders, so that a noisy spell hits them all.
func (b *bench) counting() {
	header("voters", "baseline", "1 thread", "times faster", "portable kernels", "times faster", "2 threads against 1")
	for _, size := range []int{100, 10_000} {
		if !b.wants(fmt.Sprint(size)) {
			continue
		}
		arcs, voters := b.plainArcs(b.generated(random(size), ".edges"))
		samples := 300_000_000 / voters // a few seconds, which dwarf the start of the program
		count := func(threads, debug string) float64 {
			cmd := exec.Command(b.program, "power", "--network", arcs, "--estimator", "count", "--samples", fmt.Sprint(samples), "--threads", threads)
			cmd.Env = append(os.Environ(), "GODEBUG="+debug)
			return execute(cmd).seconds / float64(samples*voters)
		}
		var baseline, one, portable, two []float64
		for range 5 {
			baseline, one = append(baseline, b.baselineCost(arcs, voters)), append(one, count("1", ""))
			portable, two = append(portable, count("1", "cpu.avx2=off")), append(two, count("2", ""))
		}
		row(fmt.Sprint(size), duration(median(baseline)), duration(median(one)), rounded(median(baseline)/median(one)),
			duration(median(portable)), rounded(median(baseline)/median(portable)), rounded(median(one)/median(two)))
	}
}

func (b *bench) accuracy() {
	header("network", "error of the median voter", "time", "baseline's time", "times sooner")
	for _, c := range [][2]string{
		{"random", random(100_000)}, {"small world", "smallworld:n=100000,k=10,p=0.2"}, {"preferential attachment", "preferential:n=100000,m=5"},
	} {
		b.accuracyOn(c[0], b.generated(c[1], ".edges"), 500)
	}
	if path := b.find("Wiki-Vote.txt"); path != "" {
		b.accuracyOn("Wiki-Vote", path, 5000)
	}
}

// accuracyOn measures the error as the spread between seeds. The baseline would take hours to match
// it, so its time follows from its speed and the variance of a count.
func (b *bench) accuracyOn(name, edgeList string, samples int) {
	const seeds = 9
	if !b.wants(name) {
		return
	}
	arcs, voters := b.plainArcs(edgeList)
	estimates, output := make([][]float64, voters), filepath.Join(b.folder, "result.json")
	var seconds, baseline []float64
	for seed := range seeds {
		used := b.run("power", "--network", arcs, "--samples", fmt.Sprint(samples), "--seed", fmt.Sprint(seed), "--threads", "1", "-o", output)
		seconds = append(seconds, used.seconds)
		if seed%3 == 0 {
			baseline = append(baseline, b.baselineCost(arcs, voters))
		}
		for i, voter := range readResult(output).Voters {
			estimates[i] = append(estimates[i], voter.Power)
		}
	}
	powers, errors := make([]float64, voters), make([]float64, voters)
	for i, values := range estimates {
		mean, spread := stat.MeanStdDev(values, nil)
		// The median of a spread from nine values is 0.958 of the true one.
		powers[i], errors[i] = mean, spread/mean/0.958
	}
	relative := median(errors)
	counting, sooner := extrapolated(math.Log10(median(powers)), relative, median(baseline)*float64(voters), median(seconds))
	row(name, rounded(100*relative)+"%", duration(median(seconds)), counting, sooner)
}

func (b *bench) scale() {
	header("voters", "`--relative 0.05`", "memory", "no accuracy flag", "memory", "counting 1,000 samples", "memory")
	for _, voters := range []int{10_000, 100_000, 1_000_000} {
		if !b.wants(fmt.Sprint(voters)) {
			continue
		}
		arcs, cells := b.generated(random(voters), ".edges"), []string{fmt.Sprint(voters)}
		for _, flags := range [][]string{{"--relative", "0.05"}, nil, {"--estimator", "count", "--samples", "1000"}} {
			used := b.typical(append([]string{"power", "--network", arcs, "--format", "json"}, flags...)...)
			cells = append(cells, used.time(), used.memory())
		}
		row(cells...)
	}
}

func (b *bench) shards() {
	const parts = 8
	header("voters", "samples", "one run", "8 shards, summed", "merge", "memory of merge", "part 0", "each other part")
	for _, voters := range []int{100_000, 1_000_000} {
		if !b.wants(fmt.Sprint(voters)) {
			continue
		}
		const samples = "1024"
		power := []string{"power", "--network", b.generated(random(voters), ".edges"), "--samples", samples}
		whole, sharded, merge := b.run(append(power, "--format", "json")...), 0.0, []string{"merge", "--format", "json"}
		var sizes []string
		for part := range parts {
			path := filepath.Join(b.folder, fmt.Sprintf("%d-%d.shard", voters, part))
			sharded += b.run(append(power, "--shard", fmt.Sprintf("%d/%d", part, parts), "-o", path)...).seconds
			merge, sizes = append(merge, path), append(sizes, rounded(float64(must(os.Stat(path)).Size())/(1<<20))+" MiB")
		}
		merged := b.run(merge...)
		row(fmt.Sprint(voters), samples, whole.time(), duration(sharded), merged.time(), merged.memory(), sizes[0], sizes[1])
	}
}
