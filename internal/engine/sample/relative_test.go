package sample

import (
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

func TestAGoalOutOfReachEndsTheRunWithAWarning(t *testing.T) {
	plan := planFor(t, randomNetworkGame(40), Request{Integrate: true, Relative: 1e-12})
	// A high cost makes the default run, after which a goal may be given up, a short one.
	plan.integratingCost[model.Power] = 1
	warnings, err := plan.Run(t.Context(), plan.NewSums(), unwatched)
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "more samples are unlikely to reach") {
		t.Errorf("got the warnings %q and the error %v", warnings, err)
	}
}
