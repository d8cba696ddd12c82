package netfile

import (
	"bytes"
	"hash/maphash"
)

// An idIndex numbers ids in order of arrival. Looking up the ends of arcs is most of the work of
// reading, so it keeps the ids in one block without pointers, and finds those that count up from 0 or 1
// ("7", "n7") without hashing.
type idIndex struct {
	text  []byte
	ends  []int
	slots []slot // open addressing, at most half full
	// While every id is prefix followed by first plus its number, slots is nil.
	prefix  string
	first   int
	touched byte // keeps the loads of prefetch from being optimised away
}

type slot struct {
	hash uint32
	next int32 // the id's number plus one; 0 in a free slot
}

var hashSeed = maphash.MakeSeed()

func hashOf(id []byte) uint32 { return uint32(maphash.Bytes(hashSeed, id)) }

func (x *idIndex) id(number int32) []byte {
	if number == 0 {
		return x.text[:x.ends[0]]
	}
	return x.text[x.ends[number-1]:x.ends[number]]
}

// counted returns the number that id would have if the ids went on counting up.
func (x *idIndex) counted(id []byte) (int, bool) {
	if len(id) <= len(x.prefix) || string(id[:len(x.prefix)]) != x.prefix {
		return 0, false
	}
	digits := id[len(x.prefix):]
	number, ok := wholeNumber(digits)
	return number - x.first, ok && number >= x.first && (digits[0] != '0' || len(digits) == 1)
}

func (x *idIndex) find(id []byte) (number int32, found bool) {
	if x.slots == nil {
		number, ok := x.counted(id)
		return int32(number), ok && number < len(x.ends)
	}
	s, _ := x.probe(id)
	return s.next - 1, s.next != 0
}

func (x *idIndex) probe(id []byte) (*slot, uint32) {
	hash := hashOf(id)
	for at := hash; ; at++ {
		s := &x.slots[at&uint32(len(x.slots)-1)]
		if s.next == 0 || s.hash == hash && bytes.Equal(x.id(s.next-1), id) {
			return s, hash
		}
	}
}

// prefetch pulls into the cache what the lookups of a queue's ids will read. Each lookup is a chain of
// three cache misses; taking one step for all ids at a time lets the processor wait for many at once.
func (x *idIndex) prefetch(ids *record) {
	places := make([]int, 0, 2*queueLength)
	mask := uint32(len(x.slots) - 1)
	for source, target := range ids.all() {
		places = append(places, int(hashOf(source)&mask), int(hashOf(target)&mask))
	}
	for i, place := range places {
		places[i] = int(x.slots[place].next)
	}
	for i, next := range places {
		places[i] = x.ends[max(next-2, 0)]
	}
	const usualLength = 32 // an id may straddle two lines of the cache
	touched, last := byte(0), len(x.text)-1
	for _, start := range places {
		touched += x.text[min(start, last)] + x.text[min(start+usualLength, last)]
	}
	x.touched = touched
}

func (x *idIndex) add(id []byte) (number int32, added bool) {
	if number, found := x.find(id); found {
		return number, false
	}
	number = int32(len(x.ends))
	if number == 0 && len(id) > 0 {
		x.prefix, x.first = string(id[:len(id)-1]), int(id[len(id)-1]&1)
	}
	x.text = append(x.text, id...)
	x.ends = append(x.ends, len(x.text))
	if next, ok := x.counted(id); x.slots == nil && ok && next == int(number) {
		return number, true
	}
	unslotted := number
	if 2*len(x.ends) > len(x.slots) {
		size := 16
		for size <= 2*len(x.ends) {
			size *= 2
		}
		x.slots, unslotted = make([]slot, size), 0
	}
	for ; unslotted <= number; unslotted++ {
		s, hash := x.probe(x.id(unslotted))
		*s = slot{hash, unslotted + 1}
	}
	return number, true
}

func (x *idIndex) strings() []string {
	ids, text, start := make([]string, len(x.ends)), string(x.text), 0
	for i, end := range x.ends {
		ids[i], start = text[start:end], end
	}
	return ids
}
