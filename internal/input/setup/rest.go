package setup

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// positiveWeight reads the value of a flag, and returns 0 if it was not given.
func positiveWeight(flag, text string) (weight game.Weight, err error) {
	if text == "" {
		return weight, nil
	}
	weight, err = game.ParseWeight(strings.TrimSpace(text))
	if err == nil && decimal.Number(weight).IsZero() {
		err = problem.New("--%s cannot be 0", flag).Hint("give a weight above 0, or leave it out")
	}
	return weight, blame(flag, err)
}

// readTotal reads --total and --rest.
func (l *loader) readTotal() (err error) {
	g := l.Game
	g.Total, err = positiveWeight("total", l.spec.Total)
	if err != nil {
		return err
	}
	l.lot, err = positiveWeight("rest", l.spec.Rest)
	if err != nil || l.spec.Rest == "" {
		return err
	}
	for _, name := range rule.Rule(g.Rule).Columns() {
		if !strings.EqualFold(name, rule.MainColumn) {
			return problem.New("the voters of --rest have no value in the rule's column %q", problem.Clip(name)).Hint("list them in the table instead").For("rest")
		}
	}
	switch {
	case l.spec.Total == "":
		return problem.New("--rest divides the weight that is not listed, and needs --total").Hint("give --total, or leave it out").For("rest")
	case termsOf(g).UndelegatedIdle:
		return problem.New("the voters of --rest have not delegated, so their weight would be idle all the same").
			Hint("leave it out, or give --undelegated vote").For("rest")
	}
	return nil
}

// unlisted is the part of --total that no voter holds. A total below their sum is for Validate to refuse.
func (l *loader) unlisted() (rest decimal.Number) {
	if l.spec.Total == "" {
		return rest
	}
	if total, listed := decimal.Number(l.Game.Total), decimal.Sum(l.voterList.Weights); total.Cmp(listed) > 0 {
		return total.Sub(listed)
	}
	return rest
}

// addRest gives the unlisted weight to voters of one lot each, and a last one of what remains.
func (l *loader) addRest() error {
	if l.spec.Rest == "" {
		return nil
	}
	listed, rest, lot := len(l.voterList.Weights), l.unlisted(), decimal.Number(l.lot)
	switch {
	case listed == 0:
		return problem.New("--rest needs a list of the other voters").Hint("give --voters, or leave it out").For("rest")
	case rest.IsZero():
		l.note("--rest plays no part, since the voters hold all of --total")
		return nil
	}
	scale := max(rest.Scale(), lot.Scale())
	lots, remainder := new(big.Int).QuoRem(rest.Scaled(new(big.Int), scale), lot.Scaled(new(big.Int), scale), new(big.Int))
	count := new(big.Int).Add(lots, big.NewInt(int64(remainder.Sign())))
	if bounds := l.options.Bounds; count.Cmp(big.NewInt(bounds.Voters-int64(listed))) > 0 {
		return bounds.TooManyVoters().Hint("the rest of %s makes %s voters, so give a larger --rest", rest, count).For("rest")
	}
	// A voter was measured to take so much with their id.
	const voterBytes = 150
	if err := memory.Check(voterBytes*float64(count.Int64()), "a rest of "+english.Plural(count.Int64(), "voter")); err != nil {
		return problem.From(err).For("rest")
	}
	for at := range count.Int64() {
		id, weight := "rest "+strconv.FormatInt(at+1, 10), l.lot
		if at == lots.Int64() {
			weight = game.Weight(decimal.FromDigits(remainder, scale))
		}
		if !l.voterList.AddNew(id, weight) {
			return problem.New("--rest adds a voter called %q, and there is one already", id).Hint("rename that voter, or leave out --rest").For("rest")
		}
	}
	l.note("gave the unlisted weight of %s to %s, from \"rest 1\" on", rest, english.PlainPlural(count.Int64(), "further voter"))
	return nil
}

func (l *loader) noteIdleRest() {
	if rest := l.unlisted(); !rest.IsZero() {
		l.note("of the total of %s, the voters do not hold %s, which never votes", l.Game.Total, rest)
	}
}
