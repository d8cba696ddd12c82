package problem

import (
	"fmt"
	"strconv"
	"strings"
)

// List quotes the first few of a user's words and joins them with "and" or "or".
func List(words []string, conjunction string) string {
	// Enough for the columns of a usual table, in a line or two.
	const mostShown = 12
	var quoted []string
	for _, word := range words[:min(len(words), mostShown)] {
		quoted = append(quoted, strconv.Quote(Clip(word)))
	}
	if len(words) > mostShown {
		quoted = append(quoted, fmt.Sprintf("%d more", len(words)-mostShown))
	}
	if last := len(quoted) - 1; last > 0 {
		return strings.Join(quoted[:last], ", ") + " " + conjunction + " " + quoted[last]
	}
	return strings.Join(quoted, "")
}
