package liquidpower

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/network"
)

// Error is bad input, with its place, cause and cure. Find it with errors.As.
type Error = network.Error

func exported(err error) error { return problem.Export[Error](err, problem.AsField) }
