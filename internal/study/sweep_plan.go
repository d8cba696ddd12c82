package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// MaxNetworks bounds those that a sweep averages over.
const MaxNetworks = 1000

// Plan is what a sweep does to a game.
type Plan result.Plan

// NewPlan checks a sweep against the flags of its game. It also returns the flags from which to load the
// game that the sweep then varies, and notes on those that it overrides.
func NewPlan(vary []string, averaging result.Averaging, spec setup.Spec) (p Plan, base setup.Spec, notes []string, err error) {
	if len(vary) < 1 || len(vary) > 2 {
		return p, spec, nil, problem.New("sweep varies one parameter or two").Hint("give --vary once or twice, as in --vary delegate=0:0.9:0.1").For(varyFlag)
	}
	p.Averaging, base = averaging, spec
	for _, text := range vary {
		v, err := ParseVariation(text)
		if err != nil {
			return p, spec, nil, err
		}
		if result.Plan(p).Varies(v.Parameter) {
			return p, spec, nil, problem.New("%s is varied twice", v.Parameter).Hint("list all its values in one --vary").For(varyFlag)
		}
		note, err := p.add(v, spec, &base)
		if err != nil {
			return p, spec, nil, err
		}
		if note != "" {
			notes = append(notes, note)
		}
	}
	return p, base, notes, p.addAveraging(base.Network, spec.Network)
}

// add finds the parameter in the flags as given, and makes room for it in those of the base game.
func (p *Plan) add(v result.Variation, given setup.Spec, base *setup.Spec) (note string, err error) {
	p.Variations = append(p.Variations, v)
	// At the largest value a network has the most arcs, so the words on behaviour allow for delegation.
	name, largest := string(v.Parameter), slices.MaxFunc(v.Values, result.Value.Compare)
	var overridden string
	switch _, isInRule := rule.Substitute(given.Rule, name, ""); {
	case v.Parameter == result.Delegate:
		overridden, base.Delegate = given.Delegate, ""
	case v.Parameter == result.Abstain:
		overridden, base.Abstain = given.Abstain, ""
	case v.Parameter == result.Lean:
		overridden, base.Lean = given.Lean, ""
	case v.Parameter == result.Proxies:
		return "in each run the proxies are the first voters, in input order", makeRoomForProxies(base)
	case isInRule && slices.Contains(generate.Numbers(given.Network), name):
		return "", problem.New("%s is both a name in --rule and a parameter of --network", name).Hint("give it another name in the rule").For(varyFlag)
	case isInRule:
		p.Rule = given.Rule
		number := largest.String()
		if v.InPercent {
			// Written so, it is refused where the rule would take it for an amount.
			number = fmt.Sprintf("%.6g%%", 100*largest.Float64())
		}
		base.Rule, _ = rule.Substitute(base.Rule, name, number)
	case v.Parameter == result.Quota && given.Rule != "":
		return "", problem.New("--rule and --vary quota both say when a proposal passes").Hint("give one of them, or write quota for a number in the rule").For(varyFlag)
	case v.Parameter == result.Quota:
		overridden, base.Quota = given.Quota, ""
		if quota, _ := setup.SplitTextbook(given.Weights); quota != "" {
			note = fmt.Sprintf("--vary takes the place of the quota %s in --weights", quota)
		}
	case slices.Contains(generate.Numbers(given.Network), name):
		p.Network, overridden = generate.Without(cmp.Or(p.Network, given.Network), name)
		base.Network = generate.With(base.Network, name, decimalText(largest))
		if overridden != "" {
			return fmt.Sprintf("--vary takes the place of %s=%s in --network", name, overridden), nil
		}
	case name == "n":
		return "", problem.New("n cannot be varied, since every run of a sweep has the same voters").Hint("make one sweep for each size").For(varyFlag)
	default:
		return "", problem.New("%q cannot be varied", problem.Clip(name)).
			Hint("vary delegate, abstain, lean, quota or proxies, a name that stands for a number in --rule, or a parameter of --network such as the p of gnp").For(varyFlag)
	}
	if overridden != "" {
		note = fmt.Sprintf("--vary takes the place of --%s %s", name, overridden)
	}
	return note, nil
}

func makeRoomForProxies(spec *setup.Spec) error {
	switch {
	case spec.Delegations == "" && (spec.Network == "" || spec.Network == "proxy"):
		spec.Network = "proxy:1"
	case !strings.HasPrefix(spec.Network, "proxy:"):
		return problem.New("--vary proxies builds its own network, in which the first voters are the proxies").
			Hint("give the voters by --weights or --voters, without --network and --delegations").For(varyFlag)
	}
	return nil
}

func (p *Plan) addAveraging(base, given string) error {
	switch plan := result.Plan(*p); {
	case plan.Varies(result.Proxies) && p.Network != "":
		return problem.New("proxies and k are both the number of proxies").Hint("vary one of them").For(varyFlag)
	case p.Networks == 0 && p.ByRank:
		return problem.New("--by-rank says how to average over networks, and there is only one").Hint("give --networks, or leave it out").For("by-rank")
	case p.Networks == 0:
		return nil
	case p.Networks == 1:
		return problem.New("one network shows no spread between networks").Hint("give 2 or more, or leave out --networks").For("networks")
	case !slices.Contains(generate.Numbers(given), "seed"):
		return problem.New("--networks draws several networks, and --network is no random one").
			Hint("give a network of the family gnp, preferential, smallworld or spatial").For("networks")
	case plan.Varies("seed"):
		return problem.New("--networks and --vary seed both choose the networks").Hint("give one of them").For("networks")
	}
	family, err := generate.Parse(base)
	p.Network, p.FirstSeed = cmp.Or(p.Network, given), family.Seed()
	return err
}

// decimalText words a value for a generator, which reads no fractions.
func decimalText(value result.Value) string {
	if text := value.String(); !strings.Contains(text, "/") {
		return text
	}
	return strconv.FormatFloat(value.Float64(), 'g', -1, 64)
}
