package chart

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestWhereNamesAreCut(t *testing.T) {
	const long = "Committee of the northern district"
	for text, end := range map[string]string{long: "…", long + " (+12)": "(+12)", long + " 0x" + strings.Repeat("1", 36) + "abcd": "abcd"} {
		if got := (sheet{}).fit(Label{Text: text}, labelFont, 120); !strings.HasPrefix(got, "Committee") || !strings.HasSuffix(got, end) {
			t.Errorf("%q is cut to %q", text, got)
		}
	}
	twins := sheet{}.fitAll([]Label{{Text: long + " A"}, {Text: long + " B"}}, labelFont, 120)
	if !strings.HasPrefix(twins[0], "Committee") || !strings.HasSuffix(twins[0], " A") || !strings.HasSuffix(twins[1], " B") {
		t.Errorf("names that differ at the end are cut to %q", twins)
	}
}

func TestTheFontShowsWhatItCanOfAName(t *testing.T) {
	for text, want := range map[string]string{"Harbour Pool 港のプール": "Harbour Pool …", "St★ke": "St?ke", "港のプール A": "voter 9", "DAO 港のプールの代表者たち": "voter 9"} {
		if got := (sheet{}).fit(Label{text, "voter 9"}, labelFont, 200); got != want {
			t.Errorf("%q is shown as %q, want %q", text, got, want)
		}
	}
	twins := sheet{}.fitAll([]Label{{"Pool 港", "voter 1"}, {"Pool 山", "voter 2"}}, labelFont, 200)
	if !slices.Equal(twins, []string{"voter 1", "voter 2"}) {
		t.Errorf("names that differ only in missing letters are shown as %q", twins)
	}
}

func TestAnArcKeepsBothVoters(t *testing.T) {
	for text, end := range map[string]string{"Committee of the northern district to Bo": "to Bo", "Harbour Pool to 港": "to voter 2"} {
		if got := (sheet{}).fit(Label{text, "voter 1 to voter 2"}, labelFont, 120); !strings.HasSuffix(got, end) {
			t.Errorf("%q is shown as %q", text, got)
		}
	}
}

func TestStacksWithLongNamesStayDistinct(t *testing.T) {
	for _, shared := range []int{2, 30} {
		var c Stacks
		for row := range 3 {
			var stack Stack
			for place := range shared + 1 {
				party := place + place/shared*row
				stack.Parts = append(stack.Parts, Part{Label{Text: fmt.Sprint(party, " Union of the hills and of the valleys")}, 1, party})
			}
			c.Stacks = append(c.Stacks, stack)
		}
		names := c.name(sheet{}, inlineWidth)
		for row, heading := range names.headings {
			if !strings.Contains(heading, fmt.Sprint(shared+row, " Union")) || labelFont.width(heading) > inlineWidth {
				t.Errorf("row %d has the heading %q", row, heading)
			}
		}
		lines := texts(t, written(t, c.Chart(), SVG))
		if hasLegend := slices.Contains(lines, "4 Union of the hills and of the valleys"); hasLegend != (shared == 2) {
			t.Errorf("with %d shared parts, the picture has %q", shared, lines)
		}
	}
}

func TestANumberIsNoNameBesideACount(t *testing.T) {
	p := invented(testgame.Network(testgame.Seeded(4), 100, 4), func(voter int) float64 { return -float64(voter) / 9 })
	lines := texts(t, written(t, Power(p, Network), SVG))
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "voter "+p.Game.ID(0)+" (") }) {
		t.Errorf("the picture has only %q", lines)
	}
}
