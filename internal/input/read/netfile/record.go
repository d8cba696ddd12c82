package netfile

import "iter"

// A record holds the named values of one node, edge or tag, in memory that the next one reuses.
type record struct {
	text   []byte
	fields []field
}

// A field's name is text[start:middle], and its value text[middle:end].
type field struct{ start, middle, end int }

func (r *record) reset() { r.text, r.fields = r.text[:0], r.fields[:0] }

// begin starts a field, whose value the caller appends to text before calling finish.
func (r *record) begin(name []byte) {
	r.fields = append(r.fields, field{start: len(r.text), middle: len(r.text) + len(name)})
	r.text = append(r.text, name...)
}

func (r *record) finish(in *scanner) {
	r.fields[len(r.fields)-1].end = len(r.text)
	in.checkLength(len(r.text) + len(r.fields))
}

// value returns the first value of that name, or nil.
func (r *record) value(name string) []byte {
	for _, f := range r.fields {
		if string(r.text[f.start:f.middle]) == name {
			return r.text[f.middle:f.end]
		}
	}
	return nil
}

func (r *record) all() iter.Seq2[[]byte, []byte] {
	return func(yield func(name, value []byte) bool) {
		for _, f := range r.fields {
			if !yield(r.text[f.start:f.middle], r.text[f.middle:f.end]) {
				return
			}
		}
	}
}
