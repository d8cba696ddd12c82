package web

import (
	"net/http"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

type voterAnswer struct {
	ID     string `json:"id"`
	Rank   int    `json:"rank"`
	Weight string `json:"weight"`
	Power  string `json:"power"`
	Share  string `json:"share"`
	// Exercised is set if the delegations are observed, and Carries if they also settle it.
	Exercised  string     `json:"exercised,omitempty"`
	Carries    string     `json:"carries,omitempty"`
	Delegators neighbours `json:"delegators"`
	Delegates  neighbours `json:"delegates"`
}

// neighbours counts some voters, and names the strongest of them.
type neighbours struct {
	Count int      `json:"count"`
	IDs   []string `json:"ids"`
}

func (n *neighbours) add(id func(int) string, voter int) {
	const mostNamed = 100
	n.Count++
	if n.Count <= mostNamed {
		n.IDs = append(n.IDs, id(voter))
	}
}

func (s *server) voter(out *reply, r *http.Request) error {
	run, err := s.results.find(r)
	if err != nil {
		return err
	}
	voter, err := run.chosenVoter(r)
	if err != nil {
		return err
	}
	g, power := run.power.Game, run.power.Result.Voters[voter]
	answer := voterAnswer{
		ID: g.ID(voter), Weight: g.Weights[voter].String(), Power: report.Known(power.Power).String(), Share: report.KnownShare(power),
		Delegators: neighbours{IDs: []string{}}, Delegates: neighbours{IDs: []string{}},
	}
	standing, arcs := run.power.Standing(), model.ShownGraph(g)
	if standing.Observed {
		answer.Exercised = report.Known(standing.Of(voter).Power).String()
	}
	if standing.IsCarried() {
		answer.Carries = report.ShortWeight(standing.Stake(voter))
	}
	for place, other := range standing.Ranking() {
		if other == voter {
			answer.Rank = place + 1
		}
		if arcs.HasArc(other, voter) {
			answer.Delegators.add(g.ID, other)
		}
		if arcs.HasArc(voter, other) {
			answer.Delegates.add(g.ID, other)
		}
	}
	send(out, http.StatusOK, answer)
	return nil
}

func (r *storedResult) chosenVoter(request *http.Request) (int, error) {
	query, voters := request.URL.Query(), len(r.power.Result.Voters)
	if !query.Has("position") {
		voter, err := r.loaded.Find(query.Get("id"))
		if err != nil {
			return 0, problem.From(err).For("id")
		}
		return voter, nil
	}
	voter, err := strconv.Atoi(query.Get("position"))
	if err != nil || voter < 0 || voter >= voters {
		return 0, problem.New("%q is no voter's position", problem.Clip(query.Get("position"))).Hint("give one from 0 to %d", voters-1).For("position")
	}
	return voter, nil
}
