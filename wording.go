package liquidpower

import (
	"errors"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// inGoTerms words the cure of bad input by the fields of Options and Game.
func inGoTerms(err error) error {
	if fault, ok := errors.AsType[*problem.Error](err); ok {
		return fault.Worded(asField)
	}
	return err
}

// gameFields holds the options that are fields of Game. All others are fields of Options.
var gameFields = map[string]string{
	"abstain": "Game.Abstain", "delegate": "Game.Delegate", "lean": "Game.Lean", "assume": "Game.Assume",
	"total": "Game.Total", "undelegated": "Game.Undelegated", "decimals": "weights in whole tokens", "bloc-column": "Game.Blocs",
}

func asField(setting problem.Setting) string {
	field, ofGame := gameFields[setting.Option]
	switch {
	case setting == problem.Set("method", "auto"):
		return "an empty Options.Method"
	case setting == problem.Set("estimator", "count"):
		return "Options.Count"
	case setting.Option == "delegate" && setting.Value != "":
		return field + " = game.SameChance(" + setting.Value + ")"
	case !ofGame:
		field = "Options." + english.Capital(setting.Option)
	}
	if setting.Value == "" {
		return field
	}
	return field + " = " + english.Capital(setting.Value)
}
