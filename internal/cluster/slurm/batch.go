// Package slurm hands a run to Slurm, as a job array of shards and a job that merges them.
//
// It keeps no record of its own. Files say what is finished, and the names of jobs say what is in the queue.
package slurm

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/cluster/shard"
)

// Batch is a run as a cluster is to do it.
type Batch struct {
	// Program is the path of liquidpower, and Here the folder that all other paths start from.
	Program, Here string
	// Power and Merge are the flags of those commands. Merge names Output.
	Power, Merge []string
	Output       string

	Parts           int
	AtOnce          int    // the most parts of an array that run together; 0 for no limit
	Folder          string // for shards, checkpoints and logs
	CheckpointEvery time.Duration
	Threads         int      // 0 for the cores that a job is given
	Options         []string // for sbatch
}

// jobs is a batch of one particular run.
type jobs struct {
	Batch
	run *shard.Run
	// The name of each job starts with the one before it.
	folderName, arrayName, mergeName string
}

func (b Batch) jobsOf(run *shard.Run) jobs {
	b.Folder, b.Output = b.absolute(b.Folder), b.absolute(b.Output)
	j := jobs{Batch: b, run: run}
	j.folderName = "liquidpower-" + tag(resolve(b.Folder))
	j.arrayName = j.folderName + "-" + tag(run.Fingerprint(), strconv.Itoa(b.Parts))
	j.mergeName = j.arrayName + "-merge-" + tag(append([]string{resolve(b.Output)}, b.Merge...)...)
	return j
}

func (b Batch) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(resolve(b.Here), path)
}

// resolve gives one name to a file that can be reached by several, even before it exists.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(resolve(folder), filepath.Base(path))
	}
	return path
}

func tag(words ...string) string {
	hash := sha256.Sum256([]byte(strings.Join(words, "\x00")))
	// Eight digits keep the name of a job readable, and tell apart the runs of one user.
	return fmt.Sprintf("%x", hash[:4])
}

// stem starts the names of a part's files; its number and an extension follow.
func (j jobs) stem() string { return filepath.Join(j.Folder, "part-") }

// receipt is the file that the merge job touches once it has written the output.
func (j jobs) receipt() string { return filepath.Join(j.Folder, ".merged-"+tag(j.mergeName)) }

// unfinished lists the parts without a sound shard.
func (j jobs) unfinished() (parts []int, _ error) {
	for index := range j.Parts {
		part, stem := shard.Part{Index: index, Count: j.Parts}, j.stem()+strconv.Itoa(index)
		finished, err := j.run.Finished(part, stem+shard.Extension)
		if err == nil && !finished {
			parts, err = append(parts, index), j.run.CheckCheckpoint(part, stem+shard.CheckpointExtension)
		}
		if err != nil {
			return nil, inUse(err)
		}
	}
	return parts, nil
}

// isMerged reports whether the output is still what the merge job wrote.
func (j jobs) isMerged() bool {
	receipt, noReceipt := os.Stat(j.receipt())
	output, noOutput := os.Stat(j.Output)
	return noReceipt == nil && noOutput == nil && !output.ModTime().After(receipt.ModTime())
}

// A job is a script and the options for sbatch. The options are not written into the script, where
// Slurm would read them by quoting rules of its own.
type job struct {
	options []string
	script  string
}

func (j jobs) newJob(name, log, commands string, options ...string) job {
	return job{
		options: slices.Concat([]string{"--output=" + j.logPattern(log), "--open-mode=append"}, j.Options,
			[]string{"--parsable", "--job-name=" + name}, options),
		script: "#!/bin/sh\ncd " + shellword.Quote(j.Here) + " || exit\n" + commands + "\n",
	}
}

// logPattern escapes the folder's name, in which Slurm would otherwise replace % and \. A backslash turns
// off all replacement, so the parts then share one log.
func (j jobs) logPattern(name string) string {
	if strings.Contains(j.Folder, `\`) {
		return strings.ReplaceAll(j.Folder, `\`, `\\`) + "/" + strings.ReplaceAll(name, "%a", "all")
	}
	return strings.ReplaceAll(j.Folder, "%", "%%") + "/" + name
}

func (j jobs) threads() string {
	if j.Threads > 0 {
		return fmt.Sprint("--threads ", j.Threads)
	}
	return `--threads "${SLURM_CPUS_ON_NODE:-1}"`
}

// arrayJob has the program replace the shell, so that it gets Slurm's SIGTERM and can save its checkpoint.
func (j jobs) arrayJob(parts []int) job {
	const index = `"$SLURM_ARRAY_TASK_ID"`
	stem := shellword.Quote(j.stem()) + index
	commands := strings.Join([]string{
		"exec " + shellword.Join(append([]string{j.Program, "power"}, j.Power...)...),
		fmt.Sprintf("%s --shard %s/%d --checkpoint-every %v", j.threads(), index, j.Parts, j.CheckpointEvery),
		"--checkpoint " + stem + shard.CheckpointExtension,
		"-o " + stem + shard.Extension,
	}, " \\\n  ")
	array := "--array=" + shard.Ranges(parts)
	if j.AtOnce > 0 {
		array += "%" + strconv.Itoa(j.AtOnce)
	}
	return j.newJob(j.arrayName, "part-%a.log", commands, array)
}

func (j jobs) mergeJob() job {
	merge := shellword.Join(slices.Concat([]string{j.Program, "merge", j.Folder}, j.Merge)...)
	return j.newJob(j.mergeName, "merge.log", merge+" "+j.threads()+" || exit\ntouch "+shellword.Quote(j.receipt()))
}

// afterArrays starts the option that holds the merge back. It runs after failed parts too, so that
// its log names them and no job is left waiting for ever.
const afterArrays = "--dependency=afterany:"

// Script returns a shell script that would submit the unfinished parts and the merge. It asks Slurm nothing.
func (b Batch) Script(run *shard.Run) (string, error) {
	j := b.jobsOf(run)
	parts, err := j.unfinished()
	if err != nil {
		return "", err
	}
	script, dependency := "#!/bin/sh\nset -e\nunset "+strings.Join(orderVariables, " ")+"\nmkdir -p "+shellword.Quote(j.Folder)+"\n", ""
	if parts != nil {
		array := j.arrayJob(parts)
		script += array.function("part_script") + "said=$(part_script | sbatch " + shellword.Join(array.options...) + ")\n" +
			`array=$(printf '%s\n' "$said" | grep -E ` + shellword.Quote(idLine) + " | tail -n 1)\n" +
			`: "${array:?sbatch printed no job id}"` + "\n"
		dependency = " " + afterArrays + `"${array%%;*}"`
	}
	merge := j.mergeJob()
	return script + merge.function("merge_script") + "merge_script | sbatch " + shellword.Join(merge.options...) + dependency + "\n", nil
}

// function defines a shell function that prints the script.
func (j job) function(name string) string {
	end := "END_OF_JOB"
	for strings.Contains(j.script, end) {
		end += "_"
	}
	return fmt.Sprintf("\n%s() {\ncat <<'%s'\n%s%[2]s\n}\n", name, end, j.script)
}
