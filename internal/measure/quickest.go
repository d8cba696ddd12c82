package measure

import "github.com/liquidpower/liquidpower/game"

// Quickest is for a caller that measures many games. It returns the method to ask for, and the estimated seconds of
// one run. That method is the one of the options, unless they leave it open and a numeric engine saves a noticeable
// wait. It is Sample, without an estimate, if some task would be sampled.
func Quickest(source *game.Game, options Options) (Method, float64, error) {
	const noticeable = 0.05 // seconds
	job, err := newJob(source, options)
	if err != nil {
		return "", 0, err
	}
	cost := func(method Method) (seconds float64, serves bool) {
		for _, task := range job.tasks {
			able := candidates(job.g, job.request(task), method)
			if len(able) == 0 {
				return 0, false
			}
			seconds += able[0].cost.Seconds
		}
		return seconds, true
	}
	method := job.options.Method
	seconds, serves := cost(method)
	if method == Auto && !serves {
		return Sample, 0, nil
	}
	if method == Auto && seconds > noticeable {
		if numeric, serves := cost(Numeric); serves && numeric < seconds {
			return Numeric, numeric, nil
		}
	}
	return method, seconds, nil
}
