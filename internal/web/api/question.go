package api

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/study"
	"github.com/liquidpower/liquidpower/internal/study/design"
)

// question is the body of a request for any command, which fills the parts that it has fields for.
type question struct {
	spec    setup.Spec
	files   uploads
	index   []index.Name
	samples int64
	seed    *uint64
	edits   study.EditText
	vary    []string
	ballots setup.BallotSpec
	// with and without name voters, to narrow a list of coalitions.
	with, without []string
	design        design.Options
	publishing    publishing
}

func (q *question) gameFields() fields {
	f := fields{"files": into(&q.files)}
	for _, input := range setup.Inputs {
		switch {
		case input.Text != nil:
			f[input.Name] = into(input.Text(&q.spec))
		case input.List != nil:
			f[input.Name] = into(input.List(&q.spec))
		default:
			f[input.Name] = into(input.Switch(&q.spec))
		}
	}
	return f
}

func (q *question) samplingFields() fields {
	return fields{"samples": into(&q.samples), "seed": into(&q.seed)}
}

func (q *question) indexFields() fields { return fields{"index": into(&q.index)} }

func (q *question) sweepFields() fields { return fields{"vary": into(&q.vary)} }

func (q *question) coalitionFields() fields {
	return fields{"with": into(&q.with), "without": into(&q.without)}
}

func (q *question) designFields() fields {
	return fields{"target": into(&q.design.Target), "sum": into(&q.design.Sum), "free-quota": into(&q.design.FreeQuota)}
}

func (q *question) editFields() fields {
	e := &q.edits
	return fields{
		"add-arc": into(&e.AddArc), "remove-arc": into(&e.RemoveArc), "move": into(&e.Move),
		"set-weight": into(&e.SetWeight), "remove-voter": into(&e.RemoveVoter), "merge": into(&e.Merge),
	}
}

func (q *question) ballotFields() fields {
	b := &q.ballots
	return fields{"ballots": into(&b.File), "choice-column": into(&b.ChoiceColumn), "choices": into(&b.Choices), "proposal-column": into(&b.ProposalColumn)}
}

// uploads holds files by name. They are the only ones that a question can name.
type uploads map[string][]byte

func (u uploads) open(name string) (io.ReadCloser, error) {
	content, ok := u[name]
	if !ok {
		return nil, problem.New("no file of this name came with the request").At(problem.Clip(name), 0).Hint("send it under \"files\"")
	}
	return io.NopCloser(bytes.NewReader(content)), nil
}

func (u uploads) check(l Limits) error {
	var total int64
	for _, content := range u {
		total += int64(len(content))
	}
	if total > l.UploadBytes {
		return l.TooLarge()
	}
	return nil
}

func (q *question) options() (measure.Options, error) {
	options := measure.Options{Samples: q.samples, Seed: *cmp.Or(q.seed, new(uint64(1)))}
	if q.samples < 0 || q.samples > limit.Samples {
		return options, problem.New("%d is no number of samples", q.samples).Hint("give one from 1 to %g", limit.Samples).For("samples")
	}
	for _, name := range q.index {
		if !slices.Contains(index.Names(), name) {
			return options, problem.New("%q is not an index", problem.Clip(string(name))).Hint("choose among %v", index.Names()).For("index")
		}
		if !slices.Contains(options.Indices, name) {
			options.Indices = append(options.Indices, name)
		}
	}
	return options, nil
}

// optionArgs returns the flags that ask the command for the same options.
func optionArgs(options measure.Options) (args []string) {
	var names []string
	for _, name := range options.Indices {
		names = append(names, string(name))
	}
	if names != nil {
		args = append(args, "--index", strings.Join(names, ","))
	}
	if options.Samples > 0 {
		args = append(args, "--samples", strconv.FormatInt(options.Samples, 10))
	}
	if options.Seed != 1 {
		args = append(args, "--seed", strconv.FormatUint(options.Seed, 10))
	}
	return args
}
