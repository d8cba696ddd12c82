package read

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// The columns that give a voter chances of their own.
const (
	DelegateColumn = "p_delegate"
	AbstainColumn  = "p_abstain"
	YesColumn      = "p_yes"
)

// chances is one such column, with NaN for a blank.
type chances struct {
	name, role string
	column     int
	values     []float64
}

func (in *Input) chanceColumns() (found []*chances, err error) {
	for _, c := range []chances{{name: DelegateColumn, role: "chance"}, {name: AbstainColumn, role: "abstention"}, {name: YesColumn, role: "lean"}} {
		c.column, err = in.table.Column(c.name)
		if err != nil {
			return nil, err
		}
		if c.column != none {
			found = append(found, &c)
		}
	}
	return found, nil
}

// noteIgnoredChances is for a file that does not give the voters. kind is what it calls a column.
func (in *Input) noteIgnoredChances(kind string, voterList *VoterList) {
	ignored, _ := in.chanceColumns()
	for _, c := range ignored {
		in.note("ignored the %s %s, since the voters come from %s", kind, c.name, voterList.Source)
	}
}

func (c *chances) add(cell []byte) (err error) {
	chance := math.NaN()
	if !number.IsMissing(cell) {
		chance, err = number.Chance(string(cell))
	}
	c.values = append(c.values, chance)
	return err
}

func (c *chances) differ(a, b int) bool {
	return math.Float64bits(c.values[a]) != math.Float64bits(c.values[b])
}

// byVoter is nil if every cell is blank.
func (c *chances) byVoter(voterOf []int32) (own map[int]float64) {
	for row, chance := range c.values {
		if voterOf[row] != none && !math.IsNaN(chance) {
			if own == nil {
				own = map[int]float64{}
			}
			own[int(voterOf[row])] = chance
		}
	}
	return own
}
