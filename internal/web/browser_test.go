package web

import (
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
	takeAway(tab)
	chooseSystem(tab)
	pickExamples(tab)
	typeWeights(tab)
	addAmbiguousFile(t, tab)
	dropNetwork(tab)
	pasteTable(tab)
	cancelLongRuns(t, s, tab)
	useOnPhone(tab)

	for _, address := range tab.Requests() {
		if !strings.HasPrefix(address, s.URL) && !strings.HasPrefix(address, "data:") {
			t.Errorf("the page asked for %s", address)
		}
	}
}

func tryWhatIfByKeyboard(tab *browsertest.Tab) {
	tab.Press(".choose", kb.Enter)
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

func takeAway(tab *browsertest.Tab) {
	tab.Expect(`Promise.all($$("#downloads a").map(async link => (await (await fetch(link.href)).text()).slice(0, 2).trim()))`, "id,{,<!")
	tab.Eval(`navigator.clipboard.writeText = async text => window.copied = text`)
	tab.Click("#copy")
	tab.Expect(`window.copied`, "liquidpower power --voters examples/paper/voters.csv --network examples/paper/arcs.csv --delegate uniform --quota 50%")
}

func chooseSystem(tab *browsertest.Tab) {
	const shown = `["system", "undelegated", "delegate"].map(id => $("#" + id).checkVisibility())`
	tab.Expect(shown, "false,false,true")
	tab.Click("#examples :nth-child(5)")
	tab.Expect(command+`.includes("--system snapshot --delegate 100%")`, "true")
	tab.Fill("#system", "governor")
	tab.Fill("#undelegated", "vote")
	tab.Fill("#lean", "60")
	tab.Expect(command+`.split(".csv ")[1]`, "--system governor --undelegated vote --lean 60% --quota 50%")
	tab.Expect(shown, "true,true,false")
	tab.Shoot("system")
	gainDelegator(tab)
	for _, slip := range [][3]string{{"total", "1", "more than the total"}, {"rest", "5", "needs “Total weight”"}, {"assume", "Ann=yes", "not one of the voters"}} {
		tab.Fill("#"+slip[0], slip[1])
		tab.Expect(`$("details[open] #`+slip[0]+` ~ .error").textContent.includes("`+slip[2]+`")`, "true")
		tab.Shoot(slip[0])
		tab.Fill("#"+slip[0], "")
	}
	tab.Click("#examples :first-child")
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
	tab.Click("#examples :nth-child(4)")
	tab.Expect(command, "liquidpower power --delegations examples/dao/delegations.csv --delegate 100% --quota 50%")
	tab.Shoot("dao")
	tab.Click("#examples :nth-child(3)")
	tab.Expect(strongest, "France,0.3125")
	tab.Click("#examples :nth-child(2)")
	tab.Expect(command, "liquidpower power --weights 5,3,2,20x1 --network proxy:3 --delegate 50% --quota 50%")
	tab.Press("#delegate", strings.Repeat(kb.ArrowRight, 7))
	tab.Expect(command+`.includes("--delegate 57%")`, "true")
	tab.Shoot("proxy")
}

func typeWeights(tab *browsertest.Tab) {
	tab.Fill("#family", "none")
	tab.Fill("#weights", "3, oops")
	tab.Expect(`[$("#weights ~ .error").textContent.includes("oops"), $("#weights").ariaInvalid, $("#answer").inert]`, "true,true,true")
	tab.Shoot("error")
	tab.Fill("#weights", "2\n1\n1\n")
	tab.Expect(strongest, "1,0.75")
	tab.Expect(`$$(".error").length`, "0")
	tab.Click("#measuring summary")
	tab.Click("[value=shapley]")
	tab.Expect(`$(".voters tbody td:last-child").textContent`, "0.666667")
	tab.Click("[value=shapley]")
}

func addAmbiguousFile(t *testing.T, tab *browsertest.Tab) {
	path := filepath.Join(t.TempDir(), "members.csv")
	if err := os.WriteFile(path, []byte("name,apples,pears\n<img src=x>,1,9\nBo,5,2\nCy,2,3\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	tab.Do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{path}))
	tab.Expect(`$$("#weight-column ~ .error button").map(choice => choice.textContent)`, "apples,pears")
	tab.Shoot("choice")
	tab.Click(".error button:last-child")
	tab.Expect(strongest, "<img src=x>,1")
	tab.Expect(`$$("img").length`, "0")
	tab.Fill("#sheet", "a --where b")
	tab.Expect(`$("#sheet ~ .error p").textContent`, `“Sheet” "a --where b" applies to none of the files`)
	tab.Shoot("label")
	tab.Fill("#sheet", "")
	tab.Expect(`$$(".error").length`, "0")
	tab.Click("#file-list button")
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
		tab.Click("#file-list button")
	}
}

func pasteTable(tab *browsertest.Tab) {
	for text, want := range map[string]string{`party\tseats\nRed\t3\nBlue\t1\nTotal\t4\n`: "Red,1", `17\t3\n23\t1\n`: "17,1"} {
		tab.Eval(`(() => {
			const clipboardData = new DataTransfer();
			clipboardData.setData("text", "` + text + `");
			$("#weights").dispatchEvent(new ClipboardEvent("paste", {clipboardData}));
		})()`)
		tab.Expect(strongest, want)
		tab.Expect(`$("#answer > :not([hidden])").id`, "notes")
		tab.Shoot("pasted")
		tab.Click("#file-list button")
	}
}

func cancelLongRuns(t *testing.T, s *testServer, tab *browsertest.Tab) {
	tab.Fill("#samples", "100000000")
	tab.Fill("#family", "preferential:m=$")
	tab.Fill("#weights", "300x1")
	tab.Expect(`$("#activity:not([hidden]) progress:not([hidden])").position >= 0`, "true")
	tab.Shoot("progress")
	tab.Click("#activity button")
	tab.Expect(`$("#activity span").textContent`, "Cancelled.")
	s.awaitRuns(t, 0)

	tab.Click("#activity button")
	s.awaitRuns(t, 1)
	tab.Click("#examples :first-child")
	tab.Expect(strongest, "a,0.510532")
	s.awaitRuns(t, 0)
}

func useOnPhone(tab *browsertest.Tab) {
	tab.BecomeDarkPhone()
	tab.Expect(`[document.documentElement.scrollWidth <= innerWidth, getComputedStyle(document.body).backgroundColor]`, "true,rgb(16, 21, 28)")
	tab.Shoot("phone")
	tab.Click(".choose")
	tab.Expect(`$("#voter").open && $("#voter").scrollWidth <= $("#voter").clientWidth`, "true")
}
