package setup

import (
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// checkCombination refuses flags that contradict each other.
func checkCombination(spec Spec, ballotsFile string) error {
	piped := 0
	for _, name := range append(spec.FileNames(), ballotsFile) {
		if name == standardInput {
			piped++
		}
	}
	switch {
	case spec.Weights+spec.Voters+spec.Network+spec.Delegations+ballotsFile == "":
		return problem.New("there are no voters").Hint("give --weights 3,2,1, or a file as --voters, --network or --delegations").For("weights")
	case spec.Weights != "" && spec.Voters != "":
		return problem.New("--weights and --voters both give the voters").Hint("give one of them").For("weights")
	case spec.Network != "" && spec.Delegations != "":
		return problem.New("--network and --delegations both say who may delegate to whom").Hint("give one of them").For("network")
	case spec.Undirected && spec.Delegations != "":
		return problem.New("a delegation has a direction").Hint("leave out --undirected, or give the file as --network").For("undirected")
	case spec.NameColumn != "" && spec.Voters == "":
		return problem.New("--name-column names a column of --voters, and there is no such table").Hint("give --voters, or leave it out").For("name-column")
	case spec.BlocColumn != "" && spec.Voters == "":
		return problem.New("--bloc-column names a column of --voters, and there is no such table").Hint("give --voters, or leave it out").For("bloc-column")
	case piped > 1:
		return problem.New("standard input can be only one of the files").Hint("save the others, and give their names").For("voters")
	}
	return nil
}

func readingOptions(spec Spec) (*read.Options, error) {
	o := &read.Options{
		ID:         read.Choice{Flag: "id-column", Name: spec.IDColumn},
		Weight:     read.Choice{Flag: "weight-column", Name: spec.WeightColumn},
		From:       read.Choice{Flag: "from-column", Name: spec.FromColumn},
		To:         read.Choice{Flag: "to-column", Name: spec.ToColumn},
		Sheet:      read.Choice{Flag: "sheet", Name: spec.Sheet},
		Share:      read.Choice{Flag: "share-column", Name: spec.ShareColumn},
		ArcWeight:  read.Choice{Flag: "arc-weight-column", Name: spec.ArcWeightColumn},
		Labels:     []string{spec.BlocColumn, spec.NameColumn},
		Undirected: spec.Undirected,
		HasTotal:   spec.Total != "",
	}
	var known bool
	o.Decimal, known = map[string]number.Mark{"": number.Unknown, "point": number.Point, "comma": number.Comma}[strings.ToLower(spec.Decimal)]
	if !known {
		return nil, notOneOf("decimal", spec.Decimal, decimalMarks...)
	}
	o.Duplicates, known = map[string]read.Duplicates{"": read.Refuse, "sum": read.Sum, "first": read.First, "last": read.Last}[strings.ToLower(spec.Duplicates)]
	if !known {
		return nil, notOneOf("duplicates", spec.Duplicates, duplicateRules...)
	}
	if spec.Decimals != "" {
		decimals, err := strconv.Atoi(strings.TrimSpace(spec.Decimals))
		if err != nil || decimals < 0 || decimals > limit.Digits {
			return nil, problem.New("--decimals cannot be %q", problem.Clip(spec.Decimals)).
				Hint("give a whole number from 0 to %d, such as 18; the decimal mark is set by --decimal", limit.Digits).For("decimals")
		}
		o.Decimals = &decimals
	}
	if spec.DefaultWeight != "" {
		weight, err := game.ParseWeight(strings.TrimSpace(spec.DefaultWeight))
		if err != nil {
			return nil, blame("default-weight", err)
		}
		o.DefaultWeight = &weight
	}
	for _, text := range spec.Where {
		if strings.TrimSpace(text) == "" {
			continue
		}
		test, err := table.ParseTest(text, o.Decimal)
		if err != nil {
			return nil, err
		}
		o.Where = append(o.Where, test)
	}
	return o, nil
}

func notOneOf(flag, given string, choices ...string) error {
	last := len(choices) - 1
	return problem.New("--%s cannot be %q", flag, problem.Clip(given)).Hint("give %s or %s", strings.Join(choices[:last], ", "), choices[last]).For(flag, choices...)
}

// checkUsed refuses a flag that changed nothing, since the user believes that it did.
func checkUsed(o *read.Options) error {
	for _, flag := range []struct {
		read.Choice
		needs string
	}{
		{o.ID, "a table of voters"},
		{o.Weight, "a table of voters or delegations, or a network with node attributes"},
		{o.From, "an edge list or a table of delegations"},
		{o.To, "an edge list or a table of delegations"},
		{o.Share, "--voters and --delegations with a --system other than liquid, and without --duplicates first or last"},
		{o.ArcWeight, "a file of arcs as --network"},
		{o.Sheet, "a workbook with that sheet"},
	} {
		if flag.Name != "" && !flag.Used {
			return problem.New("--%s %q applies to none of the files", flag.Flag, problem.Clip(flag.Name)).
				Hint("leave it out, or give %s", flag.needs).For(flag.Flag)
		}
	}
	if o.Decimals != nil && !o.Shifted {
		return problem.New("--decimals applies to nothing, since no weights were read").
			Hint("leave it out, or name the weights with --weight-column").For("decimals")
	}
	for _, test := range o.Where {
		if !test.Applied {
			cure := "leave it out, or give a table"
			if len(o.Headers) > 0 {
				cure = "the columns are " + problem.List(o.Headers, "and")
			}
			return problem.New("no table has the column %q that --where names", problem.Clip(test.Column)).Hint("%s", cure).For("where")
		}
	}
	return nil
}
