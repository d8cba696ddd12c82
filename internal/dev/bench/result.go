//go:build linux

package main

import (
	"encoding/json"
	"math"
	"os"
)

// result holds what the tables need of the command's JSON.
type result struct {
	Engine  string
	Methods map[string]struct{ Engine string }
	Voters  []voter
}

type voter struct {
	Weight           string
	Power, Low, High float64
	Log10Power       *float64 `json:"log10_power"`
	Log10Low         *float64 `json:"log10_low"`
	Log10High        *float64 `json:"log10_high"`
	Share            float64
	ShareLow         float64 `json:"share_low"`
	ShareHigh        float64 `json:"share_high"`
	Shapley          float64
	ShapleyLow       float64 `json:"shapley_low"`
	ShapleyHigh      float64 `json:"shapley_high"`

	Owen               float64
	BanzhafOwen        float64 `json:"banzhaf_owen"`
	CoalitionalBanzhaf float64 `json:"coalitional_banzhaf"`
}

func readResult(path string) (r result) {
	err := json.Unmarshal(must(os.ReadFile(path)), &r)
	return must(r, err)
}

// estimate is a value, as a logarithm since it may be far too small for a float64, and half the width of
// its interval over that value.
type estimate struct{ log10, halfWidth float64 }

// estimateOf gives a value of 0 an infinite half-width, unless its interval proves it.
func estimateOf(value, low, high float64) estimate {
	if low == high {
		return estimate{math.Log10(value), 0}
	}
	return estimate{math.Log10(value), (high - low) / (2 * value)}
}

func (v voter) share() estimate   { return estimateOf(v.Share, v.ShareLow, v.ShareHigh) }
func (v voter) shapley() estimate { return estimateOf(v.Shapley, v.ShapleyLow, v.ShapleyHigh) }

func (v voter) power() estimate {
	if v.Log10Power == nil && v.Log10High != nil {
		return estimate{math.Inf(-1), math.Inf(1)}
	}
	if v.Log10Power == nil {
		return estimateOf(v.Power, v.Low, v.High)
	}
	overPower := func(log10 *float64) float64 {
		if log10 == nil {
			return 0
		}
		return math.Pow(10, *log10-*v.Log10Power)
	}
	return estimate{*v.Log10Power, (overPower(v.Log10High) - overPower(v.Log10Low)) / 2}
}
