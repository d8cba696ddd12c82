package wide

import (
	"math"
	"testing"
)

func TestArithmeticBelowTheRangeOfFloat64(t *testing.T) {
	tiny := Exp(-2000)
	for name, c := range map[string]struct{ got, want float64 }{
		"Log10":     {tiny.Log10(), -2000 / math.Ln10},
		"Mul":       {tiny.Mul(Exp(1999)).Float64(), 1 / math.E},
		"Add":       {tiny.Add(tiny.Times(2)).Div(tiny).Float64(), 3},
		"Add zero":  {Float{}.Add(tiny).Add(Float{}).Div(tiny).Float64(), 1},
		"Add small": {tiny.Add(Of(0.75)).Float64(), 0.75},
		"Float64":   {tiny.Float64(), 0},
	} {
		if math.Abs(c.got-c.want) > 1e-13*math.Abs(c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
	if !(Float{}).Less(tiny) || !tiny.Less(tiny.Times(1.5)) || tiny.Less(tiny) || !Of(-1).Less(tiny) {
		t.Error("Less does not order -1, 0, tiny and 1.5 tiny")
	}
}
