package report

import (
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// IfAllVote qualifies what a set can pass, if it needs its opponents for a quorum.
func IfAllVote(needsTurnout bool) string {
	if needsTurnout {
		return " if everyone votes"
	}
	return ""
}

// FewestWords says how few voters can pass and block, as a phrase. It is empty if nothing is known.
// What example returns for a set follows its size.
func FewestWords(f *result.Fewest, example func(set []int) string) string {
	var parts []string
	add := func(set []int, verb, manner string) {
		switch {
		case set == nil:
		case parts == nil:
			parts = append(parts, english.Plural(len(set), "voter")+example(set)+" can "+verb+" a proposal"+manner)
		default:
			parts = append(parts, english.Count(len(set))+example(set)+" can "+verb+" one"+manner)
		}
	}
	passing, blocking := IfAllVote(f.NeedsTurnout), ""
	// One voter is enough where there is no quorum, which is not worth saying.
	if len(f.Unopposed) > 1 && len(f.Unopposed) != len(f.Pass) {
		passing += " (" + english.Count(len(f.Unopposed)) + " if nobody else votes)"
	}
	if f.Boycott != nil || f.Boycotters != nil {
		blocking = " by voting no"
	}
	add(f.Pass, "pass", passing)
	add(f.Block, "block", blocking)
	if f.Block == nil {
		add(f.Boycott, "block", " by staying away")
	} else if f.Boycott != nil {
		parts[len(parts)-1] += ", or " + english.Count(len(f.Boycott)) + example(f.Boycott) + " by staying away"
	}
	if f.Followed && parts != nil {
		return strings.Join(parts, ", and ") + ", as long as all followers follow"
	}
	return strings.Join(parts, ", and ")
}

// VetoFact names the dictator or those who have a veto. It has no text if there are none.
func VetoFact(g *game.Game, f *result.Fewest) Fact {
	if f.Dictator {
		return Fact{"Dictator", Names(g, f.Veto, ", ") + ", who can pass or block a proposal alone" + IfAllVote(f.NeedsTurnout)}
	}
	return Fact{"Veto", Names(g, f.Veto, ", ")}
}

// Names joins the names of some voters, and counts those who do not fit in a line or two.
func Names(g *game.Game, voters []int, separator string) string {
	const room = 180 // letters, enough for a dozen states or four addresses
	var text strings.Builder
	// Alone, numbers would not read as names.
	if g.IDs == nil && len(voters) > 0 {
		text.WriteString(english.Noun(len(voters), "voter") + " ")
	}
	for shown, voter := range voters {
		name := ShortName(g.ID(voter))
		if shown > 0 {
			if text.Len()+len(name) > room && shown < len(voters)-1 {
				return text.String() + " and " + english.Count(len(voters)-shown) + " more"
			}
			text.WriteString(separator)
		}
		text.WriteString(name)
	}
	return text.String()
}

// AddFewest adds the sizes of the smallest sets to an open object, with null for one that is out of reach.
func AddFewest(j *JSON, f *result.Fewest) {
	add := func(key string, set []int) {
		if set == nil {
			j.Null(key)
		} else {
			j.Integer(key, int64(len(set)))
		}
	}
	add("fewest_to_pass", f.Pass)
	add("fewest_to_block", f.Block)
	add("fewest_unopposed", f.Unopposed)
}
