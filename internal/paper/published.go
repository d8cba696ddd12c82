package paper

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/liquidpower/liquidpower/internal/output/chart"
)

//go:embed published.txt
var publishedText string

// published returns one series of the paper's own numbers.
func published(exhibit, series string) (points []chart.Point, err error) {
	_, rest, found := strings.Cut(publishedText, "\n"+exhibit+" "+series+" ")
	if !found {
		return nil, fmt.Errorf("published.txt lacks the series %s of %s", series, exhibit)
	}
	line, _, _ := strings.Cut(rest, "\n")
	for pair := range strings.FieldsSeq(line) {
		var point chart.Point
		if _, err := fmt.Sscanf(pair, "%g:%g", &point.X, &point.Y); err != nil {
			return nil, fmt.Errorf("published.txt has %q in the series %s of %s: %w", pair, series, exhibit, err)
		}
		points = append(points, point)
	}
	return points, nil
}
