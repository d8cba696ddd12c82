package web

import (
	"regexp"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// indexHelp has a line for each index. docs/indices.md defines them.
var indexHelp = map[index.Name]string{
	index.Positive:           "How often the voter decides, and is on the yes side.",
	index.Negative:           "How often the voter decides, and is on the no side.",
	index.Prevent:            "The part of passed proposals that the voter could have stopped.",
	index.Initiate:           "The part of failed proposals that the voter could have carried.",
	index.Shapley:            "How often the voter decides when opinions run together.",
	index.Delegative:         "What a place in a chain of delegations is worth.",
	index.DeeganPackel:       "The voter's part of a prize that a coalition with nobody to spare splits evenly.",
	index.Johnston:           "The voter's part of a prize that the members on whom a coalition depends split evenly.",
	index.PublicGood:         "In how many coalitions with nobody to spare the voter is, as a share.",
	index.Exercised:          "How often the voter decides with a vote of their own.",
	index.Banzhaf:            "Another name for the power.",
	index.Rae:                "How often the outcome is as the voter voted.",
	index.Inclusiveness:      "The part of all winning coalitions that include the voter.",
	index.Nevison:            "The part of the voter's coalitions that win.",
	index.PublicHelp:         "In how many winning coalitions the voter is, as a share.",
	index.PublicHelpXi:       "Like public help, but small coalitions count for more.",
	index.Felsenthal:         "In how many of the smallest winning coalitions the voter is, as a share.",
	index.Shift:              "Like public good, without the coalitions in which a weaker voter would do.",
	index.Owen:               "Shapley–Shubik among the blocs, and again within each. Needs a bloc column.",
	index.BanzhafOwen:        "Banzhaf among the blocs, and again within each. Needs a bloc column.",
	index.CoalitionalBanzhaf: "Banzhaf among the blocs, and Shapley–Shubik within each. Needs a bloc column.",
}

func (view) HelpOnIndex(name index.Name) string { return indexHelp[name] }

var valueWord = regexp.MustCompile("`\\w+`")

// HelpOn makes a sentence of the help on a flag.
func (view) HelpOn(input setup.Input) string {
	text := valueWord.ReplaceAllStringFunc(input.Help, func(word string) string {
		word = strings.Trim(word, "`")
		if len(word) == 1 {
			return word
		}
		return strings.ToLower(word)
	})
	text = strings.NewReplacer("; repeatable", "", "--", "").Replace(text)
	return english.Capital(text) + "."
}
