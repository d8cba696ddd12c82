//go:build linux

package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// hardGame is a row of the table of hard games.
type hardGame struct {
	name string
	// voters returns the path of the table of voters, or "" if that is not at hand.
	voters func() string
	// network is the spec of a random network with its size. Only a game on one has a time for the baseline.
	network string
	flags   []string
}

func (b *bench) hardGames() []hardGame {
	ranked := func(count int) func() string { return func() string { return b.ranked(count, 1) } }
	equal := func(count int) func() string { return func() string { return b.ranked(count, 0) } }
	holders := func(count int) func() string { return func() string { return b.holders(count) } }
	public := func(name string) func() string { return func() string { return b.find(name) } }
	safe := public("safe_user_airdrop.csv")
	twoThirds, shapley := []string{"--quota", "2/3"}, []string{"--index", "shapley"}
	// The quorum is the expected turnout, so that both tests decide some elections.
	quorum := []string{"--abstain", "0.9", "--rule", "yes > 50% of cast and cast >= 10% of total"}
	return []hardGame{
		{"20,000 holders like 1/rank, random network", ranked(20_000), random(20_000), nil},
		{"200,000 holders like 1/rank, random network", ranked(200_000), random(200_000), nil},
		{"a million holders like 1/rank, ten million arcs, `--time 1m`", ranked(1_000_000), random(1_000_000), []string{"--time", "1m"}},
		{"1,956 real holders, `preferential:m=3`", public("bscscan_holders_thousands.csv"), "preferential:n=1956,m=3", nil},
		{"two thirds of 10,000 equal voters, random network", equal(10_000), random(10_000), twoThirds},
		{"two thirds of 100,000 equal voters, random network", equal(100_000), random(100_000), twoThirds},
		{"`shapley`, the 43,575 Safe holders", safe, "", shapley},
		{"`shapley`, 100,000 heavy-tailed holders", holders(100_000), "", shapley},
		{"`shapley`, a million heavy-tailed holders", holders(1_000_000), "", shapley},
		{"majority and quorum, 90% abstention, the Safe holders", safe, "", quorum},
	}
}

// hard runs every game before it reads any result, whose memory would count towards later runs.
func (b *bench) hard() {
	header("game", "engine", "time", "memory", "median voter", "weak voters", "median share", "baseline's time", "times sooner")
	var reports []func()
	for i, game := range b.hardGames() {
		if !b.wants(game.name) {
			continue
		}
		voters, output := game.voters(), filepath.Join(b.folder, fmt.Sprintf("hard-%d.json", i))
		if voters == "" {
			continue
		}
		used := b.run(append([]string{"power", "--voters", voters, "--network", cmp.Or(game.network, "none"), "-o", output}, game.flags...)...)
		reports = append(reports, func() { b.reportHard(game, used, readResult(output)) })
	}
	for _, report := range reports {
		report()
	}
}

func (b *bench) reportHard(game hardGame, used usage, r result) {
	engine, quantity, shares := r.Engine, voter.power, ""
	if index, asked := r.Methods["shapley"]; asked {
		engine, quantity = index.Engine, voter.shapley
	} else if slices.ContainsFunc(r.Voters, func(v voter) bool { return v.ShareHigh > 0 }) {
		shares = margin(medianHalfWidth(byValue(r.Voters, voter.share)))
	}
	estimates := byValue(r.Voters, quantity)
	typical, weak := medianHalfWidth(estimates), medianHalfWidth(estimates[:len(estimates)/10+1])
	baseline, sooner := "", ""
	if log10Power := estimates[len(estimates)/2].log10; game.network != "" && typical > 0 && !math.IsInf(typical+log10Power, 0) {
		arcs, voters := b.plainArcs(b.generated(game.network, ".edges"))
		// The intervals are at 95%.
		relative := typical / distuv.UnitNormal.Quantile(0.975)
		baseline, sooner = extrapolated(log10Power, relative, b.baselineCost(arcs, voters)*float64(voters), used.seconds)
	}
	row(game.name, engine, used.time(), used.memory(), margin(typical), margin(weak), shares, baseline, sooner)
}

// byValue returns the voters' estimates of a quantity, the least first.
func byValue(voters []voter, quantity func(voter) estimate) []estimate {
	estimates := make([]estimate, len(voters))
	for i, v := range voters {
		estimates[i] = quantity(v)
	}
	slices.SortFunc(estimates, func(a, b estimate) int { return cmp.Compare(a.log10, b.log10) })
	return estimates
}

func medianHalfWidth(estimates []estimate) float64 {
	halfWidths := make([]float64, len(estimates))
	for i, e := range estimates {
		halfWidths[i] = e.halfWidth
	}
	return median(halfWidths)
}

func margin(halfWidth float64) string {
	switch {
	case halfWidth == 0:
		return "exact"
	case math.IsInf(halfWidth, 1):
		return "estimated as 0"
	case halfWidth < 1e-5:
		return fmt.Sprintf("±%.0e", halfWidth)
	}
	return "±" + rounded(100*halfWidth) + "%"
}
