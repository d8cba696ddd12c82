package table

import (
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// shape is a way in which JSON holds a table.
type shape int

const (
	noTable    shape = iota
	records          // [{"voter": "a", "weight": 3}], or {"a": {"weight": 3}}
	arrays           // [["a", 3]], or the bare list [3, 2]
	pairs            // {"a": 3}, or {"a": ["b", "c"]}
	columns          // {"voter": ["a"], "weight": [3]}, or {"voter": {"0": "a"}, "weight": {"0": 3}}
	splitFrame       // {"columns": ["voter", "weight"], "data": [["a", 3]]}
)

// list is a table found within a document.
type list struct {
	path  string
	shape shape
	whole value
	items cursor
	// maybeMetadata marks what may be only metadata: a list of scalars, a map of words, a lone record.
	maybeMetadata bool
}

// kindCounts counts the kinds of a container's items.
type kindCounts struct{ all, objects, arrays, numbers, knownKeys int }

func (c kindCounts) scalars() int { return c.all - c.objects - c.arrays }

func countKinds(items cursor) (c kindCounts) {
	for key, item := range items.all() {
		c.all++
		switch {
		case item.isObject():
			c.objects++
		case item.isArray():
			c.arrays++
		case item[0] == 'n' || number.Is(item.cell()):
			c.numbers++
		}
		if key != nil && c.all <= mostTitles && heading.Known(string(key.cell())) {
			c.knownKeys++
		}
	}
	return c
}

// findLists returns the tables within a container, looking through the objects that wrap them.
func findLists(v value, path string) []list {
	found := list{path: path, whole: v, items: v.cursor()}
	c := countKinds(found.items)
	if c.all == 0 {
		return nil
	}
	if v.isArray() {
		if _, only := v.firstItem(); c.all == 1 && c.objects == 1 {
			if inner := listsBelow(only, path); slices.ContainsFunc(inner, func(l list) bool { return !l.maybeMetadata && l.whole.isArray() }) {
				return inner
			}
		}
		found.shape, found.maybeMetadata = arrays, c.objects+c.arrays == 0
		if c.objects > 0 {
			found.shape = records
		}
		return []list{found}
	}
	found.shape = objectShape(v, c)
	if found.shape != noTable {
		found.maybeMetadata = found.shape == pairs && c.scalars() > 0 && 2*c.numbers <= c.all
		return []list{found}
	}
	below := listsBelow(v, path)
	if c.knownKeys > 0 && c.scalars() > 0 && len(below) == 0 {
		return []list{{path: path, shape: records, whole: v, items: cursor{rest: v}, maybeMetadata: true}}
	}
	return below
}

func (v value) firstItem() (key, item value) {
	items := v.cursor()
	return items.next()
}

func listsBelow(object value, path string) (found []list) {
	// Nobody would choose among more, and each takes memory.
	const mostLists = 1000
	metadata := []string{"meta", "metadata", "schema", "pagination", "pageinfo", "paging", "errors", "extensions"}
	for key, item := range object.cursor().all() {
		if name := string(key.cell()); !item.isScalar() && len(found) < mostLists && !slices.Contains(metadata, heading.Key(name)) {
			found = append(found, findLists(item, strings.TrimPrefix(path+"."+name, "."))...)
		}
	}
	return found
}

func objectShape(v value, c kindCounts) shape {
	named := c.knownKeys > 0 && 2*c.knownKeys >= min(c.all, mostTitles)
	switch {
	case c.scalars() == c.all && named && (c.all == 1 || c.knownKeys > 1 || c.numbers < c.all):
		return noTable // one record
	case c.scalars() == c.all:
		return pairs
	case c.arrays >= 2 && isSplitFrame(v):
		return splitFrame
	case c.arrays == c.all && allFlat(v), c.objects == c.all && c.all > 1 && allFlat(v) && named:
		if named {
			return columns
		}
		return pairs
	case c.objects == c.all && sameFields(v, c.all):
		return records
	}
	return noTable
}

func isSplitFrame(v value) bool {
	names, data := v.member("columns"), v.member("data")
	if names == nil || data == nil || !names.isArray() || !data.isArray() {
		return false
	}
	rows, header := countKinds(data.cursor()), countKinds(names.cursor())
	return rows.arrays == rows.all && header.all > 0 && header.scalars() == header.all
}

// allFlat reports whether each of an object's containers holds scalars alone.
func allFlat(v value) bool {
	for _, container := range v.cursor().all() {
		for _, item := range container.cursor().all() {
			if !item.isScalar() {
				return false
			}
		}
	}
	return true
}

// sameFields tells a map of records from a wrapper: most of its objects have a scalar under the same key.
func sameFields(v value, count int) bool {
	_, first := v.firstItem()
	for key, item := range first.cursor().all() {
		if !item.isScalar() {
			continue
		}
		field, sharing := string(key.cell()), 0
		for _, record := range v.cursor().all() {
			if record.member(field) != nil {
				sharing++
			}
		}
		return 2*sharing > count && (count > 1 || heading.Known(field) && allFlat(v))
	}
	return false
}
