package chart

import "gonum.org/v1/plot/vg"

// newPDFCanvas is left out in a browser, to keep the download small. The page offers SVG and PNG only.
func newPDFCanvas(_, _ vg.Length) vg.CanvasWriterTo { panic("chart: no PDF in a browser") }
