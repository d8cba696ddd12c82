package web

import (
	"crypto/rand"
	"net/http"
	"slices"
	"sync"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// storedResult is a finished run, kept for downloads and further questions.
type storedResult struct {
	id      string
	power   report.Power
	loaded  *setup.Loaded
	args    []string // the flags that describe the game
	options measure.Options
	bytes   int64
}

// footprint is a generous guess at the memory that a result holds.
func (r *storedResult) footprint() int64 {
	g := r.loaded.Game
	// An index takes an estimate for each voter and a column a weight; 200 bytes cover the game and the power.
	perVoter := 200 + 48*len(r.options.Indices) + 24*len(g.Columns)
	total := int64(len(g.Weights)*perVoter+2*len(r.power.Command)) + 4*storedArcs(r.loaded)
	for _, id := range g.IDs {
		total += int64(len(id))
	}
	return total
}

// resultStore keeps the latest result, and as many before it as there is room for.
type resultStore struct {
	room int64

	mutex sync.Mutex
	kept  []*storedResult // the oldest first
	bytes int64
}

const mostResults = 100

// add gives the result an id that nobody else can guess.
func (s *resultStore) add(r *storedResult) {
	r.id, r.bytes = rand.Text(), r.footprint()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.kept, s.bytes = append(s.kept, r), s.bytes+r.bytes
	for len(s.kept) > mostResults || len(s.kept) > 1 && s.bytes > s.room {
		s.bytes -= s.kept[0].bytes
		s.kept = slices.Delete(s.kept, 0, 1)
	}
}

func (s *resultStore) find(r *http.Request) (*storedResult, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, kept := range s.kept {
		if kept.id == r.PathValue("result") {
			return kept, nil
		}
	}
	return nil, refusal{http.StatusNotFound, problem.New("the server no longer has this result").Hint("compute it again")}
}

func storedArcs(loaded *setup.Loaded) int64 {
	if g := model.GraphOf(loaded.Game); g.Shape() == graph.Stored {
		return g.ArcCount()
	}
	return 0
}
