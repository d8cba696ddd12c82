//go:build !amd64 || purego

package vector

func (s *Series) expandVectors(*Expansion) (done, beyond int) { return 0, 0 }
