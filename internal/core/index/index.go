// Package index is the one table of the indices that can be computed beside the power. Flags, the
// page, shards and every output take their names and titles from it.
//
// An index that follows from an existing task needs only a row here. Any other also needs a
// [model.Task], and an engine whose [model.Scope] lists it; until then it is refused.
package index

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Name is what flags, columns and stored files call an index.
type Name string

const (
	Positive     Name = "positive"
	Negative     Name = "negative"
	Prevent      Name = "prevent"
	Initiate     Name = "initiate"
	Shapley      Name = "shapley"
	Delegative   Name = "delegative"
	DeeganPackel Name = "deegan_packel"
	Johnston     Name = "johnston"
	PublicGood   Name = "public_good"
	Exercised    Name = "exercised"

	Banzhaf       Name = "banzhaf"
	Rae           Name = "rae"
	Inclusiveness Name = "inclusiveness"
	Nevison       Name = "nevison"
	PublicHelp    Name = "public_help"
	PublicHelpXi  Name = "public_help_xi"
	Felsenthal    Name = "felsenthal"
	Shift         Name = "shift"

	Owen               Name = "owen"
	BanzhafOwen        Name = "banzhaf_owen"
	CoalitionalBanzhaf Name = "coalitional_banzhaf"
)

// Definition is a row of the table.
type Definition struct {
	Name Name
	// Title is the name for a reader.
	Title string
	// Task is the computation behind the index, and Sides says that it needs that task's sides.
	Task  model.Task
	Sides bool
	// Scaled says that the values are shares, which sum to 1.
	Scaled bool
	// CreditsDummies says that a voter who is never critical has a value above 0, so nobody may be left out of the game.
	CreditsDummies bool
	// OfBlocs says that the index reads the voters' blocs.
	OfBlocs bool

	// undefined says why a game has no such index. It is nil if every game has.
	undefined func(Name, *model.Game) *problem.Error
	// derive finds the index from the answer to its task. It is nil if that is the answer's Values.
	derive func(*model.Game, *model.Answer) []model.Estimate
}

var table = []Definition{
	{Name: Positive, Title: "Positive", Task: model.Power, Sides: true, undefined: needsOneFinalVote, derive: positive},
	{Name: Negative, Title: "Negative", Task: model.Power, Sides: true, undefined: needsOneFinalVote, derive: negative},
	{Name: Prevent, Title: "Prevent", Task: model.Power, Sides: true, undefined: needsOneFinalVote, derive: prevent},
	{Name: Initiate, Title: "Initiate", Task: model.Power, Sides: true, undefined: needsOneFinalVote, derive: initiate},
	{Name: Shapley, Title: "Shapley–Shubik", Task: model.Shapley},
	{Name: Delegative, Title: "Delegative", Task: model.Delegative, undefined: needsOneDelegate},
	{Name: DeeganPackel, Title: "Deegan–Packel", Task: model.DeeganPackel, Scaled: true, undefined: needsYesOrNo},
	{Name: Johnston, Title: "Johnston", Task: model.Johnston, Scaled: true, undefined: needsYesOrNo},
	{Name: PublicGood, Title: "Public good", Task: model.PublicGood, Scaled: true, undefined: needsYesOrNo},
	{Name: Exercised, Title: "Exercised", Task: model.Power, derive: exercised},
	{Name: Banzhaf, Title: "Banzhaf", Task: model.Power, derive: banzhaf},
	{Name: Rae, Title: "Rae", Task: model.Power, CreditsDummies: true, undefined: needsYesOrNo, derive: rae},
	{Name: Inclusiveness, Title: "Inclusiveness", Task: model.Power, CreditsDummies: true, undefined: needsYesOrNo, derive: inclusiveness},
	{Name: Nevison, Title: "Nevison", Task: model.Power, CreditsDummies: true, undefined: needsYesOrNo, derive: nevison},
	{Name: PublicHelp, Title: "Public help", Task: model.Power, Scaled: true, CreditsDummies: true, undefined: needsYesOrNo, derive: publicHelp},
	{Name: PublicHelpXi, Title: "Public help xi", Task: model.PublicHelpXi, Scaled: true, CreditsDummies: true, undefined: needsYesOrNo},
	{Name: Felsenthal, Title: "Felsenthal", Task: model.Felsenthal, Scaled: true, undefined: needsYesOrNo},
	{Name: Shift, Title: "Shift", Task: model.Shift, Scaled: true, undefined: needsOneColumn},
	{Name: Owen, Title: "Owen", Task: model.Owen, OfBlocs: true, undefined: needsBlocs},
	{Name: BanzhafOwen, Title: "Banzhaf–Owen", Task: model.BanzhafOwen, OfBlocs: true, undefined: needsBlocs},
	{Name: CoalitionalBanzhaf, Title: "Coalitional Banzhaf", Task: model.CoalitionalBanzhaf, OfBlocs: true, undefined: needsBlocs},
}

// Names lists every index.
func Names() (names []Name) {
	for _, row := range table {
		names = append(names, row.Name)
	}
	return names
}

// Definition returns the row of one of Names.
func (n Name) Definition() Definition {
	return table[slices.IndexFunc(table, func(row Definition) bool { return row.Name == n })]
}

// Title is the name of the index for a reader.
func (n Name) Title() string { return n.Definition().Title }

// Check refuses a game for which the index is not defined.
func (d Definition) Check(g *model.Game) error {
	if d.undefined == nil {
		return nil
	}
	if fault := d.undefined(d.Name, g); fault != nil {
		return fault.For("index")
	}
	return nil
}

// Values picks the index from the answer to its task.
func (d Definition) Values(g *model.Game, answer *model.Answer) []model.Estimate {
	if d.derive == nil {
		return answer.Values
	}
	return d.derive(g, answer)
}

// Tasks lists the tasks behind some indices, Power first, and says whether its sides are needed.
func Tasks(names []Name) (tasks []model.Task, sides bool) {
	tasks = []model.Task{model.Power}
	for _, name := range names {
		row := name.Definition()
		sides = sides || row.Sides
		if !slices.Contains(tasks, row.Task) {
			tasks = append(tasks, row.Task)
		}
	}
	return tasks, sides
}

// OfTask returns the row whose values are those of a task. The power itself counts as such a row.
func OfTask(task model.Task) Definition {
	for _, row := range table {
		if row.Task == task && row.derive == nil {
			return row
		}
	}
	return Definition{Name: "power", Title: "Power", Task: model.Power}
}
