package setup

import (
	"regexp"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// textbookGame matches a quota before the weights, as in [51: 50, 49, 1] or (51; 50, 49, 1).
var textbookGame = regexp.MustCompile(`^\s*[\[({]?\s*(\d+(?:\.\d+)?(?:%|/\d+)?)\s*[:;]([^:;]+?)[\])}]?\s*$`)

// SplitTextbook parts such a game into its quota and its weights. The quota is "" for any other text.
func SplitTextbook(text string) (quota, weights string) {
	parts := textbookGame.FindStringSubmatch(text)
	if parts == nil {
		return "", text
	}
	return parts[1], parts[2]
}

// withTextbookQuota moves such a quota to the rule. It is a weight to reach even if it is 1 or less, unlike --quota.
// Only a fraction or a percentage is a share of the total.
func withTextbookQuota(spec Spec) (Spec, error) {
	quota, weights := SplitTextbook(spec.Weights)
	if quota == "" {
		return spec, nil
	}
	if spec.Quota != "" || spec.Rule != "" {
		return spec, problem.New("--weights starts with the quota %s, and another flag also says when a proposal passes", problem.Clip(quota)).
			Hint("leave out that quota, or --quota and --rule").For("weights")
	}
	spec.Weights, spec.Rule = weights, "yes >= "+quota
	if strings.ContainsAny(quota, "/%") {
		spec.Rule += " of total"
	}
	return spec, nil
}
