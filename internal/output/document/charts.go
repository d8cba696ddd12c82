package document

import (
	"cmp"

	"github.com/liquidpower/liquidpower/internal/output/chart"
)

// Charts gives the plots of the HTML report, each to stand alone under the user's title.
func (d Document) Charts(top int) []chart.Chart {
	charts := d.summaryOf(top).Charts
	for i := range charts {
		charts[i].Title = cmp.Or(d.Style.Title, charts[i].Title)
	}
	return charts
}
