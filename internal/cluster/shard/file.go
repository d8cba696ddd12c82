// Package shard splits a sampled run into parts, saves its progress, and joins the parts again.
//
// docs/cluster.md defines the file format. Files of every version must stay readable for ever.
package shard

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

const (
	formatVersion = 4
	startMark     = "liquidpower sums\n"
	endMark       = "\nend\n"
	trailerBytes  = len(endMark) + sha256.Size
	bufferBytes   = 64 << 10
)

// A flaw says why a file cannot be used, in words that follow its name.
type flaw string

func (f flaw) Error() string { return string(f) }

const (
	absent     flaw = "does not exist"
	noShard    flaw = "is not a shard or a checkpoint"
	empty      flaw = "is empty"
	cut        flaw = "is cut short"
	altered    flaw = "was altered (its checksum does not match)"
	malformed  flaw = "does not follow the format"
	tooNew     flaw = "is in a format that needs a later release of liquidpower"
	replaced   flaw = "changed while it was being read"
	unfinished flaw = "is a checkpoint, not a finished shard"
)

// isDamage reports whether err is about a file that holds nothing of use to anyone.
func isDamage(err error) bool { return err == empty || err == cut || err == altered }

type checksum [sha256.Size]byte

// encode writes a whole file. subject and sums are left out where the header says so.
func encode(to io.Writer, h header, subject Subject, sums *sample.Sums) error {
	hash := sha256.New()
	out := newEncoder(io.MultiWriter(to, hash))
	text, err := json.Marshal(h)
	if err != nil {
		return err
	}
	out.WriteString(startMark)
	out.number(formatVersion)
	out.text(string(text))
	if h.hasSubject() {
		out.subject(subject)
	}
	if h.hasSums() {
		if err := sums.Encode(out.Writer); err != nil {
			return err
		}
	}
	out.WriteString(endMark)
	if err := out.Flush(); err != nil {
		return err
	}
	_, err = to.Write(hash.Sum(nil))
	return err
}

// reader stands after the header of a file whose checksum holds.
type reader struct {
	header
	*decoder
	checksum checksum
}

// withFile lets use read a file. If an earlier call gave its checksum, that is not worked out again.
func withFile(path string, verified *checksum, use func(*reader) error) error {
	return withBytes(path, func(file *io.SectionReader) error {
		r, err := newReader(file, verified)
		if err != nil {
			return err
		}
		return use(r)
	})
}

// peek reads a header without working out the checksum, as each of thousands of parts may look at the others.
func peek(path string) (h header, _ error) {
	err := withBytes(path, func(file *io.SectionReader) error {
		stated, err := checkMarks(file)
		if err != nil {
			return err
		}
		r, err := newReader(file, &stated)
		if err == nil {
			h = r.header
		}
		return err
	})
	return h, err
}

func withBytes(path string, use func(*io.SectionReader) error) error {
	// Opening a pipe could wait for ever.
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return absent
	} else if err == nil && !info.Mode().IsRegular() {
		return flaw("is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(file, 0, info.Size()))
}

func newReader(file *io.SectionReader, verified *checksum) (*reader, error) {
	stated, err := checkMarks(file)
	switch {
	case err != nil:
	case verified == nil:
		err = verify(file, stated)
	case *verified != stated:
		err = replaced
	}
	if err != nil {
		return nil, err
	}
	size := file.Size() - int64(len(startMark)+trailerBytes)
	body := bufio.NewReaderSize(io.NewSectionReader(file, int64(len(startMark)), size), bufferBytes)
	r := &reader{decoder: &decoder{Reader: body, size: size}, checksum: stated}
	r.version = r.number()
	if r.version > formatVersion {
		return nil, tooNew
	}
	if text := r.text(); r.err == nil {
		r.require(json.Unmarshal([]byte(text), &r.header) == nil && r.header.isValid())
	}
	return r, r.failure()
}

// checkMarks returns the checksum that the file states.
func checkMarks(file *io.SectionReader) (stated checksum, _ error) {
	start, trailer := make([]byte, min(file.Size(), int64(len(startMark)))), make([]byte, trailerBytes)
	if len(start) == 0 {
		return stated, empty
	}
	if _, err := file.ReadAt(start, 0); err != nil {
		return stated, err
	}
	if !bytes.HasPrefix([]byte(startMark), start) {
		return stated, noShard
	}
	if file.Size() < int64(len(startMark)+trailerBytes) {
		return stated, cut
	}
	if _, err := file.ReadAt(trailer, file.Size()-int64(trailerBytes)); err != nil {
		return stated, err
	}
	digest, whole := bytes.CutPrefix(trailer, []byte(endMark))
	if !whole {
		return stated, cut
	}
	return checksum(digest), nil
}

func verify(file *io.SectionReader, stated checksum) error {
	hash := sha256.New()
	if _, err := io.Copy(hash, io.NewSectionReader(file, 0, file.Size()-sha256.Size)); err != nil {
		return err
	}
	if checksum(hash.Sum(nil)) != stated {
		return altered
	}
	return nil
}

// addTo adds the file's sums, which are all that is left of it.
func (r *reader) addTo(sums *sample.Sums) error {
	if r.err == nil && r.hasSums() {
		r.err = sums.Absorb(r.Reader)
	}
	_, err := r.ReadByte()
	r.require(err == io.EOF)
	return r.failure()
}
