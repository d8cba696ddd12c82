package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/cluster/shard"
)

// Submit queues what is neither finished nor queued, and tells the user where the run stands.
func (b Batch) Submit(ctx context.Context, run *shard.Run, user io.Writer) error {
	j := b.jobsOf(run)
	tell := func(format string, args ...any) { fmt.Fprintln(user, safetext.Line(fmt.Sprintf(format, args...))) }
	if err := j.prepare(); err != nil {
		return err
	}
	unlock, err := j.lock(ctx)
	switch {
	case err == nil:
		defer unlock()
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		tell("The work folder cannot be locked (%v), so run only one submit at a time.", err)
	}
	// The queue comes before the files, so that a part which ends in between is found in both rather than neither.
	queued, err := j.queued(ctx)
	if err != nil {
		return err
	}
	unfinished, err := j.unfinished()
	if err != nil {
		return err
	}
	missing, underWay, arrays := queued.divide(unfinished)
	tell("Finished: %d of %d parts.", j.Parts-len(unfinished), j.Parts)
	if underWay != nil {
		tell("Queued or running: %s.", shard.Name(underWay))
	}
	switch {
	case unfinished == nil && j.isMerged():
		tell("The result is in %s.", b.Output)
		return nil
	case missing == nil && queued.merges != nil:
		tell("Job %s merges them into %s.", queued.merges[0], b.Output)
		return nil
	}
	// A merge that is in the queue would not wait for the parts that are about to be submitted.
	if queued.merges != nil {
		if _, err := call(ctx, "", "scancel", queued.merges...); err != nil {
			return err
		}
	}
	if missing != nil {
		id, err := sbatch(ctx, j.arrayJob(missing))
		if err != nil {
			return err
		}
		arrays = append(arrays, id)
		tell("Submitted %s as job %s; the logs are in %s.", shard.Name(missing), id, b.Folder)
	}
	merge := j.mergeJob()
	if arrays != nil {
		merge.options = append(merge.options, afterArrays+strings.Join(arrays, ":"))
	}
	id, err := sbatch(ctx, merge)
	if err == nil {
		tell("Submitted job %s, which merges the parts into %s.", id, b.Output)
	}
	return err
}

// prepare makes the work folder, if jobs can be submitted from here.
func (j jobs) prepare() error {
	if err := checkEnvironment(); err != nil {
		return err
	}
	if _, err := exec.LookPath("squeue"); err != nil {
		return notInstalled("squeue")
	}
	if err := os.MkdirAll(j.Folder, 0o777); err != nil {
		return problem.New("the work folder cannot be made: %v", err).Hint("choose another with --work-dir").For("work-dir")
	}
	return nil
}

// lock waits until no other Submit is between looking at the queue and adding to it.
// The system frees the lock when a process ends, so none is ever left behind.
func (j jobs) lock(ctx context.Context) (unlock func(), _ error) {
	type outcome struct {
		unlock func()
		err    error
	}
	// The library's wait cannot be interrupted, so a lock that comes too late is given back.
	taken := make(chan outcome)
	go func() {
		unlock, err := lockedfile.MutexAt(filepath.Join(j.Folder, ".lock")).Lock()
		select {
		case taken <- outcome{unlock, err}:
		case <-ctx.Done():
			if err == nil {
				unlock()
			}
		}
	}()
	select {
	case o := <-taken:
		return o.unlock, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// queue is the jobs of a batch that are waiting or running.
type queue struct {
	arrayOf map[int]string // by part
	merges  []string
}

func (j jobs) queued(ctx context.Context) (queue, error) {
	tasks, err := squeue(ctx)
	q := queue{arrayOf: map[int]string{}}
	for _, task := range tasks {
		switch {
		case task.name == j.arrayName:
			q.arrayOf[task.index] = task.job
		case task.name == j.mergeName:
			q.merges = append(q.merges, task.job)
		case strings.HasPrefix(task.name, j.folderName) && !strings.HasPrefix(task.name, j.arrayName):
			return q, inUse(problem.New("job %s, of another run, is using %s", task.job, j.Folder))
		}
	}
	return q, err
}

// divide sorts parts into those that nobody works on and the others, whose job arrays it names.
func (q queue) divide(parts []int) (missing, underWay []int, arrays []string) {
	for _, part := range parts {
		array, found := q.arrayOf[part]
		if !found {
			missing = append(missing, part)
			continue
		}
		underWay = append(underWay, part)
		if !slices.Contains(arrays, array) {
			arrays = append(arrays, array)
		}
	}
	return missing, underWay, arrays
}

// inUse words the cure for a work folder that another run has taken.
func inUse(err error) error {
	if refusal, ok := errors.AsType[*problem.Error](err); ok {
		refusal.Hint("give the flags of that run, or another folder with --work-dir").For("work-dir")
	}
	return err
}
