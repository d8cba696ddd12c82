package netfile

// queueLength is enough edges for their cache misses to overlap, and few enough to stay in the cache.
const queueLength = 64

// A queue holds edges whose ends are yet to be looked up.
type queue struct {
	ends       record // a field an edge: the source's id for its name, and the target's for its value
	lines      [queueLength]int
	directions [queueLength]direction
	strengths  [queueLength]float64
}

// link adds an edge between two ids, at the latest by the next flush.
func (c *collector) link(source, target []byte, line int, d direction, strength float64) {
	if c.index.slots == nil { // no hashing, and so nothing to wait for
		c.edge(c.lookUp(source, line), c.lookUp(target, line), d, strength)
		return
	}
	q := &c.queue
	q.lines[len(q.ends.fields)], q.directions[len(q.ends.fields)] = line, d
	q.strengths[len(q.ends.fields)] = strength
	q.ends.begin(source)
	q.ends.text = append(q.ends.text, target...)
	q.ends.finish(c.in)
	if len(q.ends.fields) == queueLength || len(q.ends.text) > bufferBytes {
		c.flush()
	}
}

func (c *collector) flush() {
	q := &c.queue
	if len(q.ends.fields) == 0 {
		return
	}
	c.index.prefetch(&q.ends)
	i := 0
	for source, target := range q.ends.all() {
		c.edge(c.lookUp(source, q.lines[i]), c.lookUp(target, q.lines[i]), q.directions[i], q.strengths[i])
		i++
	}
	q.ends.reset()
}
