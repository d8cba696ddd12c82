package document

import (
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Inspection describes how an input was read. It has no workbook, report or plot.
func Inspection(in report.Inspection) Document {
	return Document{Body: in.LayOut, Records: in.Records, JSON: in.AddTo}
}
