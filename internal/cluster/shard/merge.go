package shard

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Merge joins the shards of a run, given in any order, into its result. It holds one set of sums and
// two open files, however many shards there are. progress takes the fraction done.
func Merge(ctx context.Context, paths []string, threads int, progress func(done float64)) (Subject, *measure.Result, error) {
	const checking = 0.2 // of the work
	var s inventory
	for i, path := range paths {
		if err := ctx.Err(); err != nil {
			return Subject{}, nil, err
		}
		s.add(path)
		progress(checking * float64(i+1) / float64(len(paths)))
	}
	parts, err := s.parts()
	if err != nil {
		return Subject{}, nil, err
	}
	var subject Subject
	var result *measure.Result
	err = parts[0].read(func(first *reader) (err error) {
		subject, err = first.subject()
		if err != nil {
			return err
		}
		options := first.options()
		options.Threads = threads
		result, err = measure.Finish(ctx, subject.Game, options, first.design(), func(sums *sample.Sums) error {
			err := first.extend(sums)
			for i := 1; i < len(parts) && err == nil; i++ {
				err = ctx.Err()
				if err == nil {
					err = parts[i].read(func(next *reader) error { return next.extend(sums) })
				}
				progress(checking + (1-checking)*float64(i+1)/float64(len(parts)))
			}
			return err
		})
		return err
	})
	return subject, result, err
}

// extend adds a part to the sums of all parts before it.
func (r *reader) extend(sums *sample.Sums) error {
	if err := r.addTo(sums); err != nil {
		return err
	}
	d, end := r.Design, r.span().End
	if sums.Blocks() != end || !sums.Covers(sample.BlockRange{End: end}) || sums.Samples() != d.Samples/d.Blocks*end+min(end, d.Samples%d.Blocks) {
		return malformed
	}
	return nil
}

// entry is a sound shard.
type entry struct {
	path     string
	index    int
	split    *split
	checksum checksum
}

func (e entry) read(use func(*reader) error) error {
	err := withFile(e.path, &e.checksum, use)
	if _, isFlaw := err.(flaw); isFlaw {
		return problem.New("%s %v", e.path, err).Hint("delete it, and %s", runAgain([]int{e.index}, e.split.Count))
	}
	return err
}

// A split is a run and its number of parts.
type split struct {
	header
	files int
}

// inventory looks at every file before any is merged, so that one refusal names all that is wrong.
type inventory struct {
	entries []entry
	splits  []*split
	faults  []string
}

func (s *inventory) add(path string) {
	err := withFile(path, nil, func(file *reader) error {
		if file.Kind != shardKind {
			return unfinished
		}
		at := slices.IndexFunc(s.splits, func(known *split) bool { return known.Fingerprint == file.Fingerprint && known.Count == file.Count })
		if at < 0 {
			at, s.splits = len(s.splits), append(s.splits, &split{header: file.header})
		}
		s.splits[at].files++
		s.entries = append(s.entries, entry{path, file.Index, s.splits[at], file.checksum})
		return nil
	})
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot be read: %w", failure.Err)
	}
	if err != nil {
		s.fault("%s %v", path, err)
	}
}

func (s *inventory) fault(format string, args ...any) {
	s.faults = append(s.faults, fmt.Sprintf(format, args...))
}

// parts returns the file of each part of the run that most files belong to.
func (s *inventory) parts() ([]entry, error) {
	if len(s.splits) == 0 {
		return nil, s.refusal().Hint("give the files that power --shard wrote; run every part again whose file is damaged")
	}
	meant := slices.MaxFunc(s.splits, func(a, b *split) int { return a.files - b.files })
	parts := make([]entry, meant.Count)
	for _, e := range s.entries {
		switch {
		case e.split.Fingerprint != meant.Fingerprint:
			s.fault("%s %v", e.path, e.split.mismatch(meant.header))
		case e.split != meant:
			s.fault("%s belongs to a split into %d parts, not %d", e.path, e.split.Count, meant.Count)
		case parts[e.index].path == e.path:
			s.fault("%s is given twice, which repeats part %d", e.path, e.index)
		case parts[e.index].split != nil:
			s.fault("%s repeats part %d, which %s holds", e.path, e.index, parts[e.index].path)
		default:
			parts[e.index] = e
		}
	}
	var missing []int
	for index, e := range parts {
		if e.split == nil {
			missing = append(missing, index)
		}
	}
	switch {
	case missing != nil:
		s.faults = slices.Insert(s.faults, 0, fmt.Sprintf("the run of %d parts is missing %s", meant.Count, Name(missing)))
		return nil, s.refusal().Hint("%s", runAgain(missing, meant.Count))
	case s.faults != nil:
		return nil, s.refusal().Hint("the other files hold every part, so none needs to run again: leave these out")
	}
	return parts, nil
}

func (s *inventory) refusal() *problem.Error {
	// The refusal should fit a screen, though a run may have thousands of bad shards.
	const mostShown = 20
	faults := s.faults
	if len(faults) > mostShown {
		faults = append(faults[:mostShown], fmt.Sprintf("and %d more", len(faults)-mostShown))
	}
	return problem.New("%s", strings.Join(faults, "; "))
}

func runAgain(indices []int, count int) string {
	flag := Part{indices[0], count}.String()
	if len(indices) > 1 {
		flag += " and so on"
	}
	return fmt.Sprintf("run %s again, with --shard %s", Name(indices), flag)
}
