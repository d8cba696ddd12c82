package network

import (
	"bytes"
	"encoding/json"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// stored is a network as JSON. Beside Voters it has the arguments of one constructor.
type stored struct {
	Voters    int
	Complete  bool      `json:",omitempty"`
	Proxies   []int     `json:",omitempty"`
	Layers    int       `json:",omitempty"`
	Arcs      []Arc     `json:",omitempty"`
	Strengths []float64 `json:",omitempty"`
}

// MarshalJSON writes an object with the number of Voters, and with Arcs and any Strengths. A network that
// stores no arcs has Complete, Proxies or Layers in their place.
func (n Network) MarshalJSON() ([]byte, error) {
	g := (*graph.Graph)(&n)
	s := stored{Voters: g.Size()}
	switch g.Shape() {
	case graph.Complete:
		s.Complete = true
	case graph.Proxy:
		for _, proxy := range g.Proxies() {
			s.Proxies = append(s.Proxies, int(proxy))
		}
	case graph.Layered:
		s.Layers = g.Size() / g.OutDegree(0)
	default:
		for from := range g.Size() {
			for _, to := range g.Neighbours(from) {
				s.Arcs = append(s.Arcs, Arc{from, int(to)})
			}
			s.Strengths = append(s.Strengths, g.Strengths(from)...)
		}
	}
	return json.Marshal(s)
}

// UnmarshalJSON reads what MarshalJSON writes, into a Network that nothing uses yet.
func (n *Network) UnmarshalJSON(data []byte) error {
	var s *stored
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&s); err != nil {
		return exported(problem.New("this is no network: %v", err).Hint(`write one as {"Voters": 2, "Arcs": [{"From": 0, "To": 1}]}`))
	}
	if s == nil {
		return nil
	}
	read, err := s.network()
	if err == nil {
		*n = *read
	}
	return err
}

func (s *stored) network() (*Network, error) {
	forms := 0
	for _, given := range []bool{s.Complete, s.Proxies != nil, s.Layers != 0, s.Arcs != nil || s.Strengths != nil} {
		if given {
			forms++
		}
	}
	switch {
	case forms > 1:
		return nil, exported(problem.New("the network has more than one of Complete, Proxies, Layers and Arcs").Hint("keep one of them"))
	case s.Complete:
		return Complete(s.Voters)
	case s.Proxies != nil:
		return Proxy(s.Voters, s.Proxies)
	case s.Layers != 0:
		return Layers(s.Voters, s.Layers)
	case s.Strengths != nil:
		return Weighted(s.Voters, s.Arcs, s.Strengths)
	}
	return New(s.Voters, s.Arcs)
}
