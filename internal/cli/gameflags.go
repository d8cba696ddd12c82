package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// networkSpecs are the beginnings of the values that stand for a generated network.
var networkSpecs = []string{"none", "complete", "proxy", "layers:", "gnp:p=", "preferential:m=", "smallworld:k=", "spatial:k="}

// addGameFlags adds every flag that describes a game.
func addGameFlags(cmd *cobra.Command) *setup.Spec {
	spec := &setup.Spec{}
	addGroup(cmd, "The game", func(flags *pflag.FlagSet) {
		flags.StringVar(&spec.Weights, "weights", "", "`LIST` of weights, such as 3,2,1; 50x1 is fifty of weight 1")
		flags.StringVar(&spec.Voters, "voters", "", "`FILE` with a table of voters and weights; - is standard input")
		flags.StringVar(&spec.Network, "network", "", "who may delegate to whom: a `FILE`, or none, complete, proxy:K, proxy, layers:K, "+
			"gnp:p=0.1, preferential:m=5, smallworld:k=10,p=0.2 or spatial:k=10")
		flags.StringVar(&spec.Delegations, "delegations", "", "`FILE` of observed delegations: delegator, delegate and optionally the amount")
		flags.StringVar(&spec.Delegate, "delegate", "", "chance `P` to delegate; the default, uniform, is degree / (degree + 2)")
		flags.BoolVar(&spec.MustDelegate, "must-delegate", false, "restricted proxy voting: delegators cannot vote directly")
		flags.StringVar(&spec.Abstain, "abstain", "", "chance `P` that a voter who does not delegate abstains (default 0)")
		flags.StringVar(&spec.Quota, "quota", "", "yes needs more than the share `Q` of the weight cast (0.5, 2/3, 60%), all of it if Q is 1, "+
			"or at least the weight Q if that is above 1 (default 1/2)")
		flags.StringVar(&spec.Rule, "rule", "", "any rule, as an `EXPR` such as 'yes > 50% of cast and cast >= 1/3 of total'")
	})
	addGroup(cmd, "Reading files", func(flags *pflag.FlagSet) {
		flags.StringVar(&spec.IDColumn, "id-column", "", "`NAME` of the column that names the voters")
		flags.StringVar(&spec.WeightColumn, "weight-column", "", "`NAME` of the column or node attribute with the weights")
		flags.StringVar(&spec.FromColumn, "from-column", "", "`NAME` of the column with those who delegate")
		flags.StringVar(&spec.ToColumn, "to-column", "", "`NAME` of the column with those delegated to")
		flags.StringVar(&spec.Sheet, "sheet", "", "`NAME` of the sheet in a workbook")
		flags.StringArrayVar(&spec.Where, "where", nil, "keep the rows that pass a `TEST` such as 'rating>0'; repeatable")
		flags.StringVar(&spec.Decimal, "decimal", "", "the decimal `MARK`, point or comma, where 1,234 could be read both ways")
		flags.BoolVar(&spec.Undirected, "undirected", false, "take each listed pair as an arc both ways")
		flags.StringVar(&spec.DefaultWeight, "default-weight", "", "weight `W` for blank cells, and for voters whom only the network names")
		flags.StringVar(&spec.Duplicates, "duplicates", "", "`HOW` to treat rows that name the same voter: sum or first")
	})
	for _, flag := range strings.Fields("weights abstain quota rule id-column weight-column from-column to-column sheet where default-weight") {
		complete(cmd, flag)
	}
	complete(cmd, "delegate", "uniform")
	complete(cmd, "decimal", "point", "comma")
	complete(cmd, "duplicates", "sum", "first")
	completeWith(cmd, "network", completeNetwork)
	return spec
}

// completeNetwork offers the specs that match, and otherwise files.
func completeNetwork(_ *cobra.Command, _ []string, typed string) (specs []string, _ cobra.ShellCompDirective) {
	for _, spec := range networkSpecs {
		if typed != "" && strings.HasPrefix(spec, typed) {
			specs = append(specs, spec)
		}
	}
	if specs == nil {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return specs, cobra.ShellCompDirectiveNoSpace
}

// load builds the game, and tells the user how it was read.
func (a *app) load(ctx context.Context, spec *setup.Spec) (*setup.Loaded, error) {
	loaded, err := interruptibly(ctx, func() (*setup.Loaded, error) { return setup.Load(ctx, *spec, a.open) })
	if err != nil {
		return nil, err
	}
	a.notes(loaded.Notes)
	return loaded, nil
}

func (a *app) notes(notes []string) {
	for _, note := range notes {
		a.say("note", note)
	}
}
