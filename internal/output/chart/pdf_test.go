package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func renderedPDF(t *testing.T, c Chart) image.Image {
	t.Helper()
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		if os.Getenv("LIQUIDPOWER_REQUIRE_TOOLS") == "1" {
			t.Fatal("pdftoppm is not on PATH, and LIQUIDPOWER_REQUIRE_TOOLS is set")
		}
		t.Skip("pdftoppm is not on PATH, so no PDF is rendered")
	}
	cmd := exec.CommandContext(t.Context(), "pdftoppm", "-png", "-r", fmt.Sprint(pngDPI))
	cmd.Stdin = bytes.NewReader(written(t, c, PDF))
	picture, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return testgame.Must(png.Decode(bytes.NewReader(picture)))
}

// meanColour has red, green and blue from 0 to 1.
func meanColour(picture image.Image, tile image.Rectangle) (mean [3]float64) {
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		for x := tile.Min.X; x < tile.Max.X; x++ {
			r, g, b, _ := picture.At(x, y).RGBA()
			for channel, value := range [...]uint32{r, g, b} {
				mean[channel] += float64(value) / math.MaxUint16 / float64(tile.Dx()*tile.Dy())
			}
		}
	}
	return mean
}

func TestPDFLooksLikePNG(t *testing.T) {
	swatches := Chart{Title: "Translucent colours", height: 100, body: func(s sheet) {
		for i, colour := range seriesTint {
			centre := s.Min.Add(vg.Point{X: 50 + 70*vg.Length(i), Y: 50})
			s.fill(colour.faded(0.2+0.1*float64(i)), circle(centre, 45))
			s.stroke(colour.faded(0.5), 12, circle(centre, 20))
		}
	}}
	lorenz := Power(invented(complete(30), func(voter int) float64 { return -float64(voter) / 10 }), Lorenz)
	for _, c := range []Chart{swatches, lorenz} {
		got, want := renderedPDF(t, c), testgame.Must(png.Decode(bytes.NewReader(written(t, c, PNG))))
		if gap := got.Bounds().Size().Sub(want.Bounds().Size()); gap.X != 0 || gap.Y < -1 || gap.Y > 1 {
			t.Fatalf("%s: the PDF covers %v, and the PNG %v", c.Title, got.Bounds(), want.Bounds())
		}
		// The renderers smooth edges differently, so means over tiles are compared.
		const side, tolerance = 32, 0.06
		for tile := image.Rect(0, 0, side, side); tile.In(want.Bounds()); {
			inPDF, inPNG := meanColour(got, tile), meanColour(want, tile)
			for channel := range inPDF {
				if math.Abs(inPDF[channel]-inPNG[channel]) > tolerance {
					t.Fatalf("%s: at %v the PDF has the colour %.2f, and the PNG %.2f", c.Title, tile, inPDF, inPNG)
				}
			}
			tile = tile.Add(image.Pt(side, 0))
			if tile.Max.X > want.Bounds().Max.X {
				tile = tile.Add(image.Pt(-tile.Min.X, side))
			}
		}
	}
}
