//go:build linux

package main

import (
	"log"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// besideEPIC times both whole commands under a simple majority. EPIC has one thread, so the times are CPU times.
func (b *bench) besideEPIC() {
	header("game", "CPU time", "EPIC's CPU time", "times faster")
	if b.epic == "" {
		row("skipped: needs -epic; docs/performance.md says how to build it")
		return
	}
	for _, c := range []struct {
		name, file, weights string
		shapley             bool
	}{
		{name: "Electoral College", file: "us_electoral_college_2012.csv"},
		{name: "Electoral College, `shapley`", file: "us_electoral_college_2012.csv", shapley: true},
		{name: "190 voters of total weight 50,000", weights: weights(190, 525)},
		{name: "190 voters of total weight 50,000, `shapley`", weights: weights(190, 525), shapley: true},
		{name: "190 voters like 1/rank, of total weight 5 million", weights: zipfWeights(190, 5_000_000)},
		{name: "`imf_like_190.csv`", file: "imf_like_190.csv"},
	} {
		if !b.wants(c.name) {
			continue
		}
		game := []string{"--weights", c.weights}
		if c.file != "" {
			game = []string{"--voters", b.find(c.file)}
		}
		if game[1] != "" {
			b.raceEPIC(c.name, c.shapley, append([]string{"power"}, game...))
		}
	}
}

func (b *bench) raceEPIC(name string, shapley bool, args []string) {
	index, quantity := "BZ", func(v voter) float64 { return v.Share }
	if shapley {
		index, quantity, args = "SH", func(v voter) float64 { return v.Shapley }, append(args, "--index", "shapley")
	}
	output := filepath.Join(b.folder, "result.json")
	b.run(append(args, "-o", output)...)
	voters := readResult(output).Voters
	list, quota := b.weightsForEPIC(voters)
	// The two alternate, and a long run of EPIC stands between two spells of ours.
	const spell, mostRounds, enoughSeconds = 5, 5, 4
	var ours, theirs []float64
	runOurs := func() {
		for range spell {
			ours = append(ours, b.run(args...).cpuSeconds)
		}
	}
	runOurs()
	for len(theirs) == 0 || len(theirs) < mostRounds && theirs[0] < enoughSeconds {
		var printed strings.Builder
		cmd := exec.Command(b.epic, "-i", index, "-w", list, "-q", strconv.Itoa(quota))
		cmd.Stdout = &printed
		theirs = append(theirs, execute(cmd).cpuSeconds)
		checkEPIC(printed.String(), voters, quantity)
		runOurs()
	}
	row(name, duration(median(ours)), duration(median(theirs)), rounded(median(theirs)/median(ours)))
}

// checkEPIC makes sure that both tools solved the same game. EPIC prints lines like "P1: 0.0163968", to six digits.
func checkEPIC(printed string, voters []voter, quantity func(voter) float64) {
	for i, v := range voters {
		_, rest, _ := strings.Cut(printed, "P"+strconv.Itoa(i+1)+": ")
		line, _, _ := strings.Cut(rest, "\n")
		if theirs := must(strconv.ParseFloat(line, 64)); math.Abs(theirs-quantity(v)) > 1e-5*theirs {
			log.Panicf("voter %d has %g, but %g by EPIC", i+1, quantity(v), theirs)
		}
	}
}
