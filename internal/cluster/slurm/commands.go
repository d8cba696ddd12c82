package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// call runs one of Slurm's commands, without a shell, and returns what it prints.
func call(ctx context.Context, input, name string, args ...string) (string, error) {
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	// A user's own filters would hide jobs from squeue and scancel.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_")
	})
	switch err := cmd.Run(); {
	case err == nil:
		return stdout.String(), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", notInstalled(name)
	default:
		said := strings.ReplaceAll(strings.TrimSpace(stderr.String()), name+": error: ", "")
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.ReplaceAll(said, "\n", "; "), err.Error()))
	}
}

func notInstalled(name string) error {
	return problem.New("Slurm's command %s is not installed here", name).Hint("run this on a login node of the cluster, or add --print to see the jobs")
}

// idLine matches, for Go and for grep, the id and cluster that sbatch prints. A site's wrapper may print other lines around it.
const idLine = `^[0-9]+(;[^[:space:]]+)?$`

var idLines = regexp.MustCompile("(?m)" + idLine)

// sbatch returns the id of the new job.
func sbatch(ctx context.Context, j job) (string, error) {
	output, err := call(ctx, j.script, "sbatch", j.options...)
	if err != nil {
		return "", err
	}
	lines := idLines.FindAllString(output, -1)
	if lines == nil {
		return "", fmt.Errorf("sbatch printed %q, which is no job id", problem.Clip(output))
	}
	id, _, _ := strings.Cut(lines[len(lines)-1], ";")
	return id, nil
}

// A task is a job, or one element of a job array.
type task struct {
	job, name string
	index     int
}

// squeue lists the user's tasks that are still to do their work.
func squeue(ctx context.Context) (tasks []task, _ error) {
	output, err := call(ctx, "", "squeue", "--noheader", "--all", "--array", "--user="+strconv.Itoa(os.Getuid()), "--format=%F %K %T %j")
	for line := range strings.Lines(output) {
		if fields := strings.Fields(line); len(fields) == 4 && fields[2] != "COMPLETING" {
			index, _ := strconv.Atoi(fields[1]) // N/A outside an array
			tasks = append(tasks, task{job: fields[0], name: fields[3], index: index})
		}
	}
	return tasks, err
}
