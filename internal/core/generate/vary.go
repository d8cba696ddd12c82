package generate

import (
	"slices"
	"strings"
)

// Numbers names the parameters that take a number in the family of a spec, but not its size. It is nil for a file's name.
func Numbers(text string) []string {
	f, _, found := cutFamily(text)
	if !found {
		return nil
	}
	names := append([]string{grammars[f].main}, grammars[f].others...)
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains([]string{"k", "m", "p", "seed"}, name) })
}

// Without takes one of its Numbers out of a spec, and returns the value that it had, if any.
func Without(text, name string) (rest, value string) {
	f, parameters, _ := cutFamily(text)
	var kept []string
	for parameter := range strings.SplitSeq(parameters, ",") {
		key, given, named := strings.Cut(parameter, "=")
		if !named {
			key, given = grammars[f].main, parameter
		}
		if strings.EqualFold(strings.TrimSpace(key), name) && value == "" {
			value = strings.TrimSpace(given)
		} else if strings.TrimSpace(parameter) != "" {
			kept = append(kept, parameter)
		}
	}
	return strings.TrimSuffix(grammars[f].name+":"+strings.Join(kept, ","), ":"), value
}

// With sets one of its Numbers in a spec.
func With(text, name, value string) string {
	rest, _ := Without(text, name)
	if strings.Contains(rest, ":") {
		return rest + "," + name + "=" + value
	}
	return rest + ":" + name + "=" + value
}

// Seed is that of a random family.
func (s Spec) Seed() uint64 { return s.seed }

// Later returns the spec with a seed that is so many steps further on.
func (s Spec) Later(steps int) Spec {
	s.seed += uint64(steps)
	return s
}
