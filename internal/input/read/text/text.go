// Package text turns a file's bytes into UTF-8 text whose lines end in a line feed.
package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// headBytes is how much of a file is looked at to tell its format.
const headBytes = 64 << 10

// File is an input, unpacked and decoded as it is read. Its errors are *problem.Error, or the context's.
type File struct {
	*bufio.Reader
	Name string
	// Head is the start of the content, and Whole tells whether that is all of it.
	Head  []byte
	Whole bool
	// Zip is set for a workbook or another archive, whose bytes are passed on unchanged.
	Zip bool
	// Packing is "gzip", "bzip2" or empty.
	Packing string

	// Bounds holds the limits on the content.
	Bounds limit.Bounds

	decoder *decoder
	ctx     context.Context
	// stored is the size of a file on disk, and 0 for any other input.
	stored int64
}

// Open looks at the start of r. The name is for messages only.
func Open(ctx context.Context, r io.Reader, name string, bounds limit.Bounds) (*File, error) {
	f := &File{Name: name, Bounds: bounds, ctx: ctx, stored: storedSize(r)}
	if f.stored > bounds.Bytes {
		return nil, bounds.TooLong().At(name, 0)
	}
	content, err := f.unpack(r)
	if err != nil {
		return nil, err
	}
	head, err := peek(content)
	if err != nil {
		return nil, err
	}
	if kind := foreignKind(head); kind != "" {
		return nil, problem.New("this is %s", kind).Hint("save the data as CSV or .xlsx, packed with gzip if you like").At(name, 0)
	}
	f.Reader, f.Zip = content, bytes.HasPrefix(head, []byte("PK\x03\x04"))
	if !f.Zip {
		f.decoder = newDecoder(content, head, name)
		f.Reader = bufio.NewReaderSize(f.decoder, headBytes)
		head, err = peek(f.Reader)
		if err != nil {
			return nil, err
		}
	}
	f.Head, f.Whole = bytes.Clone(head), len(head) < headBytes
	return f, nil
}

func storedSize(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// Cancelled returns the context's error, for readers that have the content in memory.
func (f *File) Cancelled() error { return f.ctx.Err() }

// LookFurther makes Head several times longer. It must come before any reading.
func (f *File) LookFurther() error {
	f.Reader = bufio.NewReaderSize(f.Reader, 4*f.Size())
	head, err := peek(f.Reader)
	f.Head, f.Whole = bytes.Clone(head), len(head) < f.Size()
	return err
}

func peek(r *bufio.Reader) ([]byte, error) {
	head, err := r.Peek(r.Size())
	if err == io.EOF {
		err = nil
	}
	return head, err
}

func (f *File) unpack(r io.Reader) (*bufio.Reader, error) {
	guarded := func(r io.Reader, doing string) *bufio.Reader {
		return bufio.NewReaderSize(&guard{file: f, r: r, doing: doing}, headBytes)
	}
	raw := guarded(r, "read")
	head, err := peek(raw)
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		f.Packing = "gzip"
		unpacked, err := gzip.NewReader(raw)
		if err != nil {
			return nil, unreadable(f.Name, "unpacked", err)
		}
		return guarded(unpacked, "unpacked"), nil
	// The signature of bzip2, a digit for the block size, and the mark that starts a block.
	case len(head) > 10 && string(head[:3]) == "BZh" && string(head[4:10]) == "1AY&SY":
		f.Packing = "bzip2"
		return guarded(bzip2.NewReader(raw), "unpacked"), nil
	}
	return raw, nil
}

// Encoding names the encoding of what has been read so far. It is empty for an archive.
func (f *File) Encoding() string {
	if f.Zip {
		return ""
	}
	return f.decoder.encoding
}

// GuessedWord returns a word whose spelling rests on a guess of the encoding, or "" if none does.
func (f *File) GuessedWord() string {
	if f.Zip {
		return ""
	}
	return f.decoder.guessed
}

// All returns the content, for the formats that cannot be streamed.
func (f *File) All() ([]byte, error) {
	if f.stored > f.Bounds.HeldBytes {
		return nil, f.Bounds.TooLongToHold().At(f.Name, 0)
	}
	// One piece holds a plain file. Otherwise the pieces are joined only once all are known to fit.
	const pieceBytes = 4 << 20
	var pieces [][]byte
	for size, next := int64(0), max(f.stored, int64(len(f.Head)))+1; size <= f.Bounds.HeldBytes; next = pieceBytes {
		if err := memory.Check(float64(size+next), "holding the file whole"); err != nil {
			return nil, problem.From(err).At(f.Name, 0)
		}
		piece := make([]byte, next)
		n, err := io.ReadFull(f, piece)
		pieces, size = append(pieces, piece[:n]), size+int64(n)
		switch ended := err == io.EOF || err == io.ErrUnexpectedEOF; {
		case err != nil && !ended:
			return nil, err
		case ended && len(pieces) == 1:
			return pieces[0], nil
		case ended && size <= f.Bounds.HeldBytes:
			return slices.Concat(pieces...), nil
		}
	}
	return nil, f.Bounds.TooLongToHold().At(f.Name, 0)
}

func foreignKind(head []byte) string {
	for _, known := range []struct{ magic, kind string }{
		{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"},
		{"%PDF-", "a PDF document"},
		{"PAR1\x15", "a Parquet file"},
		{"SQLite format 3\x00", "an SQLite database"},
		{"\xfd7zXZ\x00", "packed with xz"},
		{"\x28\xb5\x2f\xfd", "packed with zstd"},
		{"7z\xbc\xaf", "a 7-Zip archive"},
		{"\x1f\x8b", "packed twice"},
		{"{\\rtf", "a rich text document"},
		{"version https://git-lfs", "a Git LFS pointer, not the file that it stands for"},
	} {
		if bytes.HasPrefix(head, []byte(known.magic)) {
			return known.kind
		}
	}
	// A tar header starts with a name, padded with zeros to 100 bytes, and has its signature at 257.
	if len(head) > 263 && string(head[257:262]) == "ustar" && head[99] == 0 {
		return "a tar archive"
	}
	return ""
}

// guard stops a reader on cancellation and at the limit of size, and names the file in its errors.
type guard struct {
	file  *File
	r     io.Reader
	doing string
	count int64
}

func (g *guard) Read(into []byte) (int, error) {
	if err := g.file.Cancelled(); err != nil {
		return 0, err
	}
	if g.count > g.file.Bounds.Bytes {
		return 0, g.file.Bounds.TooLong().At(g.file.Name, 0)
	}
	n, err := g.r.Read(into)
	g.count += int64(n)
	if err != nil && err != io.EOF {
		err = unreadable(g.file.Name, g.doing, err)
	}
	return n, err
}

func unreadable(name, doing string, err error) error {
	if _, worded := errors.AsType[*problem.Error](err); worded || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	return problem.New("the file cannot be %s: %v", doing, err).Hint("check that it is a whole, undamaged file").At(name, 0)
}
