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

	"github.com/liquidpower/liquidpower/internal/limit"
	"github.com/liquidpower/liquidpower/internal/problem"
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

	decoder *decoder
}

// Open looks at the start of r. The name is for messages only.
func Open(ctx context.Context, r io.Reader, name string) (*File, error) {
	f := &File{Name: name}
	content, err := f.unpack(ctx, r)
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
		if head, err = peek(f.Reader); err != nil {
			return nil, err
		}
	}
	f.Head, f.Whole = bytes.Clone(head), len(head) < headBytes
	return f, nil
}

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

func (f *File) unpack(ctx context.Context, r io.Reader) (*bufio.Reader, error) {
	guarded := func(r io.Reader, doing string) *bufio.Reader {
		return bufio.NewReaderSize(&guard{ctx: ctx, r: r, name: f.Name, doing: doing}, headBytes)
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

// Doubt returns a word whose spelling rests on a guess of the encoding, or "" if none does.
func (f *File) Doubt() string {
	if f.Zip {
		return ""
	}
	return f.decoder.guessed
}

// All returns the content, for the formats that cannot be streamed.
func (f *File) All() ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(f, limit.WholeFileBytes+1))
	if int64(len(content)) > limit.WholeFileBytes {
		return nil, problem.New("the file is past the limit of %d GiB for JSON and workbooks", limit.WholeFileBytes>>30).
			Hint("save it as CSV").At(f.Name, 0)
	}
	return content, err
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
	if len(head) > 263 && string(head[257:262]) == "ustar" && head[99] == 0 {
		return "a tar archive"
	}
	return ""
}

// guard stops a reader on cancellation and at the limit of size, and names the file in its errors.
type guard struct {
	ctx         context.Context
	r           io.Reader
	name, doing string
	count       int64
}

func (g *guard) Read(into []byte) (int, error) {
	if err := g.ctx.Err(); err != nil {
		return 0, err
	}
	if g.count > limit.UnpackedBytes {
		return 0, problem.New("the content is past the limit of %d GiB", limit.UnpackedBytes>>30).
			Hint("leave out the columns that are not needed").At(g.name, 0)
	}
	n, err := g.r.Read(into)
	g.count += int64(n)
	if err != nil && err != io.EOF {
		err = unreadable(g.name, g.doing, err)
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
