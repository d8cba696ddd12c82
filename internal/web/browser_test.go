package web

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/liquidpower/liquidpower/internal/dev/browsertest"
)

const (
	strongest = `$$(".voters tbody tr:first-child > *").slice(1, 3).map(cell => cell.textContent)`
	command   = `$(".command").textContent`
)

// TestPageInBrowser is one visit, since starting a browser costs more than all of its steps.
func TestPageInBrowser(t *testing.T) {
	s := start(t, statedLimits)
	tab := browsertest.Open(t, s.URL)
	tab.Expect(strongest, "a,0.510532")
	tab.Shoot("page")

	tryWhatIfByKeyboard(tab)
	takeAway(t, tab)
	chooseSystem(tab)
	pickExamples(tab)
	typeWeights(tab)
	addAmbiguousFile(t, tab)
	dropNetwork(tab)
	pasteTable(tab)
	cancelLongRuns(t, s, tab)
	useOnPhone(tab)

	expectRequestsTo(t, tab, s.URL)
}

func expectRequestsTo(t *testing.T, tab *browsertest.Tab, host string) {
	for _, address := range tab.Requests() {
		if !strings.HasPrefix(address, host) && !strings.HasPrefix(address, "data:") && !strings.HasPrefix(address, "blob:") {
			t.Errorf("the page asked for %s", address)
		}
	}
}

func tryWhatIfByKeyboard(tab *browsertest.Tab) {
	tab.Press(".voters .choose", kb.Enter)
	tab.Expect(`$$("#delegators button").map(chip => chip.textContent)`, "c,d,j")
	tab.Press("#edit-value", kb.End+"x"+kb.Enter)
	tab.Expect(`$("#edit .error").textContent.includes("3x")`, "true")
	tab.Do(chromedp.KeyEvent(kb.Backspace + kb.Backspace + "1" + kb.Enter))
	tab.Expect(`$("#effect .lead").textContent.split(" to ")[0]`, "Voter a would lose power: from 0.510532")
	tab.Shoot("whatif")
	tab.Do(chromedp.KeyEvent(kb.Escape))
	tab.Expect(`[$("#voter").open, document.activeElement.textContent]`, "false,a")

	tab.Click("svg.chart circle")
	tab.Expect(`$("#voter").open`, "true")
	tab.Do(chromedp.KeyEvent(kb.Escape))
	tab.Press("#lookup-id", "m"+kb.Enter)
	tab.Expect(`$("#voter[open] h2").textContent`, "Voter m")
	tab.Do(chromedp.KeyEvent(kb.Escape))
}

// download returns the text of the file that a button would save.
func download(tab *browsertest.Tab, button string) string {
	return tab.Eval(`new Promise(resolve => {
		URL.createObjectURL = content => resolve(content.text());
		HTMLAnchorElement.prototype.click = () => {};
		$("` + button + `").click();
	})`)
}

func choose(tab *browsertest.Tab, example string) {
	tab.Eval(`$$("#examples button").find(button => button.textContent.includes("` + example + `")).click()`)
}

func cell(row, column int) string {
	return fmt.Sprintf("#typed tbody tr:nth-child(%d) td:nth-child(%d) input", row, column)
}

// paste takes text as it is written in JavaScript.
func paste(tab *browsertest.Tab, selector, text string) {
	tab.Eval(`(() => {
		const clipboardData = new DataTransfer();
		clipboardData.setData("text", "` + text + `");
		$("` + selector + `").dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
	})()`)
}

func takeAway(t *testing.T, tab *browsertest.Tab) {
	for button, start := range map[string]string{
		"[data-extension=csv]": "id,", "[data-extension=json]": "{", "[data-extension=html]": "<!doctype", ".pictures :first-child": "<svg", ".pictures :last-child": "\ufffdPNG",
	} {
		if got := download(tab, button); !strings.HasPrefix(got, start) {
			t.Errorf("%s gives %.40q", button, got)
		}
	}
	tab.Eval(`navigator.clipboard.writeText = async text => window.copied = text`)
	tab.Click("#copy")
	tab.Expect(`window.copied`, "liquidpower power --voters examples/paper/voters.csv --network examples/paper/arcs.csv --delegate uniform --quota 50%")
}

func chooseSystem(tab *browsertest.Tab) {
	const shown = `["system", "undelegated", "delegate"].map(id => $("#" + id).checkVisibility())`
	tab.Expect(shown, "false,false,true")
	choose(tab, "DAO")
	tab.Expect(command, "liquidpower power --delegations examples/dao/delegations.csv --delegate 100% --quota 50%")
	tab.Fill("#system", "snapshot")
	tab.Expect(command+`.includes("--system snapshot --delegate 100%")`, "true")
	tab.Fill("#system", "governor")
	tab.Fill("#undelegated", "vote")
	tab.Fill("#lean", "60")
	tab.Expect(command+`.split(".csv ")[1]`, "--system governor --undelegated vote --lean 60% --quota 50%")
	tab.Expect(shown, "true,true,false")
	tab.Shoot("system")
	gainDelegator(tab)
	for _, slip := range [][3]string{{"total", "1", "more than the total"}, {"rest", "5", "needs “Total weight”"}} {
		tab.Fill("#"+slip[0], slip[1])
		tab.Expect(`$("details[open] #`+slip[0]+` ~ .error").textContent.includes("`+slip[2]+`")`, "true")
		tab.Shoot(slip[0])
		tab.Fill("#"+slip[0], "")
	}
	tab.Fill("#assume input", "Ann")
	tab.Expect(`$("details[open] #assume ~ .error").textContent.includes("not one of the voters")`, "true")
	choose(tab, "paper")
	tab.Expect(strongest, "a,0.510532")
}

// gainDelegator moves a delegation from the second delegate to the first.
func gainDelegator(tab *browsertest.Tab) {
	tab.Click(".voters tbody tr:nth-child(2) .choose")
	tab.Expect(`[$("#delegators h3").textContent.includes("delegated to them"), $("#voter-carries").checkVisibility()]`, "true,true")
	tab.Eval(`window.delegator = $("#delegators button").textContent`)
	tab.Do(chromedp.KeyEvent(kb.Escape))
	tab.Click(".voters tbody tr:first-child .choose")
	tab.Expect(`$("#voter[open] #voter-rank").textContent`, "1")
	tab.Fill("#edit-kind", "gain")
	tab.Eval(`$("#edit-value").value = window.delegator`)
	tab.Click("#edit button")
	tab.Expect(`[$("#effect .lead").textContent.includes("would gain power"), $("#effect pre").textContent.includes("--move")]`, "true,true")
	tab.Shoot("move")
	tab.Do(chromedp.KeyEvent(kb.Escape))
}

func pickExamples(tab *browsertest.Tab) {
	tab.Fill("#family", "complete")
	tab.Expect(command+`.includes("voters.csv --network complete")`, "true")
	choose(tab, "EEC")
	tab.Expect(strongest, "France,0.3125")
	choose(tab, "proxy")
	tab.Expect(command, "liquidpower power --weights 5,3,2,20x1 --network proxy:3 --delegate 50% --quota 50%")
	tab.Press("#delegate-slider", strings.Repeat(kb.ArrowRight, 7))
	tab.Expect(command+`.includes("--delegate 57%")`, "true")
	tab.Shoot("proxy")
}

func typeWeights(tab *browsertest.Tab) {
	tab.Click("#clear")
	tab.Expect(`$$("#typed tbody tr").length`, "1")
	tab.Fill(cell(1, 2), "3, oops")
	tab.Expect(`[$("#typed .error").textContent.includes("oops"), $("#answer").inert]`, "true,true")
	tab.Shoot("error")
	paste(tab, cell(1, 2), `2\n1\n1\n`)
	tab.Expect(strongest, "1,0.75")
	tab.Expect(`$$(".error").length`, "0")
	tab.Click("#measuring summary")
	tab.Click("[value=shapley]")
	tab.Expect(`$(".voters tbody td:last-child").textContent`, "0.666667")
	tab.Click("[value=shapley]")
}

func addFile(t *testing.T, tab *browsertest.Tab, name, content string) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	tab.Do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{path}))
}

func addAmbiguousFile(t *testing.T, tab *browsertest.Tab) {
	addFile(t, tab, "members.csv", "name,apples,pears\n<img src=x>,1,9\nBo,5,2\nCy,2,3\n")
	tab.Expect(`$$("#file-list ~ .error button").map(choice => choice.textContent)`, "apples,pears")
	tab.Shoot("choice")
	tab.Click(".error button:last-child")
	tab.Expect(strongest, "<img src=x>,1")
	tab.Expect(`$$("img").length`, "0")
	tab.Fill("#sheet", "a --where b")
	tab.Expect(`$("#sheet ~ .error p").textContent`, `“Sheet” "a --where b" applies to none of the files`)
	tab.Shoot("label")
	tab.Fill("#sheet", "")
	tab.Expect(`$$(".error").length`, "0")
	tab.Click("#file-list .remove")
}

func dropNetwork(tab *browsertest.Tab) {
	for hub, content := range map[string]string{
		"hub":   `"digraph { x -> hub; y -> hub }"`,
		"chair": `await new Response(new Blob(["x,chair\ny,chair\nz,x\n"]).stream().pipeThrough(new CompressionStream("gzip"))).blob()`,
	} {
		tab.Eval(`(async () => {
			const dataTransfer = new DataTransfer();
			dataTransfer.items.add(new File([` + content + `], "friends"));
			document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
		})()`)
		tab.Expect(strongest+"[0]", hub)
		tab.Click("#file-list .remove")
	}
}

func pasteTable(tab *browsertest.Tab) {
	for text, want := range map[string]string{`party\tseats\nRed\t3\nBlue\t1\nTotal\t4\n`: "Red,1", `17\t3\n23\t1\n`: "17,1"} {
		paste(tab, cell(1, 1), text)
		tab.Expect(strongest, want)
		tab.Expect(`[$("#answer > :not([hidden])").id, $$("#typed tbody tr").length]`, "notes,3")
		tab.Shoot("pasted")
		tab.Click("#file-list .remove")
	}
}

func startLongRun(tab *browsertest.Tab) {
	tab.Click("#clear")
	tab.Expect(`$$("#typed tbody tr").length`, "1")
	tab.Fill("#samples", "100000000")
	tab.Fill("#family", "preferential:m=$")
	tab.Fill(cell(1, 2), "300x1")
	tab.Expect(`$("#activity:not([hidden]) progress:not([hidden])").position >= 0`, "true")
	tab.Shoot("progress")
}

func cancelLongRuns(t *testing.T, s *testServer, tab *browsertest.Tab) {
	startLongRun(tab)
	tab.Click("#activity button")
	tab.Expect(`$("#activity span").textContent`, "Cancelled.")
	s.awaitRuns(t, 0)

	tab.Click("#activity button")
	s.awaitRuns(t, 1)
	choose(tab, "paper")
	tab.Expect(strongest, "a,0.510532")
	s.awaitRuns(t, 0)
}

func useOnPhone(tab *browsertest.Tab) {
	tab.BecomeDarkPhone()
	tab.Expect(`[document.documentElement.scrollWidth <= innerWidth, getComputedStyle(document.body).backgroundColor]`, "true,rgb(16, 21, 28)")
	tab.Shoot("phone")
	tab.Click(".voters .choose")
	tab.Expect(`$("#voter").open && $("#voter").scrollWidth <= $("#voter").clientWidth`, "true")
}
