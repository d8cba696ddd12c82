package chart

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestPictureHasItsLinesAndItsSize(t *testing.T) {
	c := Power(invented(complete(3), func(int) float64 { return -1 }), Top)
	c.Title, c.Rule, c.Source = "Mine", "The rule.", "Source: <us>"
	for text, want := range map[string]string{"slide": `width="1920" height="1080"`, "phone": `width="750"`, "400×900": `width="400" height="900"`, "333": `width="333"`} {
		c.Size = testgame.Must(ParseSize(text))
		svg := written(t, c, SVG)
		if lines := texts(t, svg); lines[0] != c.Title || lines[1] != c.Rule || lines[len(lines)-1] != c.Source || !bytes.Contains(svg, []byte(want)) {
			t.Errorf("%s gives %.100s with %q", text, svg, lines)
		}
	}
	c.Size = testgame.Must(ParseSize("701x555"))
	if file := testgame.Must(png.DecodeConfig(bytes.NewReader(written(t, c, PNG)))); file.Width != 701 || file.Height != 555 {
		t.Errorf("the PNG is %d by %d", file.Width, file.Height)
	}
}

func TestBadSizesAreRefused(t *testing.T) {
	for _, text := range []string{"big", "x", "800x", "-800", "100", "800x9000", "800x600x400", "1e3"} {
		if _, err := ParseSize(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
	c := Power(invented(complete(30), func(int) float64 { return -1 }), Ranked)
	c.Size = testgame.Must(ParseSize("640x320"))
	var file bytes.Buffer
	if err := c.Write(&file, SVG); err == nil || !strings.Contains(err.Error(), "needs a height of") || file.Len() > 0 {
		t.Errorf("30 bars in a low picture give %v and %d bytes", err, file.Len())
	}
}
