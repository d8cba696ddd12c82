package slurm

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Resources is what a user asks for each job, as typed. An empty string leaves the cluster's default.
type Resources struct {
	Partition, Time, Memory string
	// Further holds options for sbatch, one word each.
	Further []string
}

var (
	slurmTime   = regexp.MustCompile(`^(\d+-)?\d+(:\d+){0,2}$|^(?i:unlimited|infinite)$`)
	slurmMemory = regexp.MustCompile(`^(?i)(\d+)(?:([KMGT])(?:i?B)?)?$`)
)

// The reserved options would hide the jobs from a later Submit, break their order, or keep sbatch from giving an id.
var (
	reservedLong = strings.Fields("--array --job-name --clusters --wrap --wait --quiet --test-only --help --usage --version")
	// A short option may follow others that take no value, as in -HQ.
	reservedShort = regexp.MustCompile(`^-[HOsv]*[aJMWQhV]`)
)

// isReserved allows for the abbreviations that sbatch takes.
func isReserved(option string) bool {
	name, _, _ := strings.Cut(option, "=")
	return reservedShort.MatchString(option) || slices.ContainsFunc(reservedLong, func(long string) bool { return strings.HasPrefix(long, name) })
}

// orderVariables set reserved options that would break the order of the jobs.
var orderVariables = []string{"SBATCH_ARRAY_INX", "SBATCH_WAIT"}

// checkEnvironment refuses the variables by which sbatch takes a reserved option.
func checkEnvironment() error {
	for _, name := range orderVariables {
		if _, isSet := os.LookupEnv(name); isSet {
			return problem.New("the variable %s sets an option of sbatch that submit must control", name).Hint("run unset %s first", name)
		}
	}
	// Unlike sbatch's own variable, this one also leads squeue and scancel to the cluster.
	cluster := os.Getenv("SLURM_CLUSTERS")
	if own := os.Getenv("SBATCH_CLUSTERS"); own != "" && own != cluster {
		return problem.New("the variable SBATCH_CLUSTERS would send the jobs where submit cannot find them again").
			Hint("run unset SBATCH_CLUSTERS first, and name the cluster in SLURM_CLUSTERS")
	}
	if cluster == "all" || strings.Contains(cluster, ",") {
		return problem.New("the variable SLURM_CLUSTERS names several clusters, but the merge can wait only for parts on its own").Hint("name one cluster in it")
	}
	return nil
}

// Options returns the options for sbatch. cpus is 0 for the default.
func (r Resources) Options(cpus int) (options []string, _ error) {
	if r.Partition != "" {
		options = append(options, "--partition="+r.Partition)
	}
	if duration, err := time.ParseDuration(r.Time); err == nil && duration > 0 {
		options = append(options, fmt.Sprintf("--time=%.0f", math.Ceil(duration.Minutes())))
	} else if slurmTime.MatchString(r.Time) {
		options = append(options, "--time="+r.Time)
	} else if r.Time != "" {
		return nil, refuse("job-time", r.Time).Hint("give a time such as 90m, 2h, 12:00:00 or 1-12:00:00")
	}
	if size := slurmMemory.FindStringSubmatch(r.Memory); size != nil {
		options = append(options, "--mem="+size[1]+strings.ToUpper(size[2]))
	} else if r.Memory != "" {
		return nil, refuse("memory", r.Memory).Hint("give a whole number and a unit, such as 500M or 16G")
	}
	if cpus > 0 {
		options = append(options, fmt.Sprint("--cpus-per-task=", cpus))
	}
	for _, option := range r.Further {
		if !strings.HasPrefix(option, "-") || strings.Trim(option, "-") == "" {
			return nil, refuse("sbatch", option).Hint("give an option and its value as one word, such as --sbatch=--account=lab")
		}
		if isReserved(option) {
			return nil, refuse("sbatch", option).Hint("submit must control this option; use --print for a script that you can change")
		}
	}
	return append(options, r.Further...), nil
}

func refuse(flag, text string) *problem.Error {
	return problem.New("--%s cannot be %q", flag, problem.Clip(text)).For(flag)
}
