package shard

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math"
)

// encoder leaves errors to Flush.
type encoder struct{ *bufio.Writer }

func newEncoder(to io.Writer) encoder { return encoder{bufio.NewWriterSize(to, bufferBytes)} }

func (e encoder) number(n uint64) { e.Write(binary.AppendUvarint(e.AvailableBuffer(), n)) }

func (e encoder) count(n int) { e.number(uint64(n)) }

func (e encoder) chance(p float64) { e.number(math.Float64bits(p)) }

func (e encoder) flag(set bool) {
	if set {
		e.WriteByte(1)
	} else {
		e.WriteByte(0)
	}
}

func (e encoder) text(text string) {
	e.count(len(text))
	e.WriteString(text)
}

// voters writes an ascending list as its gaps.
func (e encoder) voters(ascending []int32) {
	e.count(len(ascending))
	next := int32(0)
	for _, voter := range ascending {
		e.count(int(voter - next))
		next = voter + 1
	}
}

// decoder keeps its first error, and reads zeros after it.
type decoder struct {
	*bufio.Reader
	size int64 // of all that it reads
	// version is that of the file's format.
	version uint64
	err     error
}

func (d *decoder) require(holds bool) {
	if !holds && d.err == nil {
		d.err = malformed
	}
}

// failure tells a fault of the disk from one of the file.
func (d *decoder) failure() error {
	if _, ofDisk := errors.AsType[*fs.PathError](d.err); d.err == nil || ofDisk {
		return d.err
	}
	return malformed
}

func (d *decoder) number() (n uint64) {
	if d.err == nil {
		n, d.err = binary.ReadUvarint(d.Reader)
	}
	return n
}

func (d *decoder) atMost(most int) int {
	n := d.number()
	d.require(most >= 0 && n <= uint64(most))
	if d.err != nil {
		return 0
	}
	return int(n)
}

// count reads the length of a list. Every item takes a byte or more, so no list outgrows its file.
func (d *decoder) count() int { return d.atMost(int(min(d.size, math.MaxInt32))) }

func (d *decoder) chance() float64 { return math.Float64frombits(d.number()) }

func (d *decoder) flag() bool { return d.atMost(1) == 1 }

func (d *decoder) text() string {
	text := make([]byte, d.count())
	if d.err == nil {
		_, d.err = io.ReadFull(d.Reader, text)
	}
	return string(text)
}

// voters reads an ascending list of some of that many voters.
func (d *decoder) voters(voters int, visit func(voter int)) {
	for left, next := d.count(), 0; left > 0; left-- {
		voter := next + d.atMost(voters-1-next)
		if d.err != nil {
			return
		}
		visit(voter)
		next = voter + 1
	}
}
