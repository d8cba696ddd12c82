package shard

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// Checkpoint says where a run is saved, and how often. Its zero value saves nothing.
type Checkpoint struct {
	Path  string
	Every time.Duration
}

// An attempt is what one process does of a run or of a part, from its checkpoint on.
type attempt struct {
	Checkpoint
	header header
	user   Listener
	sums   *sample.Sums
	saved  int64     // the samples in the file
	since  time.Time // the last attempt to save
}

// resume starts from the checkpoint, if there is one.
func (r *Run) resume(part Part, checkpoint Checkpoint) (*attempt, error) {
	s := &attempt{Checkpoint: checkpoint, header: r.header.of(checkpointKind, part), user: r.user, sums: r.job.Plan.NewSums()}
	if s.Path == "" {
		return s, nil
	}
	found, err := r.find(s.Path, s.header, func(file *reader) error { return file.addTo(s.sums) })
	if err != nil {
		return nil, err
	}
	s.saved, s.since = s.sums.Samples(), time.Now()
	if found {
		r.user.Note(fmt.Sprintf("resuming from %s, which holds %d samples", s.Path, s.saved))
	}
	atomicfile.Sweep(s.Path)
	return s, nil
}

// dropCheckpoint removes what is left if a part was killed just after it wrote its shard.
func (r *Run) dropCheckpoint(part Part, checkpoint Checkpoint) {
	wanted := r.header.of(checkpointKind, part)
	if withFile(checkpoint.Path, nil, func(file *reader) error { return file.mismatch(wanted) }) == nil {
		_ = os.Remove(checkpoint.Path)
	}
}

func (s *attempt) save() error {
	if s.sums.Samples() == s.saved {
		return nil
	}
	if err := atomicfile.Write(s.Path, func(w io.Writer) error { return encode(w, s.header, Subject{}, s.sums) }); err != nil {
		return fmt.Errorf("the checkpoint was not saved: %w", err)
	}
	s.saved = s.sums.Samples()
	return nil
}

// saveIfDue never stops the run: the samples are still in memory, and the disk may have room later.
func (s *attempt) saveIfDue() error {
	if s.Path == "" || time.Since(s.since) < s.Every {
		return nil
	}
	if err := s.save(); err != nil {
		s.user.Warn(err.Error() + "; the run goes on")
	}
	s.since = time.Now()
	return nil
}

// suspend saves a run that ends before its time.
func (s *attempt) suspend() error {
	if s.Path == "" || s.sums.Samples() == 0 {
		return nil
	}
	if err := s.save(); err != nil {
		return err
	}
	s.user.Note(fmt.Sprintf("%s holds %d samples; the same command goes on from there", s.Path, s.saved))
	return nil
}

func (s *attempt) discard() error {
	if s.Path == "" {
		return nil
	}
	if err := os.Remove(s.Path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
