package cli

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// prepare checks the flags and the output before it reads any file.
func (a *app) prepare(ctx context.Context, readOptions func() (measure.Options, error), checkOutput func() error, spec *setup.Spec) (measure.Options, *setup.Loaded, error) {
	options, err := readOptions()
	if err == nil {
		err = checkOutput()
	}
	if err != nil {
		return options, nil, err
	}
	loaded, err := a.load(ctx, spec)
	return options, loaded, err
}

// powerOptions is for the commands that ask about power alone.
func (m *measureFlags) powerOptions() (measure.Options, error) {
	if len(m.indices) > 0 {
		return measure.Options{}, problem.New("this command looks at power alone").Hint("drop --index, or use it with power, sweep or whatif").For("index")
	}
	return m.options()
}
