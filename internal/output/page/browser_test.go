package page_test

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/browsertest"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

const hostile = `<script>window.hacked=1</script><img src=x onerror="window.hacked=1">`

func TestReportInBrowser(t *testing.T) {
	g := &game.Game{
		Weights: game.Whole(10, 9, 2, 30, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0),
		IDs:     append([]string{hostile, "张伟", strings.Repeat("long", 50), "Zoë"}, strings.Fields("a b c d e f g h i j k l m n o p")...),
		Network: testgame.Must(network.Proxy(20, []int{0, 1, 2})),
	}
	p := measured(t, g, measure.Options{Method: result.Sample, Estimator: measure.Count, Samples: 4000})
	p.Command = "liquidpower power --voters '" + hostile + "'"
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(written(t, p)), 0o644); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	tab := browsertest.Open(t, address)
	const names = `$$(".voters tbody th").map(cell => cell.textContent)`

	tab.Expect(`$(".count").textContent`, "Showing 15 of 20")
	tab.Expect(`$$("svg.chart").length`, "5")
	tab.Expect(`$(".command").textContent`, p.Command)
	tab.Shoot("report")

	tab.Click(".more")
	tab.Expect(names+".length", "20")
	tab.Press(".voters th:nth-child(4) button", kb.Enter)
	tab.Expect(`$$(".voters tbody td:nth-child(4)").slice(0, 4).map(cell => cell.textContent)`, "30,10,9,2")
	tab.Do(chromedp.KeyEvent(kb.Enter))
	tab.Expect(names+"[0]", "p")

	tab.Press("[type=search]", "<SCRIPT")
	tab.Expect(names, hostile)
	tab.Expect(`[window.hacked, $$("script, img").length]`, ",1")
	tab.Fill("[type=search]", "")

	tab.BecomeDarkPhone()
	tab.Expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
	tab.Expect(`getComputedStyle($("svg.chart text[font-size='12']")).fill`, "rgb(231, 236, 242)")
	tab.Shoot("report-phone")

	if requests := tab.Requests(); !slices.Equal(requests, []string{address}) {
		t.Errorf("the report asked for %q", requests)
	}
}
