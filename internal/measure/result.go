package measure

import (
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// These types are defined in package result, so that outputs need not depend on the engines.
type (
	Result = result.Result
	Method = result.Method
	Choice = result.Choice
)

// The methods that Options may ask for.
const (
	Auto    = result.Auto
	Exact   = result.Exact
	Numeric = result.Numeric
	Sample  = result.Sample
)
