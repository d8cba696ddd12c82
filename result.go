package liquidpower

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Result is the power of every voter of a game.
type Result struct {
	// Method is the least exact of the methods behind the power and the indices.
	Method Method
	// Engine names the algorithm behind the power, for people. The names may change.
	Engine string
	// Samples is the number of elections drawn, and Confidence the level of the intervals.
	// Both are 0 unless Method is Sample.
	Samples    int64
	Confidence float64
	// Partial marks a run that its context cut short. The intervals allow for that.
	Partial bool
	// Warnings say why the result may mislead, and what would help. Show them to the reader.
	Warnings []string
	// Notes explain what is right but may surprise, such as why a proposal almost never passes.
	Notes []string

	// Accept is the chance that a proposal passes.
	Accept Estimate
	// Log10Accept and the ends of its interval are 0, except where that chance is too small for a float64.
	// Accept.Value is then 0. Here as in Log10Indices and Voter, the logarithm of 0 is -Inf.
	Log10Accept, Log10AcceptLow, Log10AcceptHigh float64
	// Voters is in the order of the game's Weights, as is each entry of Indices.
	Voters  []Voter
	Indices map[Index][]Estimate
	// Log10Indices has an entry for each of Indices. It is all 0, except where the index is too small for
	// a float64: there it holds the decimal logarithms, and the Value in Indices is 0.
	Log10Indices map[Index][]Estimate
	// Concentration sums up the weights and the shares of power.
	Concentration Concentration
}

// Estimate is a quantity and the interval that holds it. All three are equal when it is exact.
type Estimate struct{ Value, Low, High float64 }

// Voter is one voter's power.
type Voter struct {
	ID string
	// Power is the chance that the voter is critical, and lies between Low and High.
	Power, Low, High float64
	// Share is the power over the sum of all powers.
	Share float64
	// Log10Power, Log10Low and Log10High are 0, except for a power that is too small for a float64. Power is
	// then 0, and so may High be, but Share is right.
	Log10Power, Log10Low, Log10High float64
	// Carries is the weight that takes the voter's ballot when they vote and their followers follow. Under
	// game.Liquid it reads each arc as a delegation, and is 0 for all if anyone has several neighbours.
	Carries game.Weight
	// ShareLow and ShareHigh are the ends of the interval that holds Share, and equal it when it is exact.
	ShareLow, ShareHigh float64
	// InDegree counts those who may delegate to the voter, and OutDegree those to whom the voter may.
	// Both are 0 in a mean over networks.
	InDegree, OutDegree int
}

func resultOf(g *game.Game, found *measure.Result) *Result {
	accept := log10IfTiny(found.Accept)
	r := &Result{
		Method: Method(found.Method), Engine: found.Engine, Samples: found.Samples, Confidence: found.Confidence,
		Partial: found.Partial, Warnings: found.Warnings, Notes: found.Notes,
		Accept: Estimate(found.Accept.Flushed()), Log10Accept: accept.Value, Log10AcceptLow: accept.Low, Log10AcceptHigh: accept.High,
		Voters: make([]Voter, len(found.Voters)), Indices: map[Index][]Estimate{}, Log10Indices: map[Index][]Estimate{},
		Concentration: concentrationOf(found.Concentration),
	}
	arcs := model.ShownGraph(g)
	inDegrees := arcs.InDegrees()
	for i, v := range found.Voters {
		power, logs := v.Power.Flushed(), log10IfTiny(v.Power)
		r.Voters[i] = Voter{
			ID: g.ID(i), Power: power.Value, Low: power.Low, High: power.High, Share: v.Share, ShareLow: v.ShareLow, ShareHigh: v.ShareHigh,
			Log10Power: logs.Value, Log10Low: logs.Low, Log10High: logs.High,
			InDegree: int(inDegrees[i]), OutDegree: arcs.OutDegree(i),
		}
	}
	for i, weight := range model.Carries(g) {
		r.Voters[i].Carries = weight
	}
	for _, column := range found.Indices {
		values, logs := make([]Estimate, len(column.Values)), make([]Estimate, len(column.Values))
		for i, value := range column.Values {
			values[i], logs[i] = Estimate(value.Flushed()), log10IfTiny(value)
		}
		r.Indices[Index(column.Index)], r.Log10Indices[Index(column.Index)] = values, logs
	}
	return r
}

func log10IfTiny(e model.Estimate) Estimate {
	if !e.IsTiny() {
		return Estimate{}
	}
	return Estimate(e.Log10())
}
