package shard

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Listener hears what becomes of a run's files.
type Listener interface {
	Note(text string)
	Warn(text string)
}

// Run is a measurement that can be done in parts, or stopped and resumed.
type Run struct {
	subject Subject
	job     *measure.Job
	header  header // unset if there is nothing to sample
	options measure.Options
	user    Listener
}

// Prepare does all of a run but its sampling.
func Prepare(ctx context.Context, subject Subject, options measure.Options, user Listener) (*Run, error) {
	job, err := measure.Prepare(ctx, subject.Game, options)
	if err != nil {
		return nil, err
	}
	r := &Run{subject: subject, job: job, options: options, user: user}
	if job.Plan != nil {
		r.header, err = newHeader(subject.Game, options, job.Plan.Design)
	}
	return r, err
}

// Fingerprint stands for the game, the options and the design.
func (r *Run) Fingerprint() string { return r.header.Fingerprint }

// CheckSplit refuses a run that has nothing to split. Its options have passed CheckOptions.
func (r *Run) CheckSplit(parts int) error {
	if r.job.Plan == nil {
		return problem.New("this game needs no sampling, so there is nothing to split: one machine gives its %s result", r.job.Result().Method).
			Hint("run power without shards, or add --method sample")
	}
	if blocks := r.header.Design.Blocks; int64(parts) > blocks {
		r.user.Note(fmt.Sprintf("the run has work for only %d of its %d parts; the others are empty", blocks, parts))
	}
	return nil
}

// Finished reports whether path holds that part. It refuses a file that doing the part must not replace.
func (r *Run) Finished(part Part, path string) (bool, error) {
	return r.find(path, r.header.of(shardKind, part), func(*reader) error { return nil })
}

// CheckCheckpoint refuses a file that the checkpoint of a part must not replace.
func (r *Run) CheckCheckpoint(part Part, path string) error {
	_, err := r.find(path, r.header.of(checkpointKind, part), func(*reader) error { return nil })
	return err
}

// find lets use read the wanted file, if it is there and sound.
func (r *Run) find(path string, wanted header, use func(*reader) error) (found bool, _ error) {
	err := withFile(path, nil, func(file *reader) error {
		if err := file.mismatch(wanted); err != nil {
			return err
		}
		return use(file)
	})
	if isDamage(err) {
		r.user.Warn(fmt.Sprintf("%s %v, so its work is done afresh", path, err))
	} else if _, isFlaw := err.(flaw); isFlaw && err != absent {
		return false, problem.New("%s %v", path, err).Hint("it is left as it is: delete it, or choose another name")
	} else if err != absent {
		return err == nil, err
	}
	return false, nil
}

// DoPart writes one part of the run to path, unless it is there already.
func (r *Run) DoPart(ctx context.Context, part Part, path string, checkpoint Checkpoint) error {
	if err := r.adopt(ctx, part.Count, append([]string{path, checkpoint.Path}, filesIn(filepath.Dir(path))...)); err != nil {
		return err
	}
	if err := r.CheckSplit(part.Count); err != nil {
		return err
	}
	finished, err := r.Finished(part, path)
	if err != nil {
		return err
	}
	if finished {
		r.user.Note(fmt.Sprintf("part %v is finished already, in %s", part, path))
		r.dropCheckpoint(part, checkpoint)
		return nil
	}
	s, err := r.resume(part, checkpoint)
	if err != nil {
		return err
	}
	atomicfile.Sweep(path)
	h := r.header.of(shardKind, part)
	err = r.job.SamplePart(ctx, s.sums, h.span(), s.saveIfDue)
	if err == nil {
		err = atomicfile.Write(path, func(w io.Writer) error { return encode(w, h, r.subject, s.sums) })
	}
	if err != nil {
		return cmp.Or(s.suspend(), err)
	}
	r.user.Note(fmt.Sprintf("part %v is finished, in %s", part, path))
	return s.discard()
}

// DoWhole does the run and hands its result to deliver; if ctx ends, the result so far. The checkpoint
// is removed only once the full result is delivered.
func (r *Run) DoWhole(ctx context.Context, checkpoint Checkpoint, deliver func(*measure.Result) error) error {
	if err := r.adopt(ctx, whole.Count, []string{checkpoint.Path}); err != nil {
		return err
	}
	if r.job.Plan == nil {
		r.user.Note("this game needs no sampling, so no checkpoint is kept")
		return deliver(r.job.Result())
	}
	s, err := r.resume(whole, checkpoint)
	if err != nil {
		return err
	}
	result, err := r.job.Sample(ctx, s.sums, s.saveIfDue)
	// A run that time may have cut short can go on too.
	if err != nil || r.options.Time > 0 {
		err = cmp.Or(s.suspend(), err)
		if result == nil {
			return err
		}
		return cmp.Or(deliver(result), err)
	}
	if err := deliver(result); err != nil {
		return cmp.Or(s.suspend(), err)
	}
	return s.discard()
}
