package api

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

type voterAnswer struct {
	ID string `json:"id"`
	// Name is the id, unless a column gives the voter a name to show.
	Name   string `json:"name"`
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
	Names []string `json:"names"`
}

func (n *neighbours) add(id, name string) {
	const mostNamed = 100
	n.Count++
	if n.Count <= mostNamed {
		n.IDs, n.Names = append(n.IDs, id), append(n.Names, name)
	}
}

func notPower() error {
	return Refuse(statusNotFound, problem.New("only a result of power answers this").Hint("give the id of one"))
}

func (r *run) voter(query url.Values) (Answer, error) {
	if r.measured == nil {
		return Answer{}, notPower()
	}
	voter, err := r.chosenVoter(query)
	if err != nil {
		return Answer{}, err
	}
	g, power := r.measured.Game, r.measured.Result.Voters[voter]
	named, nobody := report.Named(g, r.loaded.Words), neighbours{IDs: []string{}, Names: []string{}}
	answer := voterAnswer{
		ID: g.ID(voter), Name: named.ID(voter), Weight: g.Weights[voter].String(), Power: report.Known(power.Power).String(), Share: report.KnownShare(power),
		Delegators: nobody, Delegates: nobody,
	}
	standing, arcs := r.measured.Standing(), model.ShownGraph(g)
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
			answer.Delegators.add(g.ID(other), named.ID(other))
		}
		if arcs.HasArc(voter, other) {
			answer.Delegates.add(g.ID(other), named.ID(other))
		}
	}
	return asJSON(statusOK, answer), nil
}

func (r *run) chosenVoter(query url.Values) (int, error) {
	voters := len(r.measured.Result.Voters)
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

// names lists the first few names that begin with some text, and then those that hold it, in any letter case.
// A voter whose name does not hold the text may be listed by their id.
func (r *run) names(text string) Answer {
	const mostNames = 20
	var first, rest []string
	text = strings.ToLower(strings.TrimSpace(text))
	named := new(game.Game)
	if r.loaded != nil {
		named = report.Named(r.loaded.Game, r.loaded.Words)
	}
	for voter := 0; voter < len(named.Weights) && len(first) < mostNames; voter++ {
		id := named.ID(voter)
		if !strings.Contains(strings.ToLower(id), text) {
			id = r.loaded.Game.ID(voter)
		}
		switch at := strings.Index(strings.ToLower(id), text); {
		case at == 0:
			first = append(first, id)
		case at > 0 && len(rest) < mostNames:
			rest = append(rest, id)
		}
	}
	names := append(append([]string{}, first...), rest...)
	return asJSON(statusOK, map[string][]string{"names": names[:min(len(names), mostNames)]})
}
