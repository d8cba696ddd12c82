package measure

import "sync"

// meter joins the progress of a job's stages, from any thread, into one fraction.
type meter struct {
	report func(done float64) // may be nil

	guard        sync.Mutex
	start, share float64 // of the current stage
	reported     float64
}

// begin starts a stage that takes that share of the whole, or all that is left if that is less.
func (m *meter) begin(share float64) {
	m.guard.Lock()
	defer m.guard.Unlock()
	m.start = m.reported
	m.share = min(share, 1-m.start)
}

func (m *meter) set(done float64) {
	if m.report == nil {
		return
	}
	m.guard.Lock()
	defer m.guard.Unlock()
	m.reported = min(m.start+m.share*done, 1)
	m.report(m.reported)
}
