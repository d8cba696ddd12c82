package slurm

import (
	"fmt"
	"math"
	"regexp"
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
	// reserved are the options that would hide the jobs from a later Submit, or break their order.
	reserved = regexp.MustCompile(`^(-[aJMW]|--(array|job-name|clusters?|wrap|wait)(=|$))`)
)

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
		if reserved.MatchString(option) {
			return nil, refuse("sbatch", option).Hint("submit must control this option; use --print for a script that you can change")
		}
	}
	return append(options, r.Further...), nil
}

func refuse(flag, text string) *problem.Error {
	return problem.New("--%s cannot be %q", flag, problem.Clip(text)).For(flag)
}
