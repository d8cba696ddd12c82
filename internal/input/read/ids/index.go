// Package ids numbers voters by their ids, and matches ids across files: hexadecimal addresses in
// any letter case, and Unicode in either normal form.
package ids

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
)

// Index numbers ids from 0 in the order in which they are added. Its zero value is empty.
// Find may be called concurrently while nothing is added.
type Index struct {
	names []string
	store Store
	slots []slot // open addressing; the length is a power of two
	// byNumber spares small whole numbers the hashing. Like a slot, it holds the voter plus one.
	byNumber []int32

	// Scratch for Warm; touched keeps the compiler from dropping its loads.
	numbers, homes []int
	touched        int32
}

// A slot's key is the id itself where that fits, which saves two trips to memory, and else its hash.
type slot struct {
	key   [2]uint32
	voter int32
}

// hashed marks the upper half of a key that is a hash.
const hashed = 1 << 31

var seed = maphash.MakeSeed()

// Of returns the index of a list of ids, and the voter of each. It reuses the list for its Names.
func Of(list []string) (x *Index, voters []int32) {
	x, voters = &Index{names: list[:0]}, make([]int32, len(list))
	x.resize(len(list))
	var id []byte
	for at, name := range list {
		id = append(id[:0], name...)
		s, key := x.locate(id)
		if s.voter == 0 {
			x.names = append(x.names, name)
			*s = slot{key, int32(len(x.names))}
		}
		voters[at] = s.voter - 1
	}
	return x, voters
}

// Len is the number of ids.
func (x *Index) Len() int { return len(x.names) }

// Names returns the ids as first spelt.
func (x *Index) Names() []string { return x.names }

// Find returns the voter with that id, or -1.
func (x *Index) Find(id []byte) int32 {
	if len(x.slots) == 0 {
		return -1
	}
	s, _ := x.locate(id)
	return s.voter - 1
}

// Add returns the voter with that id, who is new if the result equals the Len before the call.
func (x *Index) Add(id []byte) int32 {
	number := smallNumber(id)
	if number < len(x.byNumber) && x.byNumber[number] != 0 {
		return x.byNumber[number] - 1
	}
	if 4*len(x.names) >= 3*len(x.slots) {
		x.resize(len(x.names) + 1)
	}
	s, key := x.locate(id)
	if s.voter == 0 {
		x.names = append(x.names, x.store.Keep(id))
		*s = slot{key, int32(len(x.names))}
	}
	if number < notSmall && number < 64*len(x.names) {
		if number >= len(x.byNumber) {
			x.byNumber = slices.Grow(x.byNumber, number+1-len(x.byNumber))[:number+1]
		}
		x.byNumber[number] = s.voter
	}
	return s.voter - 1
}

// notSmall bounds the ids that index byNumber, which keeps it within 256 MiB.
const notSmall = 1 << 26

func smallNumber(id []byte) int {
	if len(id) == 0 || len(id) > 8 || id[0] == '0' && len(id) > 1 {
		return notSmall
	}
	number := 0
	for _, b := range id {
		if b-'0' > 9 {
			return notSmall
		}
		number = number*10 + int(b-'0')
	}
	return number
}

// locate returns the slot that holds id, or the empty one where it belongs.
func (x *Index) locate(id []byte) (*slot, [2]uint32) {
	var room [80]byte
	plain := canonical(id, room[:0])
	key := keyOf(plain)
	for at := x.home(key); ; at = (at + 1) & (len(x.slots) - 1) {
		s := &x.slots[at]
		if s.voter == 0 || s.key == key && (key[1] < hashed || x.spells(s.voter-1, id, plain)) {
			return s, key
		}
	}
}

func keyOf(plain []byte) [2]uint32 {
	packed := uint64(len(plain))
	if len(plain) < 8 {
		for _, b := range plain {
			packed = packed<<8 | uint64(b)
		}
	} else {
		packed = maphash.Bytes(seed, plain) | hashed<<32
	}
	return [2]uint32{uint32(packed), uint32(packed >> 32)}
}

// Warm brings what Add will need for these ids into the cache. One at a time, each id waits for
// memory; in these tight loops the waits overlap.
func (x *Index) Warm(batch [][]byte) {
	// The slots of so few ids are in the cache already.
	const fitsCache = 1 << 13
	if len(x.names) < fitsCache {
		return
	}
	var room [80]byte
	numbers, homes, long := x.numbers[:0], x.homes[:0], false
	for _, id := range batch {
		if number := smallNumber(id); number < len(x.byNumber) {
			numbers = append(numbers, number)
		} else {
			homes, long = append(homes, x.home(keyOf(canonical(id, room[:0])))), long || len(id) >= 8
		}
	}
	touched := int32(0)
	for _, number := range numbers {
		touched += x.byNumber[number]
	}
	for _, home := range homes {
		touched += x.slots[home].voter
	}
	for at := 0; long && at < len(homes); at++ {
		if name := x.names[max(x.slots[homes[at]].voter-1, 0)]; name != "" {
			touched += int32(name[0])
		}
	}
	x.numbers, x.homes, x.touched = numbers, homes, touched
}

func (x *Index) spells(voter int32, id, plain []byte) bool {
	var name, room [80]byte
	return x.names[voter] == string(id) || bytes.Equal(canonical(append(name[:0], x.names[voter]...), room[:0]), plain)
}

func (x *Index) home(key [2]uint32) int {
	return int(maphash.Comparable(seed, uint64(key[1])<<32|uint64(key[0])) & uint64(len(x.slots)-1))
}

func (x *Index) resize(count int) {
	old := x.slots
	// The table is at most three quarters full, which keeps the runs of linear probing short.
	x.slots = make([]slot, 1<<bits.Len(uint(count+count/3+8)))
	for _, s := range old {
		if s.voter != 0 {
			at := x.home(s.key)
			for x.slots[at].voter != 0 {
				at = (at + 1) & (len(x.slots) - 1)
			}
			x.slots[at] = s
		}
	}
}

// Store makes many short strings with few allocations. Its zero value is ready to use.
type Store struct{ block strings.Builder }

// Keep returns text as a string.
func (s *Store) Keep(text []byte) string {
	if s.block.Cap()-s.block.Len() < len(text) {
		// Blocks double, so that small files take little, up to a size whose unused end is negligible.
		size := max(len(text), min(2*s.block.Cap(), 1<<20), 256)
		s.block.Reset()
		s.block.Grow(size)
	}
	s.block.Write(text)
	return s.block.String()[s.block.Len()-len(text):]
}
