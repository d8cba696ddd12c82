//go:build !linux

package classic

// preferHugePages does nothing, since only Linux takes such advice.
func preferHugePages[C any]([]C) {}
