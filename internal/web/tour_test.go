//go:build slow

package web

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/liquidpower/liquidpower/internal/dev/browsertest"
)

// TestTourInBrowser goes on where TestPageInBrowser stops.
func TestTourInBrowser(t *testing.T) {
	s := start(t, statedLimits)
	tab := browsertest.Open(t, s.URL)
	tab.Expect(strongest, "a,0.510532")

	writeRules(tab)
	editFile(tab)
	pickDate(t, tab)
	showNames(t, tab)
	publish(t, tab)
	formCoalitions(tab)
	keepAndShare(t, tab, s.URL)
	sweep(tab)
	designWeights(tab)
	countBallots(t, tab)
	explainOnPhone(tab)
	expectRequestsTo(t, tab, s.URL)
}

func ask(tab *browsertest.Tab, question string) { tab.Click("label:has(#ask-" + question + ")") }

// state fills a line of a list of statements.
func state(tab *browsertest.Tab, list string, line int, voter, kind, object string) {
	within := fmt.Sprintf("#%s > :nth-child(%d) ", list, line)
	tab.Fill(within+"input", voter)
	tab.Fill(within+"select", kind)
	tab.Fill(within+"select + input", object)
}

func expectEnding(tab *browsertest.Tab, want string) {
	tab.Expect(fmt.Sprintf(`$("#answer").inert ? $(".error")?.textContent : %s.slice(-%d)`, command, len(want)), want)
}

func writeRules(tab *browsertest.Tab) {
	for _, step := range [][3]string{
		{"share", "2/3", "--quota 2/3"},
		{"share", "60", "--quota 60%"},
		{"share", "three quarters", "--quota 3/4"},
		{"share", "⅔", "--quota 2/3"},
		{"comparison", ">=", "--rule 'yes >= 2/3 of cast'"},
		{"quorum", "a third", "and cast >= 1/3 of total'"},
		{"quorum-of", "yes", "and yes >= 1/3 of total'"},
		{"quorum", "5", "and yes >= 5'"},
		{"turnout", "1/3", "--abstain 2/3 --rule 'yes >= 2/3 of cast and yes >= 5'"},
		{"turnout", "99.9%", "--abstain 0.1% --rule 'yes >= 2/3 of cast and yes >= 5'"},
	} {
		tab.Fill("#"+step[0], step[1])
		expectEnding(tab, step[2])
	}
	tab.Fill("#quorum", "400,000")
	tab.Expect(`$(".error p").textContent`, "A comma in a number can be read in two ways")
}

func editFile(tab *browsertest.Tab) {
	choose(tab, "EEC")
	tab.Expect(`$("`+cell(6, 1)+`").value`, "Luxembourg")
	tab.Fill(cell(6, 2), "2")
	tab.Expect(`[`+strongest+`, $$("#file-list li").length]`, "France,0.375,0")
	tab.Press(cell(6, 1), kb.Enter+`France`)
	tab.Expect(`[$("#typed .error p").textContent, $$("#typed [aria-invalid]")[0].closest("tr").sectionRowIndex]`, `row 7: "France" is also on row 1,6`)
	tab.Shoot("repeated")
	paste(tab, cell(7, 1), `Ho, \"Jo\"\t30\nFlo\t0`)
	tab.Expect(strongest+"[0]", `Ho, "Jo"`)

	// Enter returns to the names after Tab, and otherwise stays in its column.
	tab.Press(cell(9, 1), "Red\t40"+kb.Enter+"Blue\t30")
	tab.Press(cell(9, 2), kb.Enter+"35")
	tab.Expect(`$$("#typed input").slice(16, 20).map(cell => cell.value)`, "Red,40,Blue,35")
}

func pickDate(t *testing.T, tab *browsertest.Tab) {
	addFile(t, tab, "seats.csv", "Election,Party,Seats\n14-Aug-99,Red,3\n14-Aug-99,Blue,2\n24-Sep-17,Red,1\n24-Sep-17,Blue,3\n14-Aug-49,Red,1\n")
	tab.Expect(`$$(".error button").map(choice => choice.textContent)`, "24-Sep-17,14-Aug-99,14-Aug-49,sum,first,last")
	tab.Expect(`$$(".preview th").map(title => title.textContent)`, "Election,Party,Seats")
	tab.Shoot("dates")
	tab.Click(".dates :first-child")
	// The quota of 12 went with the voters whom it was for.
	expectEnding(tab, "--where Election=24-Sep-17 --quota 50%")
	tab.Expect(strongest, "Blue,1")

	tab.Fill("#rule-kind", "amount")
	tab.Fill("#amount", "4")
	expectEnding(tab, "'yes >= 4'")
	tab.Expect(`$("#of-total").textContent`, "of 4")
	tab.Shoot("quota")
	tab.Fill("#where", "Election=14-Aug-99")
	expectEnding(tab, "--where Election=14-Aug-99 --quota 50%")
	tab.Expect(`[$("#amount").value, $("#of-total").textContent]`, ",of 5")
}

func showNames(t *testing.T, tab *browsertest.Tab) {
	addFile(t, tab, "named.csv", "id,label,weight\nd1,Acorn,4\nd2,Birch,3\nd3,Birch,2\nd4,,1\n")
	tab.Expect(strongest+"[0]", "d1")
	tab.Expect(`$("[for=id-column]").textContent`, "Id column")
	tab.Fill("#name-column", "label")
	tab.Fill("#family", "complete")
	tab.Expect(`[`+strongest+`[0], `+command+`.includes("complete")]`, "Acorn,true")
	tab.Press("#lookup-id", "Acorn"+kb.Enter)
	tab.Expect(`$$("#voter[open] :is(h2, #voter-id, #delegators button)").map(part => part.textContent)`, "Acorn,d1,Birch (d2),Birch (d3),d4")
	tab.Shoot("named")
	tab.Fill("#edit-kind", "lose")
	tab.Fill("#edit-value", "Birch (d3)")
	tab.Click("#edit button")
	tab.Expect(`$("#effect .lead").textContent.includes("Acorn")`, "true")
	tab.Press("#voter button", kb.Escape)

	ask(tab, "whatif")
	tab.Press("#edits input", "ir")
	tab.Expect(`$$("#names option").map(name => name.value)`, "Birch (d2),Birch (d3)")
	state(tab, "edits", 1, "Birch", "set-weight", "5")
	tab.Expect(`$("#edits ~ .error p").textContent`, `2 voters have the name "Birch"`)
	state(tab, "edits", 1, "Acorn", "set-weight", "5")
	expectEnding(tab, "--set-weight Acorn=5")
	state(tab, "assume", 1, "Birch (d2)", "yes", "")
	expectEnding(tab, "--assume 'Birch (d2)=yes' --quota 50% --set-weight Acorn=5")
}

func publish(t *testing.T, tab *browsertest.Tab) {
	choose(tab, "DAO")
	expectEnding(tab, "--delegate 100% --quota 50%")
	tab.Expect(`$("#report-title").checkVisibility()`, "false")
	tab.Click("#publishing summary")
	tab.Fill("#top", "5000")
	tab.Expect(`$("#top ~ .error p").textContent`, "the page cannot show 5000 rows")
	tab.Fill("#top", "3")
	expectEnding(tab, "--quota 50% --top 3")
	tab.Fill("#report-title", "Who <b>rules")
	tab.Fill("#report-source", "Our count")
	tab.Fill("#chart-size", "1200x675")
	expectEnding(tab, "--top 3 --title 'Who <b>rules' --source 'Our count' --size 1200x675 -o report.html")
	tab.Expect(`[$("#title:not([hidden])").textContent, $$(".voters tbody tr").length]`, "Who <b>rules,3")
	tab.Shoot("publish")

	tab.Eval(`HTMLAnchorElement.prototype.click = function () { window.saved = this.download }`)
	tab.Click(".pictures :last-child")
	tab.Expect(`window.saved`, "power-chart1.png")
	for button, wanted := range map[string]string{".pictures :first-child": `width="1200"`, "[data-extension=html]": "--delegations delegations.csv", "[data-extension=md]": "--delegations delegations.csv"} {
		got := download(tab, button)
		if !strings.Contains(got, wanted) || !strings.Contains(got, "rules") || !strings.Contains(got, "Our count") || strings.Contains(got, "examples/") {
			t.Errorf("%s lacks %s, the title or the source, or names a folder: %.2000s", button, wanted, got)
		}
	}
}

func formCoalitions(tab *browsertest.Tab) {
	choose(tab, "parliament")
	tab.Expect(strongest+"[0]", "Harbour Party")
	tab.Shoot("parliament")
	ask(tab, "coalitions")
	tab.Press("#apart input", "la")
	tab.Expect(`$$("#names option").map(name => name.value)`, "Lantern,Uplanders,Islands First")
	state(tab, "apart", 1, "Harbour Party", "apart", "Uplanders")
	state(tab, "members", 1, "Lantern", "with", "")
	expectEnding(tab, "--quota 50% --apart 'Harbour Party,Uplanders' --with Lantern")
	tab.Shoot("coalitions")
	tab.Click("#apart .remove")

	ask(tab, "whatif")
	state(tab, "edits", 1, "Lantern", "merge", "Islands First")
	state(tab, "edits", 2, "Meadow League", "merge", "Lantern")
	state(tab, "edits", 3, "Uplanders", "set-weight", "40")
	expectEnding(tab, mergers)
	tab.Shoot("mergers")
}

const mergers = "--quota 50% --set-weight Uplanders=40 --merge 'Lantern,Islands First,Meadow League'"

func keepAndShare(t *testing.T, tab *browsertest.Tab, home string) {
	tab.Open(home)
	expectEnding(tab, mergers)
	tab.Eval(`navigator.clipboard.writeText = async text => window.copied = text`)
	tab.Click("#link")
	tab.Expect(`$("#link").textContent`, "Copied")
	link := tab.Eval(`window.copied`)

	var rows strings.Builder
	for voter := range 3000 {
		fmt.Fprintf(&rows, "v%x,1\n", uint32(voter)*2654435761)
	}
	choose(tab, "EEC")
	tab.Expect(strongest, "France,0.3125")
	addFile(t, tab, "many.csv", "voter,weight\n"+rows.String())
	expectEnding(tab, "many.csv --quota 50%")
	tab.Open(home)
	expectEnding(tab, "many.csv --quota 50%")
	tab.Click("#link")
	tab.Expect(`$("#taking p").textContent`, "This game is too large for a link")

	tab.Open("about:blank")
	tab.Open(link[:len(link)-9])
	tab.Expect(`$(".error p").textContent`, "The link is damaged or cut short")
	tab.Open("about:blank")
	tab.Open(link)
	expectEnding(tab, mergers)

	// Links that people have shared must keep working, so this sample never changes.
	tab.Eval(`location.hash = "game=eJxNjMEKgCAQRP9lzkKkN39FPHjYSkgDdyMi_Pc2T12GYXjzHjCJ5Loy_APeUiN42MmhG7Tj0jkEwMAimlHmX4kGLEmoUJUhSMxnofFxitzEmsqpbMk7fbbYX8y-Iik"`)
	expectEnding(tab, "--weights 2,1,1 --assume 3=yes --quota 2/3")
}

func sweep(tab *browsertest.Tab) {
	choose(tab, "proxy")
	expectEnding(tab, "--delegate 50% --quota 50%")
	ask(tab, "sweep")
	expectEnding(tab, "--delegate 50% --vary quota=0.5:0.95:0.05")
	tab.Fill("#turnout", "50%")
	tab.Fill("#varied", "quorum")
	expectEnding(tab, "and cast >= quorum of total' --vary quorum=0:0.5:0.05")
	tab.Fill("#turnout", "100%")
	tab.Fill("#varied", "delegate")
	expectEnding(tab, "proxy:3 --quota 50% --vary delegate=0:1:0.1")
	tab.Expect(`[$("#delegate").checkVisibility(), $$(".pictures").length]`, "false,3")
	tab.Shoot("sweep")
}

func designWeights(tab *browsertest.Tab) {
	choose(tab, "parliament")
	expectEnding(tab, "typed.csv --quota 50%")
	tab.Fill("#rule-kind", "amount")
	tab.Fill("#amount", "81")
	expectEnding(tab, "'yes >= 81'")
	ask(tab, "design")
	tab.Fill("#target", "sqrt")
	tab.Fill("#sum", "1.5")
	tab.Expect(`$("#sum ~ .error p").textContent`, `"1.5" is no number of seats`)
	tab.Fill("#sum", "40")
	expectEnding(tab, "typed.csv --target sqrt --sum 40 --free-quota")
	tab.Shoot("design")
	tab.Click("#free-quota")
	tab.Expect(`$("[data-for~=rule] .error").textContent.includes("“Search for the quota too”")`, "true")
}

func countBallots(t *testing.T, tab *browsertest.Tab) {
	choose(tab, "Past")
	tab.Expect(`$(".lead").textContent.slice(0, 16)`, "3 of 5 proposals")
	tab.Shoot("history")
	addFile(t, tab, "cast.csv", "voter,choice,weight\nAnn,yes,3\nBo,Ann,1\nCy,no,3\n")
	tab.Expect(`$("#title").textContent`, "The proposal is accepted")
	tab.Shoot("tally")
}

func explainOnPhone(tab *browsertest.Tab) {
	choose(tab, "parliament")
	tab.Expect(`$$(".help").some(line => line.checkVisibility())`, "false")
	tab.Click("#explain")
	tab.Expect(`$$("#game .field, #asking .field").filter(field => !field.querySelector(".help")?.textContent).length`, "0")
	tab.Shoot("help")
	tab.Click("#explain")
	tab.BecomeDarkPhone()
	for _, question := range []string{"coalitions", "sweep", "design"} {
		ask(tab, question)
		tab.Expect(`[`+command+`.split(" ")[1], document.documentElement.scrollWidth <= innerWidth]`, question+",true")
		tab.Shoot("phone-" + question)
	}
}
