package setup

import (
	"regexp"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// textbookGame matches a quota before the weights, as in [51: 50, 49, 1] or (51; 50, 49, 1).
var textbookGame = regexp.MustCompile(`^\s*[\[({]?\s*(\d+(?:\.\d+)?)\s*[:;]([^:;]+?)[\])}]?\s*$`)

// withTextbookQuota moves such a quota to the rule. It is a weight to reach even if it is 1 or less, unlike --quota.
func withTextbookQuota(spec Spec) (Spec, error) {
	parts := textbookGame.FindStringSubmatch(spec.Weights)
	if parts == nil {
		return spec, nil
	}
	if spec.Quota != "" || spec.Rule != "" {
		return spec, problem.New("--weights starts with the quota %s, and another flag also says when a proposal passes", problem.Clip(parts[1])).
			Hint("leave out that quota, or --quota and --rule").For("weights")
	}
	spec.Weights, spec.Rule = parts[2], "yes >= "+parts[1]
	return spec, nil
}
