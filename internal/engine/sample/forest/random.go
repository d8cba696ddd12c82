package forest

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Random is the source of one block of samples. It is not safe for concurrent use.
type Random struct {
	*rand.Rand
	scalar rand.ChaCha8
	lanes  vector.Stream
}

// NewRandom returns a source that is yet to be restarted.
func NewRandom() *Random {
	r := &Random{}
	r.Rand = rand.New(&r.scalar)
	return r
}

// Restart moves to the stream that belongs to a seed, a purpose and a block. The three form a ChaCha8
// key, so the streams are unrelated however alike the numbers.
func (r *Random) Restart(seed, purpose uint64, block int64) {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[0:], seed)
	binary.LittleEndian.PutUint64(key[8:], purpose)
	binary.LittleEndian.PutUint64(key[16:], uint64(block))
	r.scalar.Seed(key)
	for word := range r.lanes {
		for lane := range vector.Lanes {
			r.lanes[word][lane] = uint32(r.scalar.Uint64())
		}
	}
}
