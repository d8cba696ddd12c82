package table

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// NetworkX ends each line of an edge list with a Python dictionary: 1 2 {'weight': 3}.

var (
	arcDataLine = regexp.MustCompile(`^[^{]*?[^ \t,;|{]([ \t,;|]) *\{('.*)?\}[ \t]*$`)
	arcDataKey  = regexp.MustCompile(`[{ ]'([^'\n]+)': `)
)

func isArcData(rest []byte) bool {
	return (bytes.HasPrefix(rest, []byte("{'")) || bytes.HasPrefix(rest, []byte("{}"))) && bytes.HasSuffix(trim(rest), []byte("}"))
}

// arcDataSeparator returns what stands before the dictionary, if the first row has one.
func arcDataSeparator(head []byte) (byte, bool) {
	first, _, _ := bytes.Cut(afterComments(head), []byte("\n"))
	if !bytes.HasSuffix(trim(first), []byte("}")) {
		return 0, false
	}
	if match := arcDataLine.FindSubmatch(first); match != nil {
		return match[1][0], true
	}
	return 0, false
}

// expandArcData turns the keys of the first dictionaries into columns.
func (t *Table) expandArcData(head []byte) {
	t.Format, t.Header, t.HasHeader = "NetworkX", []string{"from", "to"}, true
	var keys [][]byte
	for _, match := range arcDataKey.FindAllSubmatch(head, -1) {
		if name := string(match[1]); !slices.Contains(t.Header, name) && len(keys) < limit.Fields {
			t.Header, keys = append(t.Header, name), append(keys, match[0][1:])
		}
	}
	split := t.source
	t.source = func(row *Row) error {
		if err := split(row); err != nil || row.remark != nil || len(row.Cells) <= 2 && !isArcData(row.Cell(1)) {
			return err
		}
		data := row.Cell(2)
		if !isArcData(data) {
			return problem.New("the line is not two names and their data").
				Hint("if names hold spaces, write the list with delimiter=','").At("", row.Line)
		}
		row.Cells = row.Cells[:2]
		for _, key := range keys {
			_, value, _ := bytes.Cut(data, key)
			row.Cells = append(row.Cells, pythonValue(value))
		}
		return nil
	}
}

// pythonValue returns the value at the start of rest, without the quotes of 'a' or the type of np.int64(3).
func pythonValue(rest []byte) []byte {
	if quoted, ok := bytes.CutPrefix(rest, []byte("'")); ok {
		value, _, _ := bytes.Cut(quoted, []byte("'"))
		return value
	}
	value := rest[:max(bytes.IndexAny(rest, ",})"), 0)]
	return value[bytes.IndexByte(value, '(')+1:]
}
