package classic

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks the kernel to back a large new table with huge pages. Faulting it in by small
// ones can take longer than filling it, above all on a virtual machine.
func preferHugePages[C any](cells []C) {
	const fewestBytes = 4 << 20 // which hold a whole huge page of 2 MiB wherever they start
	var cell C
	size := len(cells) * int(unsafe.Sizeof(cell))
	if size < fewestBytes {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(cells))
	toPage := int(-uintptr(start) % uintptr(os.Getpagesize()))
	// A kernel that refuses the advice costs only time.
	_ = unix.Madvise(unsafe.Slice((*byte)(start), size)[toPage:], unix.MADV_HUGEPAGE)
}
