package api

import (
	"crypto/rand"
	"slices"
	"sync"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// footprint is a generous guess at the memory that a finished run holds.
func (r *run) footprint() int64 {
	// An index takes an estimate for each voter and a column a weight; 200 bytes cover the game and the power.
	const perRow, perIndex, perColumn = 200, 48, 24
	total := int64(r.rows*perRow + 2*len(r.document.Command) + len(r.publishing.title) + len(r.publishing.source))
	if r.loaded == nil {
		return total
	}
	g := r.loaded.Game
	total += int64(r.games) * int64(len(g.Weights)*(perRow+perIndex*len(r.options.Indices)+perColumn*len(g.Columns)))
	total += 4 * r.storedArcs()
	for _, id := range g.IDs {
		total += int64(len(id))
	}
	return total
}

func (r *run) storedArcs() int64 {
	if arcs := model.GraphOf(r.loaded.Game); arcs.Shape() == graph.Stored {
		return int64(r.networks) * arcs.ArcCount()
	}
	return 0
}

// resultStore keeps the latest result, and as many before it as there is room for.
type resultStore struct {
	room int64

	mutex sync.Mutex
	kept  []keptRun // the oldest first
	bytes int64
}

type keptRun struct {
	*run
	id    string
	bytes int64
}

const mostResults = 100

// add returns an id that nobody else can guess.
func (s *resultStore) add(r *run) string {
	added := keptRun{r, rand.Text(), r.footprint()}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.kept, s.bytes = append(s.kept, added), s.bytes+added.bytes
	for len(s.kept) > mostResults || len(s.kept) > 1 && s.bytes > s.room {
		s.bytes -= s.kept[0].bytes
		s.kept = slices.Delete(s.kept, 0, 1)
	}
	return added.id
}

func (s *resultStore) find(id string) (*run, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, kept := range s.kept {
		if kept.id == id {
			return kept.run, nil
		}
	}
	return nil, Refuse(statusNotFound, problem.New("the page no longer has this result").Hint("compute it again").For("result"))
}
