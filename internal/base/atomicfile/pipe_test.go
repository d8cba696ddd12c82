//go:build unix

package atomicfile

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAPipeIsWrittenToAndNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := unix.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	received := make(chan []byte)
	go func() {
		data, _ := os.ReadFile(path)
		received <- data
	}()
	if err := Write(path, writeNew); err != nil || !IsStream(path) {
		t.Fatalf("the pipe is gone, or the write failed: %v", err)
	}
	if data := <-received; string(data) != "new" {
		t.Errorf("the pipe gave %q", data)
	}
}
