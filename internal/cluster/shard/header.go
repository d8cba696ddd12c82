package shard

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
	"github.com/liquidpower/liquidpower/internal/measure"
)

type kind string

const (
	shardKind      kind = "shard"
	checkpointKind kind = "checkpoint"
)

// header and its fields have types of their own, so that no change elsewhere can rename what is stored.
type header struct {
	Kind kind `json:"kind"`
	// The checkpoint of a whole run is that of part 0 of 1.
	Part
	Fingerprint string        `json:"fingerprint"`
	Options     storedOptions `json:"options"`
	Design      storedDesign  `json:"design"`
}

type storedOptions struct {
	Method     measure.Method    `json:"method"`
	Estimator  measure.Estimator `json:"estimator"`
	Indices    []index.Name      `json:"indices,omitempty"`
	Samples    int64             `json:"samples,omitempty"`
	Epsilon    float64           `json:"epsilon,omitempty"`
	Relative   float64           `json:"relative,omitempty"`
	Confidence float64           `json:"confidence"`
}

type storedDesign struct {
	Tasks     []string          `json:"tasks"`
	Sides     bool              `json:"sides"`
	Integrate bool              `json:"integrate"`
	Flow      bool              `json:"flow"`
	Seed      uint64            `json:"seed"`
	Samples   int64             `json:"samples"`
	Blocks    int64             `json:"blocks"`
	Mix       bool              `json:"mix,omitempty"`
	PowerFlow bool              `json:"power_flow,omitempty"`
	CountFlow bool              `json:"count_flow,omitempty"`
	Revision  int               `json:"revision,omitempty"`
	Tilt      bool              `json:"tilt,omitempty"`
	Shapley   storedIntegration `json:"shapley,omitzero"`
}

type storedIntegration struct {
	Integrate bool `json:"integrate"`
	Flow      bool `json:"flow"`
	Mix       bool `json:"mix"`
	PowerFlow bool `json:"power_flow"`
}

func taskName(task model.Task) string { return string(index.OfTask(task).Name) }

func tasksByName() map[string]model.Task {
	named := map[string]model.Task{}
	tasks, _ := index.Tasks(index.Names())
	for _, task := range tasks {
		named[taskName(task)] = task
	}
	return named
}

// newHeader leaves Kind and Part to each file.
func newHeader(g *game.Game, o measure.Options, d sample.Design) (header, error) {
	h := header{
		Options: storedOptions{
			Method: cmp.Or(o.Method, measure.Auto), Estimator: cmp.Or(o.Estimator, measure.Best), Indices: o.Indices,
			Samples: o.Samples, Epsilon: o.Epsilon, Relative: o.Relative, Confidence: cmp.Or(o.Confidence, measure.DefaultConfidence),
		},
		Design: storedDesign{Sides: d.Sides, Integrate: d.Integrate, Flow: d.Flow, Seed: d.Seed, Samples: d.Samples, Blocks: d.Blocks},
	}
	h.Design.PowerFlow, h.Design.CountFlow = d.PowerFlow, d.CountFlow
	h.Design.Mix, h.Design.Revision, h.Design.Tilt = d.Mix, d.Revision, d.Tilt
	h.Design.Shapley = storedIntegration(d.Shapley)
	for _, task := range d.Tasks {
		h.Design.Tasks = append(h.Design.Tasks, taskName(task))
	}
	hash := sha256.New()
	out := newEncoder(hash)
	out.game(g)
	// A game that an earlier version can store keeps its fingerprint, so that its files of all versions go together.
	if hasGovernance(g) || hasAlliances(g) {
		out.governance(g)
	}
	if hasAlliances(g) {
		out.alliances(g)
	}
	lines := json.NewEncoder(out)
	err := cmp.Or(lines.Encode(h.Options), lines.Encode(h.Design), out.Flush())
	h.Fingerprint = hex.EncodeToString(hash.Sum(nil))
	return h, err
}

func (h header) of(kind kind, part Part) header {
	h.Kind, h.Part = kind, part
	return h
}

func (h header) options() measure.Options {
	o := h.Options
	return measure.Options{
		Method: o.Method, Estimator: o.Estimator, Indices: o.Indices,
		Samples: o.Samples, Epsilon: o.Epsilon, Relative: o.Relative, Confidence: o.Confidence, Seed: h.Design.Seed,
	}
}

func (h header) design() sample.Design {
	d := h.Design
	design := sample.Design{Sides: d.Sides, Integrate: d.Integrate, Flow: d.Flow, Seed: d.Seed, Samples: d.Samples, Blocks: d.Blocks}
	design.PowerFlow, design.CountFlow = d.PowerFlow, d.CountFlow
	design.Mix, design.Revision, design.Tilt = d.Mix, d.Revision, d.Tilt
	design.Shapley = sample.Integration(d.Shapley)
	for _, name := range d.Tasks {
		design.Tasks = append(design.Tasks, tasksByName()[name])
	}
	return design
}

func (h header) span() sample.BlockRange { return h.design().Part(int64(h.Index), int64(h.Count)) }

func (h header) hasSubject() bool { return h.Kind == shardKind && h.Index == 0 }

func (h header) hasSums() bool { return h.Kind == checkpointKind || h.span().First < h.span().End }

func (h header) isValid() bool {
	d := h.Design
	unknown := func(task string) bool { _, known := tasksByName()[task]; return !known }
	return (h.Kind == shardKind || h.Kind == checkpointKind) && h.Part.isValid() && h.options().Validate() == nil &&
		len(d.Tasks) >= 1 && len(d.Tasks) <= len(tasksByName()) && !slices.ContainsFunc(d.Tasks, unknown) &&
		d.Blocks >= 1 && d.Blocks < stat.MostTerms && d.Samples >= d.Blocks && d.Revision >= 0 && d.Revision <= sample.LatestRevision
}

// mismatch says why a file with this header cannot stand for the one that is wanted, or returns nil.
func (h header) mismatch(wanted header) error {
	switch {
	case h.Fingerprint != wanted.Fingerprint:
		return flaw("belongs to another run (" + h.difference(wanted) + ")")
	case h.Kind != wanted.Kind && h.Kind == checkpointKind:
		return unfinished
	case h.Kind != wanted.Kind:
		return flaw("is a finished shard, not a checkpoint")
	case h.Part != wanted.Part:
		return flaw("holds part " + h.Part.String() + ", not " + wanted.Part.String())
	}
	return nil
}

func (h header) difference(other header) string {
	same := func(a, b measure.Options) bool {
		return a.Method == b.Method && a.Estimator == b.Estimator && slices.Equal(a.Indices, b.Indices) &&
			a.Samples == b.Samples && a.Epsilon == b.Epsilon && a.Relative == b.Relative && a.Confidence == b.Confidence
	}
	switch {
	case h.Design.Seed != other.Design.Seed:
		return "the seed differs"
	case !same(h.options(), other.options()):
		return "the options differ"
	}
	return "the game differs, or the release of liquidpower"
}
