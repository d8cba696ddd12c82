package report

import (
	"bytes"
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
