package classic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// maxHalvesVoters keeps every count of coalitions, and its product with a size, within an int64.
const maxHalvesVoters = 56

// halves meets in the middle. It sorts the coalitions of each half of the voters by weight, and finds in
// one sweep how many of the other half each needs to win. Weights may have any size, and the rule may
// count heads too. It counts in whole numbers, so nothing is rounded until the end.
//
// Let A(k) coalitions of k members win, and H(k) of those hold the voter. The rule is monotone, so the
// coalitions of size k in which the voter is critical are the winning ones with the voter, less those
// that also win without:
//
//	swings(k) = H(k) - (A(k-1) - H(k-1))
//
// Over all sizes that is 2H - A, for which the sizes need not be told apart.
var halves = model.Engine{
	Name:  "halves",
	Scope: model.Scope{model.Power: model.SeveralColumns, model.Shapley: plainGame | model.SeveralColumns},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		m, ok := newSplitGame(g, request.Task)
		if !ok {
			return model.Cost{}, false
		}
		// Each coalition is merged into its list, and swept once for each list of the other half. It holds
		// its weight and its members, and a merge keeps the old list beside the new.
		words := float64(m.words())
		return model.Cost{
			Seconds: 1e-4 + m.coalitions()*words*(30e-9+10e-9*float64(m.groups())),
			Bytes:   m.coalitions() * (8 + 8*words) * 2,
		}, true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		m, _ := newSplitGame(g, request.Task)
		count := countWinners[[maxWords]uint64]
		switch m.words() {
		case 1:
			count = countWinners[[1]uint64]
		case 2:
			count = countWinners[[2]uint64]
		}
		found, err := count(m, newMeter(ctx, request, m.coalitions()*float64(m.groups())), request.Threads)
		if err != nil {
			return nil, err
		}
		return found.answer(request), nil
	},
}

// splitGame is a game on one column of weights, and perhaps a head count.
type splitGame struct {
	*model.Game
	column *rule.Column
	// bySize means that coalitions are told apart by their number of members.
	bySize bool
}

func newSplitGame(g *model.Game, task model.Task) (*splitGame, bool) {
	if g.Size > maxHalvesVoters {
		return nil, false
	}
	weighted := slices.DeleteFunc(slices.Clone(g.Rule.Columns), func(c *rule.Column) bool {
		return !slices.ContainsFunc(c.Units, func(weight int64) bool { return weight != 1 })
	})
	m := &splitGame{Game: g, column: append(weighted, g.Rule.Columns[0])[0], bySize: task == model.Shapley || len(g.Rule.Columns) > 1}
	return m, len(weighted) <= 1 && m.words() <= maxWords
}

// words is the length of the numbers that hold a weight or a quota, which may be one above the total.
func (m *splitGame) words() int { return m.column.Total.BitLen()/64 + 1 }

// coalitions is the number of those in both halves.
func (m *splitGame) coalitions() float64 {
	return math.Ldexp(1, m.Size/2) + math.Ldexp(1, m.Size-m.Size/2)
}

// groups is the number of lists that a half's coalitions fall into.
func (m *splitGame) groups() int {
	if m.bySize {
		return m.Size/2 + 1
	}
	return 1
}

// quota returns the least weight with which a coalition of the size wins.
func (m *splitGame) quota(size int) *big.Int {
	if len(m.Rule.Columns) == 1 && m.Rule.Columns[0] == m.column {
		return m.Rule.Threshold(m.column.Total)
	}
	yes, no := make([]*big.Int, len(m.Rule.Columns)), make([]*big.Int, len(m.Rule.Columns))
	wins := func(weight *big.Int) bool {
		for i, column := range m.Rule.Columns {
			yes[i] = weight
			if column != m.column {
				yes[i] = big.NewInt(int64(size))
			}
			no[i] = new(big.Int).Sub(column.Total, yes[i])
		}
		return m.Rule.Accepts(yes, no)
	}
	// The rule is monotone in the weight, so the heaviest losing weight can be found bit by bit.
	heaviestLoser := new(big.Int)
	if wins(heaviestLoser) {
		return heaviestLoser
	}
	for bit := m.column.Total.BitLen() - 1; bit >= 0; bit-- {
		heaviestLoser.SetBit(heaviestLoser, bit, 1)
		if heaviestLoser.Cmp(m.column.Total) > 0 || wins(heaviestLoser) {
			heaviestLoser.SetBit(heaviestLoser, bit, 0)
		}
	}
	return heaviestLoser.Add(heaviestLoser, big.NewInt(1))
}

// winners counts winning coalitions by size, or all under size 0 if sizes are not told apart.
type winners struct {
	all     []int64
	holding [][]int64 // by voter
}

func countWinners[W words](m *splitGame, progress *meter, threads int) (*winners, error) {
	voters := [2]closedRange{{0, m.Size/2 - 1}, {m.Size / 2, m.Size - 1}}
	var lists [2][][]coalition[W]
	err := parallel.For(progress.ctx, threads, 2, func(_, half int) error {
		lists[half] = sortedCoalitions[W](progress.ctx, m, voters[half])
		return progress.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	found := &winners{all: make([]int64, m.Size+1), holding: make([][]int64, m.Size)}
	for voter := range found.holding {
		found.holding[voter] = make([]int64, m.Size+1)
	}
	sizes := len(lists[0]) + len(lists[1]) - 1
	err = parallel.For(progress.ctx, threads, sizes, func(_, size int) error {
		quota := wordsOf[W](m.quota(size))
		for half, own := range lists {
			var counts memberCounts
			for ownSize, others := max(size-len(lists[1-half])+1, 0), lists[1-half]; ownSize <= min(size, len(own)-1); ownSize++ {
				sweep(own[ownSize], others[size-ownSize], quota, &counts)
				progress.spend(len(own[ownSize]))
				if progress.cancelled() {
					return progress.ctx.Err()
				}
			}
			for member := range voters[half].length() {
				found.holding[voters[half].low+member][size] = counts.holding(member)
			}
			found.all[size] = counts.total()
		}
		return nil
	})
	return found, err
}

// answer turns the counts into swings, by the formula at halves.
func (w *winners) answer(request model.Request) *model.Answer {
	voters := len(w.holding)
	values := make([]float64, voters)
	for voter, holding := range w.holding {
		switch request.Task {
		case model.Power:
			values[voter] = math.Ldexp(float64(2*sumOf(holding)-sumOf(w.all)), 1-voters)
		case model.Shapley:
			for size := 1; size <= voters; size++ {
				values[voter] += shapleyShare(voters, size) * float64(holding[size]-(w.all[size-1]-holding[size-1]))
			}
		default:
			panic(noFormula(request.Task))
		}
	}
	answer := answerOf(request.Task, values)
	if request.Task == model.Power {
		addCountedSides(answer, request, sumOf(w.all))
	}
	return answer
}

// shapleyShare is the chance that, in a random order, a given member completes a given coalition.
func shapleyShare(voters, size int) float64 {
	return 1 / float64(voters*combin.Binomial(voters-1, size-1))
}

func addCountedSides(answer *model.Answer, request model.Request, winning int64) {
	voters := len(answer.Values)
	addFairSides(answer, request, wide.New(float64(winning), -voters), wide.New(float64(1<<voters-winning), -voters))
}

func sumOf(counts []int64) (sum int64) {
	for _, count := range counts {
		sum += count
	}
	return sum
}
