package setup

// Args returns the command-line flags that describe the same game, unquoted.
func (s Spec) Args() []string {
	var args []string
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				args = append(args, "--"+flag, value)
			}
		}
	}
	add("weights", s.Weights)
	add("voters", s.Voters)
	add("network", s.Network)
	add("delegations", s.Delegations)
	if s.Undirected {
		args = append(args, "--undirected")
	}
	add("sheet", s.Sheet)
	add("id-column", s.IDColumn)
	add("weight-column", s.WeightColumn)
	add("from-column", s.FromColumn)
	add("to-column", s.ToColumn)
	add("where", s.Where...)
	add("decimal", s.Decimal)
	add("default-weight", s.DefaultWeight)
	add("duplicates", s.Duplicates)
	add("delegate", s.Delegate)
	if s.MustDelegate {
		args = append(args, "--must-delegate")
	}
	add("abstain", s.Abstain)
	add("quota", s.Quota)
	add("rule", s.Rule)
	return args
}
