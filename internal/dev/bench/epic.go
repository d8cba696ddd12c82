//go:build linux

package main

import (
	"fmt"
	"io"
	"log"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/core/index"
)

// besideEPIC times both whole commands under a simple majority. EPIC has one thread, so the times are CPU times.
func (b *bench) besideEPIC() {
	header("game", "CPU time", "EPIC's CPU time", "times faster")
	if b.epic == "" {
		row("skipped: needs -epic; docs/performance.md says how to build it")
		return
	}
	const college, collegeFile, middling = "Electoral College", "us_electoral_college_2012.csv", "190 voters of total weight 50,000"
	races := []race{
		{game: college, file: collegeFile},
		{game: college, file: collegeFile, index: index.Shapley},
		{game: middling, weights: weights(190, 525)},
		{game: middling, weights: weights(190, 525), index: index.Shapley},
		{game: "190 voters like 1/rank, of total weight 5 million", weights: zipfWeights(190, 5_000_000)},
		{game: "`imf_like_190.csv`", file: "imf_like_190.csv"},
	}
	for _, inBlocs := range []race{{game: college, file: collegeFile, blocs: 9}, {game: middling, weights: weights(190, 525), blocs: 24}} {
		for _, inBlocs.index = range []index.Name{index.Owen, index.BanzhafOwen, index.CoalitionalBanzhaf} {
			races = append(races, inBlocs)
		}
	}
	for _, r := range races {
		if !b.wants(r.name()) {
			continue
		}
		game := []string{"--weights", r.weights}
		if r.file != "" {
			game = []string{"--voters", b.find(r.file)}
		}
		if game[1] != "" {
			b.raceEPIC(r, append([]string{"power"}, game...))
		}
	}
}

// race is a row of the table. Its voters come from a file or a list of weights, and are dealt in turn to the blocs, if any.
type race struct {
	game, file, weights string
	index               index.Name
	blocs               int
}

func (r race) name() string {
	name := r.game
	if r.blocs > 0 {
		name += fmt.Sprintf(" in %d blocs", r.blocs)
	}
	if r.index != "" {
		name += ", `" + string(r.index) + "`"
	}
	return name
}

// inEPIC gives EPIC's name for each index, and our value that it must match. Without an index that is the share.
var inEPIC = map[index.Name]struct {
	name     string
	quantity func(voter) float64
}{
	"":                       {"BZ", func(v voter) float64 { return v.Share }},
	index.Shapley:            {"SH", func(v voter) float64 { return v.Shapley }},
	index.Owen:               {"O", func(v voter) float64 { return v.Owen }},
	index.BanzhafOwen:        {"BO", func(v voter) float64 { return v.BanzhafOwen }},
	index.CoalitionalBanzhaf: {"SCB", func(v voter) float64 { return v.CoalitionalBanzhaf }},
}

// dealToBlocs writes the voters with their blocs for us, and returns EPIC's list of the same blocs, such as "1+3,2+4".
func (b *bench) dealToBlocs(voters []voter, blocs int) (table, list string) {
	members := make([]string, blocs)
	table = b.write("blocs.csv", func(w io.Writer) {
		fmt.Fprintln(w, "voter,weight,bloc")
		for i, v := range voters {
			fmt.Fprintf(w, "p%d,%s,b%d\n", i+1, v.Weight, i%blocs)
			members[i%blocs] = strings.TrimPrefix(members[i%blocs]+"+"+strconv.Itoa(i+1), "+")
		}
	})
	return table, strings.Join(members, ",")
}

func (b *bench) raceEPIC(r race, args []string) {
	output := filepath.Join(b.folder, "result.json")
	solve := func() []voter {
		b.run(append(args, "-o", output)...)
		return readResult(output).Voters
	}
	theirArgs := []string{"-i", inEPIC[r.index].name}
	if r.blocs > 0 {
		table, list := b.dealToBlocs(solve(), r.blocs)
		args, theirArgs = []string{"power", "--voters", table, "--bloc-column", "bloc"}, append(theirArgs, "-p", list)
	}
	if r.index != "" {
		args = append(args, "--index", string(r.index))
	}
	voters := solve()
	list, quota := b.weightsForEPIC(voters)
	theirArgs = append(theirArgs, "-w", list, "-q", strconv.Itoa(quota))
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
		cmd := exec.Command(b.epic, theirArgs...)
		cmd.Stdout = &printed
		theirs = append(theirs, execute(cmd).cpuSeconds)
		checkEPIC(printed.String(), voters, inEPIC[r.index].quantity)
		runOurs()
	}
	row(r.name(), duration(median(ours)), duration(median(theirs)), rounded(median(theirs)/median(ours)))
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
