package generate

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

type family int

const (
	none family = iota
	complete
	proxy
	layers
	gnp
	preferential
	smallWorld
	spatial
)

type grammar struct {
	name     string
	main     string   // the parameter whose name may be left out, as in layers:10
	others   []string // optional parameters
	example  string
	optional bool // whether main may be missing
}

var grammars = [...]grammar{
	none:         {name: "none", others: []string{"n"}, example: "none:n=100"},
	complete:     {name: "complete", others: []string{"n"}, example: "complete:n=100"},
	proxy:        {name: "proxy", main: "k", optional: true, others: []string{"n"}, example: "proxy:10,n=100"},
	layers:       {name: "layers", main: "k", others: []string{"n"}, example: "layers:10,n=100"},
	gnp:          {name: "gnp", main: "p", others: []string{"directed", "n", "seed"}, example: "gnp:p=0.1,n=100"},
	preferential: {name: "preferential", main: "m", others: []string{"n", "seed"}, example: "preferential:m=5,n=100"},
	smallWorld:   {name: "smallworld", main: "k", others: []string{"p", "n", "seed"}, example: "smallworld:k=10,p=0.2,n=100"},
	spatial:      {name: "spatial", main: "k", others: []string{"points", "n", "seed"}, example: "spatial:k=10,points=uniform,n=100"},
}

const (
	defaultSeed     = 1
	defaultRewiring = 0.2 // the paper's
)

func cutFamily(text string) (f family, parameters string, found bool) {
	name, parameters, _ := strings.Cut(text, ":")
	at := slices.IndexFunc(grammars[:], func(g grammar) bool { return strings.EqualFold(g.name, strings.TrimSpace(name)) })
	return family(at), parameters, at >= 0
}

// IsSpec reports whether text names a family of networks, and so is not a file's name.
// Parse may still find fault with its parameters.
func IsSpec(text string) bool {
	_, _, found := cutFamily(text)
	return found
}

// Parse reads a spec. Its errors are *problem.Error.
func Parse(text string) (Spec, error) {
	f, parameters, found := cutFamily(text)
	if !found {
		names := make([]string, len(grammars))
		for i, g := range grammars {
			names[i] = g.name
		}
		return Spec{}, problem.New("%q names no family of networks", problem.Clip(text)).
			Hint("use one of %s", strings.Join(names, ", ")).For("network")
	}
	spec := Spec{family: f, seed: defaultSeed}
	if f == smallWorld {
		spec.chance = defaultRewiring
	}
	if err := spec.setAll(parameters); err != nil {
		err.Cause = "in the network " + strconv.Quote(problem.Clip(text)) + ", " + err.Cause
		if err.Cure == "" {
			err.Cure = "write it like " + grammars[f].example
		}
		return Spec{}, err.For("network")
	}
	return spec, nil
}

func (s *Spec) setAll(parameters string) *problem.Error {
	g := grammars[s.family]
	known := g.others
	if g.main != "" {
		known = append([]string{g.main}, known...)
	}
	var given []string
	for parameter := range strings.SplitSeq(strings.ToLower(parameters), ",") {
		if strings.TrimSpace(parameter) == "" {
			continue
		}
		name, value, named := strings.Cut(parameter, "=")
		if !named {
			if g.main == "" || len(given) > 0 {
				return problem.New("%q has no name", problem.Clip(parameter))
			}
			name, value = g.main, parameter
		}
		name = strings.TrimSpace(name)
		if !slices.Contains(known, name) {
			return problem.New("%q is not a parameter", problem.Clip(name)).Hint("%s takes %s", g.name, strings.Join(known, ", "))
		}
		if slices.Contains(given, name) {
			return problem.New("%s is given twice", name)
		}
		given = append(given, name)
		if err := s.set(name, strings.TrimSpace(value)); err != nil {
			return err
		}
	}
	if g.main != "" && !g.optional && !slices.Contains(given, g.main) {
		return problem.New("%s is missing", g.main)
	}
	return nil
}

func (s *Spec) set(name, value string) (fault *problem.Error) {
	var err error
	var wanted string
	switch name {
	case "n":
		s.voters, fault = parseCount(name, value)
	case "k", "m":
		s.count, fault = parseCount(name, value)
	case "p":
		s.chance, err = strconv.ParseFloat(value, 64)
		if err != nil || !isChance(s.chance) {
			wanted = "a chance from 0 to 1"
		}
	case "seed":
		s.seed, err = strconv.ParseUint(value, 10, 64)
		if err != nil {
			wanted = "a whole number from 0 to 2^64-1"
		}
	case "directed":
		s.directed, err = strconv.ParseBool(value)
		if err != nil {
			wanted = "true or false"
		}
	case "points":
		s.gaussian = value == "gaussian"
		if !s.gaussian && value != "uniform" {
			wanted = "uniform or gaussian"
		}
	}
	if wanted != "" {
		return problem.New("%s is %q, not %s", name, problem.Clip(value), wanted)
	}
	return fault
}

// parseCount goes through a float so that n=1e6 works.
func parseCount(name, value string) (int, *problem.Error) {
	count, err := strconv.ParseFloat(value, 64)
	if count > limit.Voters && (err == nil || errors.Is(err, strconv.ErrRange)) {
		return 0, problem.New("%s is past the limit of %d voters", name, limit.Voters).Hint("use a smaller network")
	}
	if err != nil || count < 1 || count != math.Trunc(count) {
		return 0, problem.New("%s is %q, not a whole number from 1", name, problem.Clip(value))
	}
	return int(count), nil
}
