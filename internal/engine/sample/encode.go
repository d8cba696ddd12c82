package sample

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Encode writes the sums as signed varints: the samples, the round, the number of ranges and each
// range's ends; then for each task the number of counts and the counts, and the number of moments and
// each one's three sums.
func (s *Sums) Encode(to io.Writer) error {
	out := bufio.NewWriter(to)
	put := func(numbers ...int64) {
		for _, number := range numbers {
			out.Write(binary.AppendVarint(out.AvailableBuffer(), number))
		}
	}
	put(s.samples, s.round, int64(len(s.done)))
	for _, blockRange := range s.done {
		put(blockRange.First, blockRange.End)
	}
	for _, part := range s.sections {
		put(int64(len(part.counts)))
		put(part.counts...)
		put(int64(len(part.moments)))
		for i := range part.moments {
			for _, sum := range part.moments[i] {
				out.Write(sum.Append(out.AvailableBuffer()))
			}
		}
	}
	return out.Flush()
}

// Absorb adds encoded sums of other blocks of the same design, without holding them in memory.
// After an error the sums are spoilt.
func (s *Sums) Absorb(from io.ByteReader) error {
	in := decoder{from: from}
	samples := in.upTo(math.MaxInt64 - s.samples)
	s.samples += samples
	s.round = max(s.round, in.number())
	for ranges := in.number(); ranges > 0 && in.err == nil; ranges-- {
		blockRange := BlockRange{in.number(), in.number()}
		if in.err == nil {
			in.err = s.checkNew(blockRange)
			s.markDone(blockRange)
		}
	}
	for _, part := range s.sections {
		in.expect(len(part.counts))
		for i := range part.counts {
			part.counts[i] += in.upTo(samples)
		}
		in.expect(len(part.moments))
		for i := range part.moments {
			for k := range part.moments[i] {
				part.moments[i][k].Merge(in.sum())
			}
		}
	}
	return in.err
}

// decoder keeps its first error, and reads zeros after it.
type decoder struct {
	from io.ByteReader
	err  error
}

func (d *decoder) number() (number int64) {
	if d.err == nil {
		number, d.err = binary.ReadVarint(d.from)
	}
	return number
}

func (d *decoder) upTo(most int64) int64 {
	number := d.number()
	if (number < 0 || number > most) && d.err == nil {
		d.err = errors.New("a count is out of range")
	}
	return number
}

func (d *decoder) sum() (sum stat.Sum) {
	if d.err == nil {
		sum, d.err = stat.ReadSum(d.from)
	}
	return sum
}

func (d *decoder) expect(length int) {
	if d.number() != int64(length) && d.err == nil {
		d.err = errors.New("the sums belong to another game or other options")
	}
}
