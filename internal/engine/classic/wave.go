package classic

import "github.com/liquidpower/liquidpower/internal/base/wide"

// Blocks are added in waves: several run down the table one behind the other, a chunk at a time, so
// that a cell comes from memory once for all of them.
const (
	chunkCells = 2048
	waveCells  = 64 << 10 // half of a common second-level cache
	waveBlocks = 64
)

// pass adds one block to a table in place.
type pass[C any] struct {
	step
	chances        [3]C
	source, target row[C]
	// lag keeps the pass above all cells that the one before has yet to read.
	lag int
}

func (d dense[C]) oneByOne(parts []part, keep span) table {
	ahead := reachOf(parts)
	live := d.crop(span{keep.low - ahead, keep.high})
	if len(live.cells) == 0 {
		d.row = live
		return d
	}
	cells := newRow[C](span{live.first, min(live.span().high+ahead, keep.high)})
	copy(cells.cells, live.cells)
	var wave []pass[C]
	lag := 0
	for _, p := range parts {
		var chances [3]C
		for i, o := range p.step {
			chances[i] = d.of(wide.Of(o.chance))
		}
		for range p.count {
			if lag += p.reach(); len(wave) == 0 || len(wave) == waveBlocks || lag > waveCells {
				live, wave, lag = d.run(wave, live), wave[:0], 0
			}
			ahead -= p.reach()
			target := cells.crop(span{max(live.first, keep.low-ahead), live.span().high + p.reach()})
			if len(live.cells) == 0 || len(target.cells) == 0 {
				d.row = row[C]{}
				return d
			}
			wave = append(wave, pass[C]{p.step, chances, cells.crop(span{live.first, everything.high}), target, lag})
			live = target
		}
	}
	d.row = d.run(wave, live)
	return d
}

// run carries out a wave, and returns what is not negligible of its result.
func (a *algebra[C]) run(wave []pass[C], result row[C]) row[C] {
	if len(wave) == 0 {
		return result
	}
	var spare []C
	bottom := wave[0].target.first - wave[len(wave)-1].lag
	for top := wave[0].target.span().high; top >= bottom; top -= chunkCells {
		work := 0
		for i := range wave {
			p := &wave[i]
			chunk := p.target.crop(span{top - chunkCells + 1, top}.shifted(p.lag))
			if work += len(chunk.cells); len(p.step) == 2 && p.step[0].shift == 0 {
				a.stayOrMove(chunk, p)
				continue
			}
			spare = append(spare[:0], make([]C, len(chunk.cells))...)
			for k, o := range p.step {
				work += a.add(row[C]{chunk.first, spare}, p.source.shifted(o.shift), p.chances[k])
			}
			copy(chunk.cells, spare)
		}
		if !a.spend(work) {
			return row[C]{}
		}
	}
	return a.trim(result)
}

func (a *algebra[C]) stayOrMove(chunk row[C], p *pass[C]) {
	moved := p.source.shifted(p.reach()).crop(chunk.span()).cells
	unreached := len(chunk.cells) - len(moved)
	below, above := chunk.cells[:unreached], chunk.cells[unreached:]
	if len(above) > 0 {
		a.mix(above, above, moved, p.chances[0], p.chances[1])
	}
	if len(below) > 0 {
		a.mix(below, below, below, p.chances[0], a.zero)
	}
}
