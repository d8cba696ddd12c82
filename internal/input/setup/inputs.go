package setup

import "slices"

// Input is one thing that a user can say of a game: a flag of the command, and a field of the page's API.
type Input struct {
	Name  string
	Group Group
	// Help describes the flag. A word in backquotes stands for its value.
	Help string
	// Choices are the words that it takes, perhaps beside other values.
	Choices []string
	// NamesFile is set where the value may be the name of a file.
	NamesFile bool
	// Label and Placeholder are for the Reading group, whose controls the page makes from this table.
	Label, Placeholder string

	// Exactly one of these is set. It gives the input's kind, and its place in a Spec.
	Text   func(*Spec) *string
	List   func(*Spec) *[]string
	Switch func(*Spec) *bool

	// listedAfter moves the input down in its group, to follow the one named.
	listedAfter string
}

// Group is the title under which help lists some inputs.
type Group string

const (
	TheGame Group = "The game"
	Reading Group = "Reading files"
)

// Groups is in the order of help.
var Groups = []Group{TheGame, Reading}

// Inputs has a row for each field of Spec, in the order in which results record their command.
var Inputs = []Input{
	{
		Name: "weights", Group: TheGame, Text: func(s *Spec) *string { return &s.Weights },
		Help: "`LIST` of weights, such as 3,2,1; 50x1 is fifty of weight 1, and [51: 50,49,1] gives the quota too",
	},
	{
		Name: "voters", Group: TheGame, Text: func(s *Spec) *string { return &s.Voters }, NamesFile: true,
		Help: "`FILE` with a table of voters and weights; - is standard input",
	},
	{
		Name: "network", Group: TheGame, Text: func(s *Spec) *string { return &s.Network }, NamesFile: true,
		Help: "who may delegate to whom: a `FILE`, or none, complete, proxy:K, proxy, layers:K, " +
			"gnp:p=0.1, preferential:m=5, smallworld:k=10,p=0.2 or spatial:k=10",
		Choices: NetworkPrefixes,
	},
	{
		Name: "delegations", Group: TheGame, Text: func(s *Spec) *string { return &s.Delegations }, NamesFile: true,
		Help: "`FILE` of observed delegations: delegator, delegate and optionally the amount",
	},
	{
		Name: "system", Group: TheGame, Text: func(s *Spec) *string { return &s.System }, Choices: systemNames(),
		Help: "`NAME` of the rules by which --delegations move weight: liquid (the default), governor, snapshot, cosmos or split",
	},
	{
		Name: "undelegated", Group: TheGame, Text: func(s *Spec) *string { return &s.Undelegated }, Choices: undelegatedFates,
		Help: "`WHAT` undelegated weight does under governor, snapshot or cosmos: vote or idle",
	},
	{
		Name: "total", Group: TheGame, Text: func(s *Spec) *string { return &s.Total },
		Help: "all the weight `W` there is, listed or not; the rest never votes",
	},
	{
		Name: "rest", Group: TheGame, Text: func(s *Spec) *string { return &s.Rest },
		Help: "give the rest of --total to voters of weight `LOT` each",
	},
	{
		Name: "undirected", Group: Reading, Switch: func(s *Spec) *bool { return &s.Undirected }, listedAfter: "decimal",
		Help:  "take each listed pair as an arc both ways",
		Label: "Each link goes both ways",
	},
	{
		Name: "sheet", Group: Reading, Text: func(s *Spec) *string { return &s.Sheet }, listedAfter: "to-column",
		Help:  "`NAME` of the sheet in a workbook",
		Label: "Sheet", Placeholder: "automatic",
	},
	{
		Name: "id-column", Group: Reading, Text: func(s *Spec) *string { return &s.IDColumn },
		Help:  "`NAME` of the column that names the voters",
		Label: "Id column", Placeholder: "automatic",
	},
	{
		Name: "name-column", Group: Reading, Text: func(s *Spec) *string { return &s.NameColumn }, listedAfter: "bloc-column",
		Help:  "`NAME` of the column of --voters with names that people are shown in the place of the ids",
		Label: "Column of names to show", Placeholder: "none",
	},
	{
		Name: "weight-column", Group: Reading, Text: func(s *Spec) *string { return &s.WeightColumn },
		Help:  "`NAME` of the column or node attribute with the weights",
		Label: "Weight column", Placeholder: "automatic",
	},
	{
		Name: "from-column", Group: Reading, Text: func(s *Spec) *string { return &s.FromColumn },
		Help:  "`NAME` of the column with those who delegate",
		Label: "Delegator column", Placeholder: "automatic",
	},
	{
		Name: "to-column", Group: Reading, Text: func(s *Spec) *string { return &s.ToColumn },
		Help:  "`NAME` of the column with those delegated to",
		Label: "Delegate column", Placeholder: "automatic",
	},
	{
		Name: "share-column", Group: Reading, Text: func(s *Spec) *string { return &s.ShareColumn }, listedAfter: "sheet",
		Help:  "`NAME` of the column by which a holder's delegations divide their weight in --voters",
		Label: "Share column", Placeholder: "automatic",
	},
	{
		Name: "arc-weight-column", Group: Reading, Text: func(s *Spec) *string { return &s.ArcWeightColumn }, listedAfter: "share-column",
		Help:  "`NAME` of the column or edge attribute in proportion to which a voter picks a neighbour",
		Label: "Link strength column", Placeholder: "all alike",
	},
	{
		Name: "bloc-column", Group: Reading, Text: func(s *Spec) *string { return &s.BlocColumn }, listedAfter: "arc-weight-column",
		Help:  "`NAME` of the column of --voters that groups them into blocs, for indices such as owen",
		Label: "Bloc column", Placeholder: "no blocs",
	},
	{
		Name: "where", Group: Reading, List: func(s *Spec) *[]string { return &s.Where },
		Help:  "keep the rows that pass a `TEST` such as 'rating>0'; repeatable",
		Label: "Keep only rows where (a test a line)", Placeholder: "rating>0",
	},
	{
		Name: "decimal", Group: Reading, Text: func(s *Spec) *string { return &s.Decimal }, Choices: decimalMarks,
		Help:  "the decimal `MARK`, point or comma, where 1,234 could be read both ways",
		Label: "Decimal mark", Placeholder: "automatic",
	},
	{
		Name: "decimals", Group: Reading, Text: func(s *Spec) *string { return &s.Decimals },
		Help:  "the weights read are in units of 10^-`N`; rules, flags and results are in whole tokens",
		Label: "Decimals of the token", Placeholder: "0",
	},
	{
		Name: "default-weight", Group: Reading, Text: func(s *Spec) *string { return &s.DefaultWeight },
		Help:  "weight `W` for blank cells, and for voters whom only the network names",
		Label: "Weight if missing", Placeholder: "refuse",
	},
	{
		Name: "duplicates", Group: Reading, Text: func(s *Spec) *string { return &s.Duplicates }, Choices: duplicateRules,
		Help:  "`HOW` to treat rows that name the same voter: sum, first or last",
		Label: "Repeated voters", Placeholder: "refuse",
	},
	{
		Name: "delegate", Group: TheGame, Text: func(s *Spec) *string { return &s.Delegate }, Choices: []string{"uniform"},
		Help: "chance `P` to delegate; the default, uniform, is degree / (degree + 2)",
	},
	{
		Name: "must-delegate", Group: TheGame, Switch: func(s *Spec) *bool { return &s.MustDelegate },
		Help: "restricted proxy voting: delegators cannot vote directly",
	},
	{
		Name: "abstain", Group: TheGame, Text: func(s *Spec) *string { return &s.Abstain },
		Help: "chance `P` that a voter who does not delegate abstains (default 0)",
	},
	{
		Name: "lean", Group: TheGame, Text: func(s *Spec) *string { return &s.Lean },
		Help: "chance `P` that a direct vote is yes (default 1/2)",
	},
	{
		Name: "assume", Group: TheGame, List: func(s *Spec) *[]string { return &s.Assume },
		Help: "`A=CHOICE` makes voter A always choose yes, no or abstain; repeatable",
	},
	{
		Name: "quota", Group: TheGame, Text: func(s *Spec) *string { return &s.Quota },
		Help: "yes needs more than the share `Q` of the weight cast (0.5, 2/3, 60%), all of it if Q is 1, " +
			"or at least the weight Q if that is above 1 (default 1/2)",
	},
	{
		Name: "rule", Group: TheGame, Text: func(s *Spec) *string { return &s.Rule },
		Help: "any rule, as an `EXPR` such as 'yes > 50% of cast and cast >= 1/3 of total'",
	},
	{
		Name: "apart", Group: TheGame, List: func(s *Spec) *[]string { return &s.Apart },
		Help: "the two voters `A,B` will not act together; repeatable",
	},
}

// NetworkPrefixes are the beginnings of the values that stand for a generated network.
var NetworkPrefixes = []string{"none", "complete", "proxy", "layers:", "gnp:p=", "preferential:m=", "smallworld:k=", "spatial:k="}

var (
	decimalMarks     = []string{"point", "comma"}
	undelegatedFates = []string{"vote", "idle"}
	duplicateRules   = []string{"sum", "first", "last"}
)

// Inputs returns the group's inputs, in the order in which help and the page list them.
func (g Group) Inputs() []Input { return g.inputsAfter("") }

func (g Group) inputsAfter(name string) (listed []Input) {
	for _, input := range Inputs {
		if input.Group == g && input.listedAfter == name {
			listed = slices.Concat(listed, []Input{input}, g.inputsAfter(input.Name))
		}
	}
	return listed
}

// values returns what spec gives for an input that is no switch.
func (in Input) values(spec *Spec) (given []string) {
	switch {
	case in.Text != nil:
		given = []string{*in.Text(spec)}
	case in.List != nil:
		given = slices.Clone(*in.List(spec))
	}
	return slices.DeleteFunc(given, func(value string) bool { return value == "" })
}

// Args returns the command-line flags that describe the same game, unquoted.
func (s Spec) Args() (args []string) {
	for _, input := range Inputs {
		if input.Switch != nil && *input.Switch(&s) {
			args = append(args, "--"+input.Name)
		}
		for _, value := range input.values(&s) {
			args = append(args, "--"+input.Name, value)
		}
	}
	return args
}

// FileNames returns the values that may name a file. A generated network is among them.
func (s Spec) FileNames() (names []string) {
	for _, input := range Inputs {
		if input.NamesFile {
			names = append(names, input.values(&s)...)
		}
	}
	return names
}
