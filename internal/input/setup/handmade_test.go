package setup

import (
	"strings"
	"testing"
)

// handmadeTables are typed, or pasted from Markdown or an encyclopedia.
var handmadeTables = []reading{
	{content: "Red 208\nOld Blue 152\nThe Green Party 85\n", want: "Red=208 Old Blue=152 The Green Party=85"},
	{content: "Council\nParty name Seats\nRed: 2\nOld Blue - 3\n5 Stars 4\n", want: "Red=2 Old Blue=3 5 Stars=4"},
	{content: "voter,weight\nWard 1,5\n", want: "Ward 1=5"},
	{content: "Ward 1,5\nWard 2,3\n", want: "Ward 1=5 Ward 2=3"},
	{content: "Ward 1,200\nWard 2,300\n", want: "Ward 1=200 Ward 2=300", note: "if the comma parts thousands"},
	{content: "Korea, South 5\nJapan 4\nNew Zealand 1\n", want: "Korea, South=5 Japan=4 New Zealand=1"},
	{content: "2 Red\n3 Old Blue\n", want: "Red=2 Old Blue=3"},
	{content: "Ann Lee 3\nBo Ray 2\n", want: "Ann Lee=3 Bo Ray=2"},
	{content: "name region seats\na north 3\nb north 4\n", want: "a=3 b=4"},
	{content: "Ann 3 yes\nBo 2 yes\n", want: "Ann=3 Bo=2"},
	{content: "Full name\nAnn Lee\nBo Ray\n", want: "Ann Lee=1 Bo Ray=1"},
	{content: "Member State\nFrance\nCzech Republic\n", want: "France=1 Czech Republic=1"},
	{content: "Green Party\nRed\n", want: "Green Party=1 Red=1"},
	{content: "Party | Seats\n:- | -:\na | 4\nb | 3\n", want: "a=4 b=3"},
	{content: "| Party | Seats |\n|:--|--:|\n| **[a](http://x)** | 4 |\n| *b* | 3[a] |\n| **Total** | **7** |\n\nThat is all.\n", want: "a=4 b=3", note: "1 note"},
	{content: "Party\tSeats[b]\n\tOld Blue\t4[1][note 2]\n\tRed\t3\nTotal\t7\nSource: the clerk\n", want: "Old Blue=4 Red=3"},
	{content: "Party\t\tSeats\n\ta\t4\n\tb\t3\nTotal\t\t7\n", want: "a=4 b=3"},
	{content: ",,,,,\n,party,seats,,quota,51\n,a,4,,,\n,b,3,,,\n", want: "a=4 b=3", note: "2 cells beside"},
	{content: "name;weight\na;CHF 1'200\nb;CHF 300\n", want: "a=1200 b=300", note: "unit, CHF"},
	{content: "name;weight\nDAO 1;US$5\nDAO 2;US$4\n", want: "DAO 1=5 DAO 2=4"},
	{content: "holder,balance,balance_usd\na,5,10\n", want: "a=5"},
	{content: "holder,stake\na,40%\nb,19%\n", want: "a=40 b=19", note: "add up to 59; if others hold the rest and the quota counts it, give --total 100"},
}

func TestHandmadeTables(t *testing.T) {
	plain := Spec{Voters: "f"}
	for _, c := range handmadeTables {
		c.spec = plain
		checkReadings(t, []reading{c})
	}
	checkReadings(t, []reading{{Spec{Network: "f"}, "% directed\n1 2\n2 3\n", "1=1 2=1 3=1 | 1>2 2>3", ""}})
	checkRefusals(t, []refusal{
		{plain, "Party,Votes,Seats won\na,1200,5\n", `"Votes" or "Seats won"`, "weight-column"},
		{plain, "Red 1 200\nBlue 900\nGreen 5\n", "line 1: the row has 3 cells", "voters"},
		{plain, "name region seats\na north 3\nb 4\n", `"name" or "region"`, "id-column"},
		{plain, "a 1.2M\nb 3K\n", `"1" or "2"`, "id-column"},
		{plain, "a;CHF 5\nb;EUR 5\n", "same unit", "voters"},
		{plain, "voter,weight\r\r\na,1\r\r\nb,2\r\r\na,3\r\r\n", `line 4: "a" is also on line 2`, "duplicates"},
		{plain, "voter,weight\r\ra,1\ra,3\r", `line 4: "a" is also on line 3`, "duplicates"},
	})
}

func TestPercentagesThatAddUpDrawNoNote(t *testing.T) {
	for _, content := range []string{"a,33%\nb,33%\nc,33%\n", "holder,percent\na,0.7\nb,0.3\n", "holder,shares\na,40\nb,19\n"} {
		if l, err := load(Spec{Voters: "f"}, content); err != nil || strings.Contains(strings.Join(l.Notes, "\n"), "--total") {
			t.Errorf("%q: got %v, %v", content, l, err)
		}
	}
}

func TestLettersAsBallots(t *testing.T) {
	for content, passes := range map[string]bool{
		"voter,choice\na,Y\nb,N\nc,y\n":         true,
		"voter,choice\na,Y\nb,N\nc,n\n":         false,
		"voter,choice\nx,y\ny,no\nz,yes\n":      false,
		"voter,choice\nm,n\nn,yes\no,against\n": true,
	} {
		l, ballots, err := elect(Spec{}, content)
		if err != nil {
			t.Fatal(err)
		}
		if outcome, err := l.Game.Tally(ballots); err != nil || outcome.Accepted != passes {
			t.Errorf("%q: got %v, %v", content, outcome, err)
		}
	}
}

func FuzzHandmade(f *testing.F) {
	for _, c := range handmadeTables {
		f.Add(c.content)
	}
	f.Fuzz(fuzzAllTopics)
}
