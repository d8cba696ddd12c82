package rule

import (
	"math/big"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Weights gives a voter's weight in one column.
type Weights func(voter int) decimal.Number

// Electorate is what a rule is bound to.
type Electorate struct {
	Size  int
	Main  Weights
	Named map[string]Weights
	// Total, unless it is nil, is what "of total" means in the main column, in place of its sum.
	Total *decimal.Number
	// Parts are amounts of the main column's weight that an engine needs on the same scale.
	Parts []decimal.Number
}

// ElectorateOf views columns of any type built on decimal.Number as an Electorate.
func ElectorateOf[W decimal.Like](main []W, named map[string][]W) Electorate {
	view := func(column []W) Weights {
		return func(voter int) decimal.Number { return decimal.Number(column[voter]) }
	}
	voters := Electorate{Size: len(main), Main: view(main), Named: map[string]Weights{}}
	for name, column := range named {
		voters.Named[name] = view(column)
	}
	return voters
}

// Bind turns the rule into inequalities over the electorate's weights. It refuses a rule that names
// an unknown column or can never pass.
func (r Rule) Bind(voters Electorate) (*Bound, error) {
	bound, err := r.BindUnchecked(voters)
	if err != nil || bound.CanPass() {
		return bound, err
	}
	fault := problem.New("the rule %q can never pass, even when everyone votes yes", problem.Clip(r.String())).For("rule")
	sum := totalOf(voters)
	if voters.Total != nil && voters.Total.Cmp(sum) > 0 {
		return nil, fault.Hint("lower the quota; only %s of the total weight of %s can vote", sum, *voters.Total)
	}
	return nil, fault.Hint("lower the quota; the total weight is %s", sum)
}

// BindUnchecked is Bind for one election, whose voters may be too few to pass anything.
func (r Rule) BindUnchecked(voters Electorate) (*Bound, error) {
	b := binder{voters: voters, bound: &Bound{}, known: map[string]scaledColumn{}}
	written, err := b.node(r.top())
	if err != nil {
		return nil, err
	}
	bound := b.bound
	bound.root, bound.written, bound.writtenColumns = written, written, len(bound.Columns)
	if bound.Holds(bound.bestCase(false)) {
		b.demandYesVoter()
	}
	return bound, nil
}

func totalOf(voters Electorate) (total decimal.Number) {
	for i := range voters.Size {
		total = total.Add(voters.Main(i))
	}
	return total
}

type scaledColumn struct {
	index int
	scale
}

// scale has the weight that one whole unit of a column stands for, and what "of total" means in such units.
type scale struct{ unit, total *big.Rat }

type binder struct {
	voters Electorate
	bound  *Bound
	known  map[string]scaledColumn
}

// demandYesVoter adds the test that somebody votes yes, on a column in use where one can tell.
func (b *binder) demandYesVoter() {
	column := slices.IndexFunc(b.bound.Columns, func(c *Column) bool { return !c.hasZero() })
	if column < 0 {
		column = b.add(head, false).index
	}
	somebody := b.leaf(column, Inequality{Yes: big.NewInt(1), No: new(big.Int), Abstain: new(big.Int), Least: big.NewInt(1)})
	b.bound.root = node{all: true, parts: []node{b.bound.written, somebody}}
}

func (b *binder) node(c *clause) (node, error) {
	if c.parts == nil {
		column, err := b.column(c.column)
		if err != nil {
			return node{}, err
		}
		written := b.leaf(column.index, c.inequality(column.scale))
		b.bound.Tests[written.test].source, b.bound.Tests[written.test].scale = &c.comparison, column.scale
		return written, nil
	}
	joined := node{all: c.all, parts: make([]node, len(c.parts))}
	for i, part := range c.parts {
		var err error
		joined.parts[i], err = b.node(part)
		if err != nil {
			return node{}, err
		}
	}
	return joined, nil
}

func (b *binder) leaf(column int, inequality Inequality) node {
	b.bound.Tests = append(b.bound.Tests, newTest(column, b.bound.Columns[column], inequality))
	return node{test: len(b.bound.Tests) - 1}
}

func (b *binder) column(name string) (scaledColumn, error) {
	if column, seen := b.known[name]; seen {
		return column, nil
	}
	weights, err := b.voters.Column(name)
	if err != nil {
		return scaledColumn{}, err
	}
	// Heads are never the main column, even where all weights are 1.
	isMain := (b.voters.Total != nil || b.voters.Parts != nil) && !strings.EqualFold(name, HeadColumn) && b.voters.isMain(weights)
	b.known[name] = b.add(weights, isMain)
	return b.known[name], nil
}

func head(int) decimal.Number { return decimal.FromUint(1) }

// Column finds the weights that a rule means by a name.
func (e Electorate) Column(name string) (Weights, error) {
	if strings.EqualFold(name, HeadColumn) {
		return head, nil
	}
	if weights, found := e.Named[name]; found {
		return weights, nil
	}
	var names []string
	for other := range e.Named {
		names = append(names, other)
	}
	slices.Sort(names)
	if at := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) }); at >= 0 {
		return e.Named[names[at]], nil
	}
	if name == "" || strings.EqualFold(name, MainColumn) {
		return e.Main, nil
	}
	return nil, problem.New("the rule names the column %q, which the voters do not have", problem.Clip(name)).
		Hint("use one of: %s", strings.Join(append(names, MainColumn, HeadColumn), ", ")).For("rule")
}

// add lets columns that differ only by a factor share one entry, so that more rules count as being on one column.
func (b *binder) add(weights Weights, isMain bool) scaledColumn {
	var parts []decimal.Number
	if isMain {
		parts = b.voters.Parts
	}
	column, unit := newColumn(b.voters.Size, weights, parts)
	total := new(big.Rat).SetInt(column.Total)
	if isMain && b.voters.Total != nil {
		total.Quo(b.voters.Total.Rat(), unit)
	}
	index := slices.IndexFunc(b.bound.Columns, column.equal)
	if index < 0 {
		index, b.bound.Columns = len(b.bound.Columns), append(b.bound.Columns, column)
	}
	return scaledColumn{index, scale{unit, total}}
}

// isMain also recognises the main column under the name of its header.
func (e Electorate) isMain(weights Weights) bool {
	for voter := range e.Size {
		if weights(voter).Cmp(e.Main(voter)) != 0 {
			return false
		}
	}
	return true
}

// inequality rewrites the comparison in lowest terms.
func (c *comparison) inequality(column scale) Inequality {
	bar := new(big.Rat)
	switch c.base {
	case "":
		bar.Quo(c.amount, column.unit)
	case "total":
		bar.Mul(c.amount, column.total)
	}
	factor, share := bar.Denom(), new(big.Int)
	if c.base == "cast" {
		factor, share = c.amount.Denom(), c.amount.Num()
	}
	yes, no, abstain, least := new(big.Int).Neg(share), new(big.Int).Neg(share), new(big.Int), new(big.Int).Set(bar.Num())
	if c.plusAbstain {
		abstain.Set(factor)
	}
	if c.subject != "no" {
		yes.Add(yes, factor)
	}
	if c.subject != "yes" {
		no.Add(no, factor)
	}
	if c.subject == "no" {
		yes.Neg(yes)
		no.Neg(no)
		least.Neg(least)
	}
	if !strings.HasSuffix(c.operator, "=") {
		least.Add(least, big.NewInt(1))
	}
	divisor := new(big.Int).GCD(nil, nil, yes, no)
	if divisor.GCD(nil, nil, divisor, abstain).Sign() > 0 {
		yes.Quo(yes, divisor)
		no.Quo(no, divisor)
		abstain.Quo(abstain, divisor)
		least = ceilDiv(least, divisor)
	}
	return Inequality{yes, no, abstain, least}
}

// ceilDiv rounds up; the divisor must be positive.
func ceilDiv(dividend, divisor *big.Int) *big.Int {
	quotient := new(big.Int).Neg(dividend)
	return quotient.Neg(quotient.Div(quotient, divisor))
}
