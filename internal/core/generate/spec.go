// Package generate builds the networks that a spec such as "gnp:n=100,p=0.1" names.
//
// The same spec gives the same network in every release: tests freeze the seeded output.
package generate

import (
	"fmt"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Spec is a family of networks with its parameters. The zero value is "none".
type Spec struct {
	family   family
	voters   int // 0 when the spec leaves the size to its caller
	count    int // proxies, layers, links of a newcomer or neighbours
	chance   float64
	seed     uint64
	directed bool
	gaussian bool
}

// Voters is the size that the spec declares with n=, or 0.
func (s Spec) Voters() int { return s.voters }

// NeedsProxyColumn reports whether the spec is the bare "proxy", for which Build must be told the proxies.
func (s Spec) NeedsProxyColumn() bool { return s.family == proxy && s.count == 0 }

// Build makes the network on that many voters, or on the declared number if voters is 0.
// isProxy, one entry a voter, is read only when NeedsProxyColumn.
func (s Spec) Build(voters int, isProxy []bool) (*graph.Graph, error) {
	g, err := s.build(voters, isProxy)
	if err != nil {
		return nil, problem.From(err).For("network")
	}
	return g, nil
}

func (s Spec) build(voters int, isProxy []bool) (*graph.Graph, error) {
	switch {
	case voters == 0 && s.voters == 0:
		return nil, problem.New("the network %s has no size", grammars[s.family].name).
			Hint("give the voters, or add n= as in %s", grammars[s.family].example)
	case voters == 0:
		voters = s.voters
	case s.voters != 0 && s.voters != voters:
		return nil, problem.New("the network has n=%d, but there are %d voters", s.voters, voters).Hint("leave n= out")
	}
	if err := CheckSize(voters); err != nil {
		return nil, err
	}
	switch s.family {
	case complete:
		return graph.NewComplete(voters), nil
	case proxy:
		return s.buildProxy(voters, isProxy)
	case layers:
		return Layers(voters, s.count)
	case gnp:
		return Gnp(voters, s.chance, s.directed, s.seed)
	case preferential:
		return Preferential(voters, s.count, s.seed)
	case smallWorld:
		return SmallWorld(voters, s.count, s.chance, s.seed)
	case spatial:
		return Spatial(voters, s.count, s.gaussian, s.seed)
	}
	return graph.NewEmpty(voters), nil
}

func (s Spec) buildProxy(voters int, isProxy []bool) (*graph.Graph, error) {
	if s.NeedsProxyColumn() {
		if len(isProxy) != voters || countTrue(isProxy) == 0 {
			return nil, problem.New("the network proxy names no proxies").
				Hint("write yes in a proxy column of the voters table, or use proxy:K for the first K voters")
		}
		return graph.NewProxy(isProxy), nil
	}
	if s.count > voters {
		return nil, problem.New("proxy:%d asks for more proxies than the %d voters", s.count, voters).Hint("use fewer proxies")
	}
	isProxy = make([]bool, voters)
	for i := range s.count {
		isProxy[i] = true
	}
	return graph.NewProxy(isProxy), nil
}

func countTrue(flags []bool) (count int) {
	for _, flag := range flags {
		if flag {
			count++
		}
	}
	return count
}

// Layers splits the voters, in order, into equal layers, each pointing at all of the next.
func Layers(voters, layers int) (*graph.Graph, error) {
	if err := CheckSize(voters); err != nil {
		return nil, err
	}
	if layers < 1 || voters%layers != 0 {
		return nil, problem.New("%d voters do not split into %d equal layers", voters, layers).
			Hint("choose a number of layers that divides %d", voters)
	}
	return graph.NewLayered(voters, layers), nil
}

// Describe returns a phrase for the network g that Build made, such as "3 proxies and 10 delegators".
func (s Spec) Describe(g *graph.Graph) string {
	chance := strconv.FormatFloat(s.chance, 'g', -1, 64)
	var kind string
	switch s.family {
	case none:
		return "no delegation"
	case complete:
		return "anyone may delegate to anyone"
	case proxy:
		proxies := len(g.Proxies())
		return english.PlainPlural(proxies, "proxy") + " and " + english.PlainPlural(g.Size()-proxies, "delegator")
	case layers:
		return english.PlainPlural(s.count, "layer") + " of " + english.PlainPlural(g.Size()/s.count, "voter")
	case gnp:
		kind = "a random network that links each pair with chance " + chance
		if s.directed {
			kind = "a random network that has each arc with chance " + chance
		}
	case preferential:
		kind = "preferential attachment with " + english.PlainPlural(s.count, "link") + " a newcomer"
	case smallWorld:
		kind = fmt.Sprintf("a small world of %d ring neighbours, rewired with chance %s", s.count, chance)
	case spatial:
		points := "uniform"
		if s.gaussian {
			points = "Gaussian"
		}
		kind = fmt.Sprintf("the %s among %s points", english.PlainPlural(s.count, "nearest neighbour"), points)
	}
	return fmt.Sprintf("%s (seed %d), %s", kind, s.seed, english.PlainPlural(g.ArcCount(), "arc"))
}

// CheckSize refuses a number of voters that no network may have.
func CheckSize(voters int) error {
	if voters < 1 {
		return problem.New("a network of %d voters is empty", voters).Hint("give it at least one voter")
	}
	if voters > limit.Voters {
		return problem.New("%d voters are past the limit of %d", voters, limit.Voters).Hint("use a smaller network")
	}
	return checkMemory(voters, 0)
}
