package web

import (
	"context"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/liquidpower/liquidpower/internal/generate"
	"github.com/liquidpower/liquidpower/internal/graph"
	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/setup"
)

// load builds a game within the limits. Whatever lets a few bytes stand for a large game is checked
// before the game is built; the rest is bounded by the size of the files, and checked after.
func (l limits) load(ctx context.Context, spec setup.Spec, files uploads) (*setup.Loaded, error) {
	if err := l.checkSize("weights", repeatedVoters(spec.Weights), 0); err != nil {
		return nil, err
	}
	if err := l.checkFiles(ctx, spec, files); err != nil {
		return nil, err
	}
	if err := l.checkGenerator(ctx, spec, files); err != nil {
		return nil, err
	}
	loaded, err := setup.Load(ctx, spec, files.open)
	if err != nil {
		return nil, err
	}
	return loaded, l.checkSize("files", float64(len(loaded.Game.Weights)), float64(storedArcs(loaded)))
}

func storedArcs(loaded *setup.Loaded) int64 {
	if g := model.GraphOf(loaded.Game); g.Shape() == graph.Stored {
		return g.ArcCount()
	}
	return 0
}

var weightRun = regexp.MustCompile(`^(\d+)[xX×]`)

// repeatedVoters counts the voters of a list such as "3,2,9x1".
func repeatedVoters(weights string) (voters float64) {
	for word := range strings.FieldsFuncSeq(weights, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;[]", r) }) {
		voters += max(1, declared(weightRun, []byte(word)))
	}
	return voters
}

// declared returns the largest number that the pattern's group matches in content, or 0.
func declared(pattern *regexp.Regexp, content []byte) (largest float64) {
	for _, match := range pattern.FindAllSubmatch(content, -1) {
		count, _ := strconv.ParseFloat(string(match[1]), 64) // digits alone can only overflow, to infinity
		largest = max(largest, count)
	}
	return largest
}

func (l limits) checkGenerator(ctx context.Context, spec setup.Spec, files uploads) error {
	if !generate.IsSpec(spec.Network) {
		return nil
	}
	generator, err := generate.Parse(spec.Network)
	if err != nil {
		return err
	}
	voters := max(generator.Voters(), int(repeatedVoters(spec.Weights)))
	if voters == 0 && spec.Voters != "" && generator.StoredArcs(2) > 0 {
		spec.Network, spec.MustDelegate = "", false
		alone, err := setup.Load(ctx, spec, files.open)
		if err != nil {
			return err
		}
		voters = len(alone.Game.Weights)
	}
	return l.checkSize("network", float64(voters), generator.StoredArcs(voters))
}
