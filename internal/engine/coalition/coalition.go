// Package coalition finds the sets of voters who can pass or block a proposal: the smallest ones, the
// minimal ones in order, and how many there are. docs/coalitions.md defines them. All arithmetic is exact.
package coalition

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Options choose the minimal winning coalitions to list. They change nothing else.
type Options struct {
	// Top is the most to list. 0 stands for DefaultTop.
	Top int
	// Each listed coalition holds all the voters in With, and none of those in Without.
	With, Without []int
}

// DefaultTop is more than the minimal winning coalitions of most parliaments.
const DefaultTop = 100

// A search may take searchSteps, about a second. Beside a measurement it gets quickSteps, some milliseconds.
const searchSteps, quickSteps = 12_000_000, 100_000

// served holds the traits of the games that have coalitions. Of these, abstention and leanings play no part.
const served = model.Delegation | model.MustDelegate | model.SplitFollowers | model.UnequalArcs | model.SeveralColumns |
	model.Abstention | model.UnlikeAbstention | model.Lean

// Find answers all questions on the coalitions of a game. What is out of reach is nil, and has a warning.
func Find(ctx context.Context, source *game.Game, options Options) (*result.Coalitions, error) {
	g, err := model.Compile(source)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(checkGame(g), options.check(g)); err != nil {
		return nil, err
	}
	columns, main, err := withMainColumn(source, ruleOf(g))
	if err != nil {
		return nil, err
	}
	p := playersOf(g, columns)
	pass := p.passing(true)
	if !pass.isMet(p.totals) {
		return nil, problem.New("no coalition wins, since too much weight is lost in cycles of delegations").
			Hint("break the cycles, or lower the quota").For("delegations")
	}
	weightOf := weigher(source, columns[main])
	found := &result.Coalitions{
		Rule: source.Rule.String(), Fewest: *p.fewest(ctx, searchSteps).In(source), Players: p.count, Weight: weightOf(&p.totals[main]),
		Carries: func(voter int) game.Weight { return weightOf(&p.weights[main][voter]) }, Notes: notesOn(source),
	}
	if found.NoneUnopposed {
		found.Notes = append(found.Notes, "no set can pass a proposal when nobody else votes")
	}
	if p.rule.OnOneColumn() && main == 0 {
		found.Quota = new(weightOf(p.leastToPass(pass, main, p.totals)))
	}
	found.Winning, found.MinimalWinning = p.counts(ctx, pass)

	top := min(cmp.Or(options.Top, DefaultTop), math.MaxInt-1)
	found.With, found.Without = sortedSet(options.With), sortedSet(options.Without)
	candidates := slices.DeleteFunc(slices.Clone(p.order), func(voter int) bool {
		return slices.Contains(found.With, voter) || slices.Contains(found.Without, voter)
	})
	s := p.newSearch(pass, found.With, candidates, main, &budget{ctx, searchSteps})
	// Looking for one more shows whether the list is whole.
	sets := s.first(top + 1)
	for _, set := range sets[:min(top, len(sets))] {
		found.Listed = append(found.Listed, result.Coalition{Members: set.members, Weight: weightOf(set.weight)})
	}
	found.Complete, found.HasMore = len(sets) <= top && !s.isSpent(), len(sets) > top
	found.Warnings = warningsOn(found)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return found, nil
}

func sortedSet(voters []int) []int { return slices.Compact(slices.Sorted(slices.Values(voters))) }

// Fewest returns what is quick to find of the smallest coalitions, or nil for a game that has none.
func Fewest(g *model.Game) *result.Fewest {
	if unserved(g) != 0 || campWeights(g) > quickSteps {
		return nil
	}
	p := playersOf(g, ruleOf(g).Columns)
	if !p.passing(true).isMet(p.totals) {
		return nil
	}
	return p.fewest(context.Background(), quickSteps)
}

func (p *players) fewest(ctx context.Context, steps int) *result.Fewest {
	pass := p.passing(true)
	f := &result.Fewest{
		Pass:     p.smallest(pass, &budget{ctx, steps}),
		Block:    p.smallest(pass.denied(p.totals), &budget{ctx, steps}),
		Followed: p.count < len(p.weights[0]),
	}
	unopposed := p.passing(false)
	if unopposed.isMet(p.totals) {
		f.Unopposed = p.smallest(unopposed, &budget{ctx, steps})
	} else {
		f.NoneUnopposed = true
	}
	for _, voter := range p.order {
		if p.isCritical(pass, p.totals, voter) {
			f.Veto = append(f.Veto, voter)
		} else if p.ranked {
			break
		}
	}
	slices.Sort(f.Veto)
	f.Dictator = len(f.Veto) == 1 && pass.isMet(p.sumsOf(f.Veto...))
	if len(f.Pass) == 1 {
		f.Passers = p.eachAlone(pass)
	}
	// A no is worse for a proposal than an absence, unless it counts towards a quorum.
	if !slices.ContainsFunc(p.rule.Tests, func(test rule.Test) bool { return test.No.Sign() > 0 }) {
		return f
	}
	f.NeedsTurnout = f.Pass != nil && !unopposed.isMet(p.sumsOf(f.Pass...)) ||
		slices.ContainsFunc(f.Passers, func(voter int) bool { return !unopposed.isMet(p.sumsOf(voter)) })
	if hasRefusals := p.camps[0] > 0; hasRefusals {
		return f
	}
	boycott := unopposed.denied(p.totals)
	if set := p.smallest(boycott, &budget{ctx, steps}); f.Block == nil || len(set) < len(f.Block) {
		f.Boycott = set
	}
	for _, voter := range p.eachAlone(boycott) {
		if _, hasVeto := slices.BinarySearch(f.Veto, voter); !hasVeto {
			f.Boycotters = append(f.Boycotters, voter)
		}
	}
	return f
}

// eachAlone lists the voters who meet a goal on their own, in input order.
func (p *players) eachAlone(aim goal) (voters []int) {
	for _, voter := range p.order {
		if aim.isMet(p.sumsOf(voter)) {
			voters = append(voters, voter)
		} else if p.ranked {
			break
		}
	}
	slices.Sort(voters)
	return voters
}

func unserved(g *model.Game) model.Traits {
	if g.Apart != nil {
		return g.Traits() &^ (served | model.Refusals | model.FunctionRule)
	}
	return g.Traits() &^ served
}

// mostCampWeights keeps the camps and the bounds of a search on them within some hundreds of megabytes.
const mostCampWeights = 2_000_000

func checkGame(g *model.Game) error {
	switch traits := unserved(g); {
	case traits.Has(model.RandomDelegation):
		return problem.New("where delegations are left to chance, no set of voters is sure to win or lose").
			Hint("give %s for coalitions without delegation, or observed %s with one delegate each, who is always followed",
				problem.Set("delegate", "0"), problem.Option("delegations")).For("delegate")
	case traits.Has(model.Assumption):
		return problem.New("in a coalition's vote every voter has a side, so none can be assumed").
			Hint("keep a voter in or out of the list by %s or %s", problem.Option("with"), problem.Option("without")).For("assume")
	case traits != 0:
		return problem.New("coalitions cannot be found in a game with %s", traits).Hint("measure its power instead")
	case campWeights(g) > mostCampWeights:
		return problem.New("the pairs leave %s to choose who stays out, too many for %s", english.Plural(len(g.Apart.Exclusions), "way"), english.Plural(g.Size, "voter")).
			Hint("give fewer pairs").For("apart")
	}
	return nil
}

func (o Options) check(g *model.Game) error {
	if o.Top < 0 {
		return problem.New("%s cannot be negative", problem.Option("top")).Hint("give how many coalitions to list").For("top")
	}
	for at, voter := range slices.Concat(o.With, o.Without) {
		option := "with"
		if at >= len(o.With) {
			option = "without"
		}
		switch {
		case voter < 0 || voter >= g.Size:
			return problem.New("there is no voter %d", voter).Hint("number the voters from 0 to %d", g.Size-1).For(option)
		case g.Delegate[voter] > 0:
			return problem.New("%q follows a delegate, and so joins no coalition", problem.Clip(g.ID(voter))).
				Hint("name the voter who carries their weight").For(option)
		case option == "without" && slices.Contains(o.With, voter):
			return problem.New("no coalition is both with and without %q", problem.Clip(g.ID(voter))).Hint("keep one of the two").For(option)
		}
	}
	return nil
}

// withMainColumn returns the rule's columns, followed by the voters' own weights unless those are among them.
func withMainColumn(source *game.Game, bound *rule.Bound) (columns []*rule.Column, main int, err error) {
	if rule.Rule(source.Rule).OnMainColumn() {
		return bound.Columns, 0, nil
	}
	plain, err := rule.Rule{}.BindUnchecked(rule.ElectorateOf(source.Weights, nil))
	if err != nil {
		return nil, 0, err
	}
	columns = append(slices.Clone(bound.Columns), plain.Columns[0])
	var a, b big.Int
	main = slices.IndexFunc(columns, func(column *rule.Column) bool {
		for voter := range source.Weights {
			if column.Exact(&a, voter).Cmp(plain.Columns[0].Exact(&b, voter)) != 0 {
				return false
			}
		}
		return true
	})
	return columns[:max(main+1, len(bound.Columns))], main, nil
}

// weigher turns whole numbers of the main column back into weights.
func weigher(source *game.Game, main *rule.Column) func(whole *big.Int) game.Weight {
	sum := decimal.Sum(source.Weights)
	if source.System != game.Liquid {
		sum = sum.Sub(model.HoldingsOf(source).Idle)
	}
	unit := sum.Portion(decimal.FromUint(1), decimal.FromDigits(main.Total, 0))
	digits := unit.Scaled(new(big.Int), unit.Scale())
	return func(whole *big.Int) game.Weight {
		return game.Weight(decimal.FromDigits(new(big.Int).Mul(whole, digits), unit.Scale()))
	}
}

func notesOn(source *game.Game) (notes []string) {
	if source.Abstain > 0 || len(source.OwnAbstain) > 0 {
		notes = append(notes, "chances to abstain play no part in coalitions")
	}
	if source.Lean != nil || len(source.OwnLean) > 0 {
		notes = append(notes, "leanings play no part in coalitions")
	}
	if source.Blocs != nil {
		notes = append(notes, "blocs play no part in coalitions")
	}
	if rule.Rule(source.Rule).CountsAbstainingBallots() {
		notes = append(notes, "nobody casts a ballot that says abstain here, so \"+ abstain\" adds nothing to the rule")
	}
	return notes
}

func warningsOn(found *result.Coalitions) (warnings []string) {
	warnIf := func(isMissing bool, warning string) {
		if isMissing {
			warnings = append(warnings, warning)
		}
	}
	const tooLong = " are out of reach: the search among these weights is too long"
	warnIf(found.Pass == nil, "the fewest to pass"+tooLong)
	warnIf(found.Block == nil, "the fewest to block"+tooLong)
	warnIf(found.Unopposed == nil && !found.NoneUnopposed, "the fewest to pass unopposed"+tooLong)
	warnIf(found.Winning == nil, "the numbers of coalitions are out of reach: there are too many voters, or too many different sums of their weights")
	warnIf(found.Winning != nil && found.MinimalWinning == nil, "the number of minimal winning coalitions is out of reach: there are too many to check one by one")
	isCutShort := !found.Complete && !found.HasMore
	warnIf(isCutShort && found.Listed == nil, "the list of coalitions is out of reach: there are too many sets to search for the first ones")
	warnIf(isCutShort && found.Listed != nil,
		"the list stops after "+english.Plural(len(found.Listed), "coalition")+": there are too many larger sets to search for the next ones")
	return warnings
}
