package setup

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

func TestRowsBecomeDelegationsInFileOrder(t *testing.T) {
	const stakes = "delegator,delegate,amount\na,b,6\nb,b,2\na,x,4\nc,,1\n"
	for _, c := range []struct {
		spec                Spec
		file, weights, rows string
	}{
		{Spec{}, stakes, "a=10 b=2 c=1 x=0", "a>b:6 b>b:2 a>x:4 c>:1"},
		{Spec{Decimals: "1"}, stakes, "a=1 b=0.2 c=0.1 x=0", "a>b:0.6 b>b:0.2 a>x:0.4 c>:0.1"},
		{Spec{Duplicates: "first"}, stakes, "a=6 b=2 c=1", "a>b:6 b>b:2 c>:1"},
		{Spec{Duplicates: "last"}, stakes, "a=4 b=2 c=1 x=0", "b>b:2 a>x:4 c>:1"},
		{Spec{Voters: "abc"}, stakes, "a=3 b=2 c=1 x=0", "a>b:6 b>b:2 a>x:4 c>:1"},
		{Spec{Voters: "abc", DefaultWeight: "7"}, "from,to,percent\na,b,30%\na,c,70%\nb,c,\n", "a=3 b=2 c=1", "a>b:30 a>c:70 b>c:0"},
		{Spec{Voters: "abc", ShareColumn: "bps"}, "from,to,amount,bps\na,b,1,25\na,c,1,75\n", "a=3 b=2 c=1", "a>b:25 a>c:75"},
		{Spec{Duplicates: "sum"}, "from,to\na,b\na,0x0000000000000000000000000000000000000000\n", "a=1 b=1", "a>b:0 a>:0"},
		{Spec{}, "referendum,origin,address,votes,delegate\n7,root,a,5,b\n7,root,b,1,b\n", "a=5 b=1", "a>b:5 b>b:1"},
		{Spec{}, `[{"delegation": {"delegator_address": "a", "validator_address": "v"}, "balance": {"denom": "u", "amount": "5"}}]`, "a=5 v=0", "a>v:5"},
	} {
		c.spec.Delegations, c.spec.System = "f", "governor"
		loaded, err := load(c.spec, c.file)
		if err != nil {
			t.Errorf("%q: %v", c.spec.Args(), err)
			continue
		}
		g := loaded.Game
		var rows []string
		for _, d := range g.Delegations {
			to := ""
			if d.To != game.Nobody {
				to = g.ID(d.To)
			}
			rows = append(rows, fmt.Sprintf("%s>%s:%s", g.ID(d.From), to, d.Share))
		}
		if got := strings.Join(rows, " "); got != c.rows || weightsOf(g) != c.weights || !loaded.Words.Observed {
			t.Errorf("%q: got %s and %s", c.spec.Args(), weightsOf(g), got)
		}
	}
}

func TestWeightsInLogsUnitsAndRests(t *testing.T) {
	const (
		log   = "block,delegate,balance\n1,a,9\n2,b,2\n3,a,1\n4,b,6\n"
		nodes = `graph [ directed 1 node [id "a" weight 1] node [id "b" weight 2] node [id "a" weight 4] edge [source "a" target "b"] ]`
	)
	for _, c := range []struct {
		spec       Spec
		file, want string
	}{
		{Spec{Voters: "f", Duplicates: "last"}, log, "a=1 b=6"},
		{Spec{Voters: "f", Duplicates: "last", Where: []string{"block<=3"}}, log, "a=1 b=2"},
		{Spec{Network: "f", WeightColumn: "weight", Duplicates: "first"}, nodes, "a=1 b=2"},
		{Spec{Network: "f", WeightColumn: "weight", Duplicates: "last"}, nodes, "a=4 b=2"},
		{Spec{Network: "f", WeightColumn: "weight", Duplicates: "sum"}, nodes, "a=5 b=2"},
		{Spec{Voters: "f", Decimals: "18", DefaultWeight: "2"}, "voter,weight\na,123456789012345678901234567\nb,\n", "a=123456789.012345678901234567 b=2"},
		{Spec{Weights: "2x1500,5", Decimals: "3"}, "", "1=1.5 2=1.5 3=0.005"},
		{Spec{Weights: "3000", Decimals: "3", Total: "5.25", Rest: "1"}, "", "1=3 rest 1=1 rest 2=1 rest 3=0.25"},
		{Spec{Voters: "f"}, "drep_id,name,amount\nd1,,5\nd2,Bo,3\n", "d1=5 d2=3"},
		{Spec{Voters: "f"}, "address,delegate,balance\ntoken,a,5\ntoken,b,3\n", "a=5 b=3"},
		{Spec{Delegations: "f"}, "from,to\na,x\n", "a=1 x=1"},
	} {
		loaded, err := load(c.spec, c.file)
		if err != nil {
			t.Errorf("%q: %v", c.spec.Args(), err)
		} else if got := weightsOf(loaded.Game); got != c.want || c.file == nodes && arcsOf(loaded.Game) != "a>b" {
			t.Errorf("%q: got %s", c.spec.Args(), got)
		}
	}
}

func TestBehaviourByVoter(t *testing.T) {
	loaded, err := load(Spec{Voters: "f", Lean: "60%", Assume: []string{"a=b = No"}},
		"id,weight,voted,critical,decisive,p_abstain,p_yes\na=b,5,3,1,1,0.25,0.8\nc,3,4,0,0,0,\n")
	if err != nil {
		t.Fatal(err)
	}
	g := loaded.Game
	if weightsOf(g) != "a=b=5 c=3" || *g.Lean != 0.6 || !maps.Equal(g.OwnAbstain, map[int]float64{0: 0.25, 1: 0}) ||
		!maps.Equal(g.OwnLean, map[int]float64{0: 0.8}) || !maps.Equal(g.Assume, map[int]game.Vote{0: game.No}) {
		t.Errorf("got %+v", g)
	}
	const want = `each voter abstains with the chance in p_abstain, and otherwise votes yes rather than no with chance 0.6, ` +
		`unless p_yes says otherwise (it does for 1); but "a=b" always votes no`
	if loaded.Words.Behaviour != want {
		t.Errorf("got %s", loaded.Words.Behaviour)
	}
}

func TestRuleIsRefusedJustWhereCompilingWould(t *testing.T) {
	const stakes = "delegator,delegate,amount\na,b,6\nb,c,2\na,c,4\nc,,8\n"
	refused := 0
	for _, system := range systemNames() {
		for _, total := range []string{"", "40"} {
			for _, text := range []string{"yes >= 12", "yes > 12", "yes > 20", "yes >= 60% of total", "yes > 60% of total", "cast > 30% of total"} {
				spec := Spec{Delegations: "f", System: system, Total: total, Duplicates: "sum"}
				loaded, err := load(spec, stakes)
				if err != nil {
					t.Fatal(err)
				}
				spec.Rule = text
				loaded.Game.Rule, _ = game.ParseRule(text)
				_, want := model.Compile(loaded.Game)
				if _, got := load(spec, stakes); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%q: got %v, want %v", spec.Args(), got, want)
				}
				if want != nil {
					refused++
				}
			}
		}
	}
	if refused < 10 || refused > 50 {
		t.Errorf("%d of 60 rules were refused", refused)
	}
}
