package shard

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// CheckpointExtension ends the names of the checkpoints in a work folder.
const CheckpointExtension = ".checkpoint"

// AdoptFolder goes on with the design of the parts in a folder, if they are of this game and these options.
func (r *Run) AdoptFolder(ctx context.Context, folder string, parts int) error {
	return r.adopt(ctx, parts, filesIn(folder))
}

// filesIn lists the shards and checkpoints of a folder. One that cannot be read has none to offer.
func filesIn(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if extension := filepath.Ext(entry.Name()); extension == Extension || extension == CheckpointExtension {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// adopt takes the design of the first file that holds a part of this run. Another release may have planned
// the run differently, and only sums of one design add up.
func (r *Run) adopt(ctx context.Context, parts int, paths []string) error {
	var others []string
	for _, path := range paths {
		stored, err := peek(path)
		if err != nil || stored.Count != parts || slices.Contains(others, stored.Fingerprint) {
			continue
		}
		if stored.Fingerprint == r.header.Fingerprint {
			return nil
		}
		design := stored.design()
		design.Seed = r.options.Seed
		h, err := newHeader(r.subject.Game, r.options, design)
		if err != nil {
			return err
		}
		if h.Fingerprint != stored.Fingerprint {
			others = append(others, stored.Fingerprint)
			continue
		}
		if err := r.job.Adopt(ctx, design); err != nil {
			return err
		}
		r.header = h
		r.user.Note(fmt.Sprintf("another release planned the run in %s, and its plan is kept; a run in an empty folder would use this release's", path))
		return nil
	}
	return nil
}
