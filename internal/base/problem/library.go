package problem

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
)

// Public has the fields of the error type that the library exports.
type Public = struct {
	File               string
	Line               int
	Field, Cause, Cure string
}

// Export words bad input for a caller of the library, who finds it as an *E with errors.As. The Error stays
// in the chain, since the command calls the public packages too. Any other error is returned as it is.
func Export[E ~Public](err error, wording Wording) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		return &exported[E]{fault, wording}
	}
	return err
}

type exported[E ~Public] struct {
	fault   *Error
	wording Wording
}

func (e *exported[E]) worded() *Error {
	worded := e.fault.Worded(e.wording)
	worded.Cause, worded.Cure = e.wording.Reword(worded.Cause), e.wording.Reword(worded.Cure)
	return worded
}

func (e *exported[E]) Error() string { return e.worded().Error() }

func (e *exported[E]) Unwrap() error { return e.fault }

func (e *exported[E]) As(target any) bool {
	into, ok := target.(**E)
	if ok {
		worded := e.worded()
		public := Public{File: worded.File, Line: worded.Line, Cause: worded.Cause, Cure: worded.Cure}
		if worded.Flag != "" {
			public.Field = e.wording(Option(worded.Flag))
		}
		*into = new(E(public))
	}
	return ok
}

// mention matches a flag and the start of any value that the readers suggest for it. It also matches the
// user's own text, so that it is passed over: what stands in double quotes, and the name of a file.
var mention = regexp.MustCompile(`"(?:[^"\\]|\\.)*"| ?--[\w-]+\.\w|(^|[ (])--([a-z][a-z-]*)( ['\d]| (?:point|comma|sum|first|vote|governor|yes)\b| \w+=)?`)

// varyExample matches an example of a sweep, which in the library is a string.
var varyExample = regexp.MustCompile(`as in --vary ([\w=:.,]*\w)`)

// commandWords turns what else the messages say of the command into the library's words.
var commandWords = strings.NewReplacer(
	"with the command history", "with ReadHistory", "with the command tally", "with Read and Game.Tally",
	"the command tally counts", "Read takes", "with whatif --move", "with Compare", "the cell, or the flag", "the cell, or the option",
	"give --vary once or twice", "give --vary one entry or two",
)

// Reword names by the wording the options that a sentence spells as flags, as those on reading do.
func (w Wording) Reword(sentence string) string {
	sentence = varyExample.ReplaceAllString(commandWords.Replace(sentence), `as in "$1"`)
	return mention.ReplaceAllStringFunc(sentence, func(match string) string {
		parts := mention.FindStringSubmatch(match)
		before, option, value := parts[1], parts[2], parts[3]
		switch {
		case option == "":
			return match
		case value != "":
			value = " =" + value
		}
		return before + w(Option(option)) + value
	})
}

// fields holds the options that are not fields of Options under their own name.
var fields = map[string]string{
	"weights": "Game.Weights", "network": "Game.Network", "delegations": "Game.Delegations", "system": "Game.System",
	"abstain": "Game.Abstain", "delegate": "Game.Delegate", "lean": "Game.Lean", "assume": "Game.Assume",
	"must-delegate": "Game.MustDelegate", "total": "Game.Total", "undelegated": "Game.Undelegated",
	"quota": "Game.Rule", "rule": "Game.Rule", "apart": "Game.Apart", "bloc-column": "Game.Blocs",
	"decimals": "weights in whole tokens", "rest": "Source.Rest", "index": "Options.Indices", "estimator": "Options.Count",
	"top": "Listing.Top", "with": "Listing.With", "without": "Listing.Without",
	"target": "Goal.Target", "free-quota": "Goal.FreeQuota", "sum": "Goal.Sum",
	"vary": "Plan.Vary", "networks": "Plan.Networks", "by-rank": "Plan.ByRank",
}

// AsField words a setting as a field of the library.
func AsField(s Setting) string {
	field, listed := fields[s.Option]
	if !listed {
		field = "Options." + FieldName(s.Option)
	}
	switch {
	case s == Set("method", "auto"):
		return "an empty " + field
	case s.Value == "" || s == Set("estimator", "count"):
		return field
	case s.Option == "delegate":
		return field + " = game.SameChance(" + s.Value + ")"
	case s.Option == "quota":
		return "game.Quota(" + strconv.Quote(s.Value) + ")"
	case s.Option == "undelegated":
		return field + " = game.UndelegatedVotes"
	}
	return field + " = " + english.Capital(s.Value)
}

// FieldName spells an option as Go does: id-column is IDColumn.
func FieldName(option string) (name string) {
	for word := range strings.SplitSeq(option, "-") {
		if word == "id" {
			word = "ID"
		}
		name += english.Capital(word)
	}
	return name
}
