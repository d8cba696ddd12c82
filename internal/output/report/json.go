package report

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// jsonFormat rises when a field changes its meaning or goes away, not when one is added.
const jsonFormat = 1

// JSON streams a document with one record a line; encoding/json would hold all of it in memory.
// Its methods add a member to the open object, or with an empty key an element to the open list.
type JSON struct {
	w       io.Writer
	buffer  []byte
	err     error
	depth   int
	inline  bool // within a container that stays on one line
	fresh   bool // the open container is still empty
	numbers numberFormatter
}

// WriteJSON writes an object that holds "format" and what members adds.
func WriteJSON(w io.Writer, members func(j *JSON)) error {
	j := &JSON{w: w}
	j.enclose('{', '}', false, func() {
		j.Integer("format", jsonFormat)
		members(j)
	})
	j.buffer = append(j.buffer, '\n')
	j.flush()
	return j.err
}

// Object adds an object with one member a line.
func (j *JSON) Object(key string, members func()) { j.begin(key); j.enclose('{', '}', false, members) }

// Line adds an object on one line.
func (j *JSON) Line(key string, members func()) { j.begin(key); j.enclose('{', '}', true, members) }

// List adds a list with one element a line.
func (j *JSON) List(key string, elements func()) { j.begin(key); j.enclose('[', ']', false, elements) }

// Text adds a string.
func (j *JSON) Text(key, value string) { j.begin(key); j.quote(value) }

// Texts adds a list of strings.
func (j *JSON) Texts(key string, values []string) {
	j.List(key, func() {
		for _, value := range values {
			j.Text("", value)
		}
	})
}

// Number adds a number, or null if it is not finite.
func (j *JSON) Number(key string, value float64) {
	text := j.numbers.format(value)
	j.begin(key)
	if len(text) == 0 {
		j.buffer = append(j.buffer, "null"...)
	}
	j.buffer = append(j.buffer, text...)
}

// Null adds null.
func (j *JSON) Null(key string) { j.Number(key, math.NaN()) }

// Digits adds a number that is already written out.
func (j *JSON) Digits(key, digits string) { j.begin(key); j.buffer = append(j.buffer, digits...) }

// Estimate adds the numbers key, key_low and key_high.
func (j *JSON) Estimate(key string, e model.Narrow) {
	j.Number(key, e.Value)
	j.Number(key+"_low", e.Low)
	j.Number(key+"_high", e.High)
}

// Integer adds a whole number.
func (j *JSON) Integer(key string, value int64) {
	j.begin(key)
	j.buffer = strconv.AppendInt(j.buffer, value, 10)
}

// Seed adds the member "seed".
func (j *JSON) Seed(seed uint64) { j.begin("seed"); j.buffer = strconv.AppendUint(j.buffer, seed, 10) }

// Flag adds true or false.
func (j *JSON) Flag(key string, value bool) {
	j.begin(key)
	j.buffer = strconv.AppendBool(j.buffer, value)
}

// Records adds a list of objects, each without the numbers that its row lacks.
func (j *JSON) Records(key string, records Records) {
	j.List(key, func() {
		for row := 0; row < records.Rows && j.err == nil; row++ {
			j.Line("", func() {
				for i := range records.Fields {
					j.field(&records.Fields[i], row)
				}
			})
		}
	})
}

func (j *JSON) field(f *Field, row int) {
	switch {
	case f.Text != nil:
		j.Text(f.Name, f.Text(row))
	case f.Weight != nil:
		j.Text(f.Name, f.Weight(row).String())
	case f.Flag != nil:
		j.Flag(f.Name, f.Flag(row))
	default:
		if value := f.Number(row); !math.IsNaN(value) {
			j.Number(f.Name, value)
		}
	}
}

func (j *JSON) enclose(opening, closing byte, inline bool, content func()) {
	outer := j.inline
	j.buffer = append(j.buffer, opening)
	j.depth, j.inline, j.fresh = j.depth+1, inline || outer, true
	content()
	j.depth--
	if !j.fresh && !j.inline {
		j.newLine()
	}
	j.buffer = append(j.buffer, closing)
	j.inline, j.fresh = outer, false
}

func (j *JSON) begin(key string) {
	if len(j.buffer) >= 64<<10 {
		j.flush()
	}
	if !j.fresh {
		j.buffer = append(j.buffer, ',')
	}
	if !j.inline {
		j.newLine()
	} else if !j.fresh {
		j.buffer = append(j.buffer, ' ')
	}
	j.fresh = false
	if key != "" {
		j.quote(key)
		j.buffer = append(j.buffer, ':', ' ')
	}
}

func (j *JSON) newLine() {
	j.buffer = append(j.buffer, '\n')
	for range j.depth {
		j.buffer = append(j.buffer, ' ', ' ')
	}
}

func (j *JSON) quote(text string) {
	j.buffer = append(j.buffer, '"')
	plain := 0
	for plain < len(text) && text[plain]-' ' < 0x7f-' ' && text[plain] != '"' && text[plain] != '\\' {
		plain++
	}
	j.buffer = append(j.buffer, text[:plain]...)
	for _, r := range text[plain:] {
		switch {
		case r == '"' || r == '\\':
			j.buffer = append(j.buffer, '\\', byte(r))
		case safetext.IsControl(r):
			j.buffer = fmt.Appendf(j.buffer, `\u%04x`, r)
		default:
			j.buffer = append(j.buffer, string(r)...)
		}
	}
	j.buffer = append(j.buffer, '"')
}

func (j *JSON) flush() {
	if j.err == nil {
		_, j.err = j.w.Write(j.buffer)
	}
	j.buffer = j.buffer[:0]
}
