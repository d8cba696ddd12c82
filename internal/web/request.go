package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// question is the body of POST /api/power. Its method fields gives their names in JSON.
type question struct {
	Spec    setup.Spec
	Index   []index.Name
	Samples int64
	Seed    *uint64
	Files   uploads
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

func (q question) options() (measure.Options, error) {
	options := measure.Options{Samples: q.Samples, Seed: *cmp.Or(q.Seed, new(uint64(1)))}
	if q.Samples < 0 || q.Samples > limit.Samples {
		return options, problem.New("%d is no number of samples", q.Samples).Hint("give one from 1 to %g", limit.Samples).For("samples")
	}
	for _, name := range q.Index {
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

// readBody reads to the very end, since only then does the server notice a client that goes away.
func readBody[Body any](out *reply, r *http.Request, l limits) (body Body, err error) {
	if r.ContentLength > l.bodyBytes() {
		return body, l.tooLarge()
	}
	control := http.NewResponseController(out.ResponseWriter)
	_ = control.SetReadDeadline(time.Now().Add(l.transfer))
	content, err := io.ReadAll(http.MaxBytesReader(out.ResponseWriter, r.Body, l.bodyBytes()))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return body, l.tooLarge()
	}
	if err != nil {
		return body, problem.New("the request did not arrive whole").Hint("send it again")
	}
	_ = control.SetReadDeadline(time.Time{})

	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&body)
	if err == nil && decoder.More() {
		err = errors.New("more follows the object")
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return body, problem.New("%q cannot be a JSON %s", wrong.Field, problem.Clip(wrong.Value)).Hint("docs/web.md gives each field's type").For(wrong.Field)
	}
	if err != nil {
		return body, problem.New("the request cannot be read: %s", problem.Clip(err.Error())).Hint("send one JSON object with the fields of docs/web.md")
	}
	return body, nil
}
