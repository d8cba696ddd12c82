package report

import (
	"bytes"
	"strings"
	"testing"
)

func TestWorkbooksAreRepeatable(t *testing.T) {
	records := Records{6, []Field{{Name: "row", Number: func(row int) float64 { return float64(row) }}}}
	files := map[string]bool{}
	for range 8 {
		var file bytes.Buffer
		if err := records.writeXLSX(&file, "rows", nil, 1); err != nil {
			t.Fatal(err)
		}
		files[file.String()] = true
	}
	if len(files) != 1 {
		t.Errorf("the same records gave %d different files", len(files))
	}
}

func TestAWorkbookRefusesATextThatItWouldCut(t *testing.T) {
	records := Records{1, []Field{{Name: "members", Text: func(int) string { return strings.Repeat("a", 1<<15) }}}}
	if err := records.WriteXLSX(new(bytes.Buffer), "rows", nil); err == nil || !strings.Contains(err.Error(), "too long") {
		t.Errorf("got %v", err)
	}
}
