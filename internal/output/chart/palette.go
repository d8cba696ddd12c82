package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// tint is a colour, and the CSS variable by which a page may replace it.
type tint struct {
	color.NRGBA
	variable string
}

func solid(variable string, rgb uint32) tint {
	return tint{color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}, variable}
}

func (t tint) faded(opacity float64) tint {
	t.A = uint8(opacity * 255)
	return t
}

var (
	paper = solid("card", 0xffffff)
	ink   = solid("ink", 0x1b2430)
	muted = solid("muted", 0x586474)
	grey  = muted.faded(0.45)
	rule  = solid("rule", 0xe0e5eb)

	// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
	blue       = solid("blue", 0x0072b2)
	vermilion  = solid("vermilion", 0xd55e00)
	seriesTint = []tint{
		blue, vermilion, solid("green", 0x009e73), solid("purple", 0xcc79a7),
		solid("orange", 0xe69f00), solid("sky", 0x56b4e9), ink,
	}
)

// markers tell series apart where colour cannot: in print, and once the colours repeat.
var markers = []func(centre vg.Point, radius vg.Length) vg.Path{
	circle,
	polygon(vg.Point{X: -.9, Y: -.9}, vg.Point{X: .9, Y: -.9}, vg.Point{X: .9, Y: .9}, vg.Point{X: -.9, Y: .9}),
	polygon(vg.Point{X: -1.15, Y: -.8}, vg.Point{X: 1.15, Y: -.8}, vg.Point{Y: 1.25}),
	polygon(vg.Point{X: -1.25}, vg.Point{Y: -1.25}, vg.Point{X: 1.25}, vg.Point{Y: 1.25}),
}
