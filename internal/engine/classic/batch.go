package classic

import "github.com/liquidpower/liquidpower/internal/base/wide"

// Blocks are added in batches: several passes run down the table one behind the other, a chunk at a
// time, so that a cell comes from memory once for all of them.
const (
	chunkCells  = 2048     // half of a common first-level cache
	batchCells  = 64 << 10 // half of a common second-level cache
	batchBlocks = 64       // the table is trimmed between batches, so they must not be long
)

// pass adds one block to a table in place.
type pass[C any] struct {
	step
	chances        [3]C
	source, target row[C]
	// lag keeps the pass above all cells that the one before has yet to read.
	lag int
}

func (d dense[C]) oneByOne(parts []part, keep closedRange) table {
	ahead := reachOf(parts)
	live := d.crop(closedRange{keep.low - ahead, keep.high})
	if len(live.cells) == 0 {
		d.row = live
		return d
	}
	cells := newRow[C](closedRange{live.first, min(live.support().high+ahead, keep.high)})
	copy(cells.cells, live.cells)
	var batch []pass[C]
	lag := 0
	for _, p := range parts {
		var chances [3]C
		for i, o := range p.step {
			chances[i] = d.of(wide.Of(o.chance))
		}
		for range p.count {
			lag += p.reach()
			if len(batch) == 0 || len(batch) == batchBlocks || lag > batchCells {
				live, batch, lag = d.run(batch, live), batch[:0], 0
			}
			ahead -= p.reach()
			target := cells.crop(closedRange{max(live.first, keep.low-ahead), live.support().high + p.reach()})
			if len(live.cells) == 0 || len(target.cells) == 0 {
				d.row = row[C]{}
				return d
			}
			batch = append(batch, pass[C]{p.step, chances, cells.crop(closedRange{live.first, everything.high}), target, lag})
			live = target
		}
	}
	d.row = d.run(batch, live)
	return d
}

// run carries out a batch, and returns what is not negligible of its result.
func (a *algebra[C]) run(batch []pass[C], result row[C]) row[C] {
	if len(batch) == 0 {
		return result
	}
	var spare []C
	bottom := batch[0].target.first - batch[len(batch)-1].lag
	for top := batch[0].target.support().high; top >= bottom; top -= chunkCells {
		work := 0
		for i := range batch {
			p := &batch[i]
			chunk := p.target.crop(closedRange{top - chunkCells + 1, top}.shifted(p.lag))
			work += len(chunk.cells)
			if len(p.step) == 2 && p.step[0].shift == 0 {
				a.stayOrMove(chunk, p)
				continue
			}
			spare = append(spare[:0], make([]C, len(chunk.cells))...)
			for k, o := range p.step {
				work += a.add(row[C]{chunk.first, spare}, p.source.shifted(o.shift), p.chances[k])
			}
			copy(chunk.cells, spare)
		}
		a.spend(work)
		if a.cancelled() {
			return row[C]{}
		}
	}
	return a.trim(result)
}

func (a *algebra[C]) stayOrMove(chunk row[C], p *pass[C]) {
	moved := p.source.shifted(p.reach()).crop(chunk.support()).cells
	unreached := len(chunk.cells) - len(moved)
	below, above := chunk.cells[:unreached], chunk.cells[unreached:]
	if len(above) > 0 {
		a.mix(above, above, moved, p.chances[0], p.chances[1])
	}
	if len(below) > 0 {
		a.mix(below, below, below, p.chances[0], a.zero)
	}
}
