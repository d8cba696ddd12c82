// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces the file at path with what fill writes, which is buffered. If anything fails, the old
// file stays as it was and nothing is left behind. A replaced file keeps its permissions, and a
// symbolic link is followed. Devices and pipes cannot be replaced, and are simply written to.
func Write(path string, fill func(w io.Writer) error) error {
	if IsStream(path) {
		return writeStream(path, fill)
	}
	target := resolve(path)
	temporary, err := createBeside(target)
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	err = buffered(temporary, fill)
	if err == nil {
		err = temporary.Sync()
	}
	err = cmp.Or(err, temporary.Close())
	if err != nil {
		return blame(err, temporary.Name(), path)
	}
	if err := os.Rename(temporary.Name(), target); err != nil {
		return err
	}
	syncFolder(filepath.Dir(target))
	return nil
}

// Check reports whether Write could create the file, so that a long run need not fail at its end.
func Check(path string) error {
	if IsStream(path) {
		return nil
	}
	temporary, err := createBeside(resolve(path))
	if err != nil {
		return err
	}
	return cmp.Or(temporary.Close(), os.Remove(temporary.Name()))
}

// Sweep removes the temporary files that killed writers of path left. Were one still at work, its Write
// would fail and change nothing.
func Sweep(path string) {
	target := resolve(path)
	folder, prefix := filepath.Dir(target), temporaryPrefix(target)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

// temporaryPrefix tells the temporary files of one target from all others, however long its name is.
func temporaryPrefix(target string) string {
	hash := sha256.Sum256([]byte(filepath.Base(target)))
	return fmt.Sprintf(".liquidpower-%x-", hash[:8])
}

// IsStream reports whether path names a device, a pipe or an open descriptor rather than a file.
func IsStream(path string) bool {
	// These lead to a regular file when the shell redirects them, and that file is not ours to replace.
	if path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/") {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func writeStream(path string, fill func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(buffered(stream, fill), stream.Close())
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 64<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createBeside uses the target's folder, since a rename is atomic only within one file system.
func createBeside(target string) (*os.File, error) {
	old, err := os.Stat(target)
	exists := err == nil
	switch {
	case exists && old.IsDir():
		return nil, &fs.PathError{Op: "write", Path: target, Err: errors.New("is a folder")}
	case exists && old.Mode().Perm()&0o222 == 0:
		return nil, &fs.PathError{Op: "write", Path: target, Err: errors.New("is read-only")}
	}
	name := filepath.Join(filepath.Dir(target), temporaryPrefix(target)+rand.Text()+".tmp")
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, blame(err, name, target)
	}
	if exists {
		// Some file systems have no permissions to set.
		_ = file.Chmod(old.Mode().Perm())
	}
	return file, nil
}

// blame makes an error about the temporary file name the one that the user asked for.
func blame(err error, temporary, path string) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == temporary {
		failure.Op, failure.Path = "write", path
	}
	return err
}

// syncFolder makes the rename outlast a crash, on the systems that allow it.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
