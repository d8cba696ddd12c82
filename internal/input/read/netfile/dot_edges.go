package netfile

// addEdges joins each operand to the next. Arcs follow the arrows as Graphviz draws them.
func (d *dot) addEdges(operands []operand, settings edgeSettings, line int) {
	forward, backward := true, d.operator == dotLine
	switch settings.arrows {
	case "forward":
		backward = false
	case "back":
		forward, backward = false, true
	case "both", "none":
		backward = true
	}
	for i := range len(operands) - 1 {
		tails, heads := operands[i], operands[i+1]
		if !forward {
			tails, heads = heads, tails
		}
		edges := d.join(tails, heads, forward && backward, d.strength([]byte(settings.strength), line))
		if settings.strength == "" {
			d.strengths.lacking += edges - 1 // one is counted
		}
		if !forward || backward != (d.operator == dotLine) {
			d.redirected += edges
		}
		if settings.valued {
			d.values.countMany(settings.sign, edges)
		}
	}
}
