package setup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
)

// arcForms all hold the arcs a>b, a>c and b>c.
var arcForms = map[string]string{
	"clean":           "from,to\na,b\na,c\nb,c\n",
	"fenced":          "```csv\nfrom,to\na,b\na,c\nb,c\n```\n",
	"no header":       "a b\na\tc\nb  c\n",
	"swapped":         "Target;Source\nb;a\nc;a\nc;b\n",
	"partly usual":    "delegator_acc,validator_acc,denom\na,b,u\na,c,u\nb,c,u\n",
	"numbered pair":   "person1,person2\na,b\na,c\nb,c\n",
	"voter, delegate": "voter,delegate,note\na,b,x\na,c,\nb,c,\nc,,\n",
	"pandas":          ",from,to\n0,a,b\n1,a,c\n2,b,c\n",
	"SNAP":            "# Directed graph\n# FromNodeId\tToNodeId\na\tb\na\tc\nb\tc\n",
	"KONECT":          "% asym posweighted\n% 3 3 3\na b .8\na c 1 99\nb c\n",
	"NetworkX":        "a b {'weight': 3, 'kind': 'x y'}\na c {}\nb c {'weight': 1, 'kind': 'z'}\n",
	"loops, repeats":  "a,b\na,a\na,c\nb,c\na,b\n",
	"R's blank":       "from,to\na,b\na,c\nb,c\nc,NA\n",
	"matrix":          " ,a,b,c\na,0,1, 2.5\nc,0,0,0\nb,,0,1\n",
	"matrix, corner":  "who,a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\n",
	"matrix, R":       "a b c\na 0 1 1\nb 0 0 1\nc 0 0 0\n",
	"matrix, top":     "a,b,c\n0,1,1\n0,0,1\n0,0,0\n",
	"JSON records":    `[{"source":"a","target":"b"},{"source":"a","target":"c"},{"source":"b","target":"c"}]`,
	"JSON pairs":      `[["a","b"],["a","c"],["b","c"]]`,
	"JSON adjacency":  `{"a":["b","c"],"b":["c"],"c":[]}`,
	"workbook":        workbook(sheet{"s", [][]any{{"from", "to"}, {"a", "b"}, {"a", "c"}, {"b", "c"}, {"c"}}}),
	"DOT":             "digraph { a -> b -> c; a -> c }",
}

func TestEveryFormOfArcsGivesTheCleanResult(t *testing.T) {
	for _, content := range arcForms {
		checkReadings(t, []reading{
			{Spec{Network: "f"}, content, "a=1 b=1 c=1 | a>b a>c b>c", ""},
			{Spec{Voters: "abc", Network: "f"}, content, "a=3 b=2 c=1 | a>b a>c b>c", ""},
		})
	}
}

func TestArcs(t *testing.T) {
	plain := Spec{Network: "f"}
	const labelled = `graph [ directed 1 node [ id 2 label "b" size 5 ] node [ id 1 label "a" size 0 ] edge [ source 2 target 1 ] ]`
	checkReadings(t, []reading{
		{Spec{Network: "f", Undirected: true}, "a b\n", "a=1 b=1 | a>b b>a", ""},
		{plain, "Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a=1 b=1 c=1 | a>b b>a b>c", ""},
		{plain, "Source,Target,Type\na,b,friend\n", "a=1 b=1 | a>b", ""},
		{plain, "% sym unweighted\n1 2\n", "1=1 2=1 | 1>2 2>1", "both ways"},
		{plain, "# Undirected graph\n# Nodes: 2 Edges: 5\n1 2\n", "1=1 2=1 | 1>2", "speaks of 5 edges"},
		{plain, "from,to\n1,2.0\n3,\n2,1.0\n", "1=1 2=1 3=1 | 1>2 2>1", "without a target"},
		{plain, "1.000000000000000000e+00 1.000000000000000000e+01\n", "1=1 10=1 | 1>10", ""},
		{plain, "a,b\nb.,a\n", "a=1 b=1 b.=1 | a>b b.>a", "look alike"},
		{plain, "NO,SE\nFI,DK\n", "NO=1 SE=1 FI=1 DK=1 | FI>DK NO>SE", ""},
		{plain, "7 007\n", "7=1 007=1 | 7>007", ""},
		{plain, "from,to\nZA,NA\nNA,ZA\n", "ZA=1 NA=1 | NA>ZA ZA>NA", ""},
		{plain, "user,bob\nbob,user\n", "user=1 bob=1 | bob>user user>bob", "if it is a header"},
		{plain, "1,2,4\n2,1,-3\n", "1=1 2=1 | 1>2 2>1", "distrust (line 2"},
		{plain, "1 2 1\n2 3 1\n3 1 1\n", "1=1 2=1 3=1 | 1>2 2>3 3>1", ""},
		{plain, "0 1 0\n0 0 1\n1 0 0\n", "1=1 2=1 3=1 | 1>2 2>3 3>1", "adjacency matrix"},
		{Spec{Network: "f", Where: []string{"3>0"}}, "1,2,4\n2,1,-3\n", "1=1 2=1 | 1>2", ""},
		{Spec{Network: "f", Where: []string{"weight>0"}}, "a b {'weight': np.int64(2)}\nb a {'weight': -1}\n", "a=1 b=1 | a>b", ""},
		{Spec{Network: "f", FromColumn: "boss", ToColumn: "aide"}, "boss,aide\na,b\n", "a=1 b=1 | a>b", ""},
		{Spec{Voters: "abc", Network: "f", DefaultWeight: "0"}, "a,B\n", "a=3 b=2 c=1 B=0 | a>B", `not "b"`},
		{Spec{Voters: "abc", Network: "f"}, "from,to\n", "a=3 b=2 c=1 | ", "no arcs"},
		{Spec{Weights: "5,6", Network: "f"}, "2 1\n", "1=5 2=6 | 2>1", ""},
		{Spec{Weights: "5,6", Network: "f"}, labelled, "1=5 2=6 | 2>1", "by their ids"},
		{Spec{Voters: "abc", Network: "f"}, labelled, "a=3 b=2 c=1 | b>a", ""},
		{Spec{Network: "f", WeightColumn: "size"}, labelled, "b=5 a=0 | b>a", ""},
		{Spec{Network: "f", Where: []string{"size>0"}}, labelled, "b=1 | ", ""},
	})
	checkRefusals(t, []refusal{
		{Spec{Voters: "abc", Network: "f"}, "a,b\nb,C\n", `line 2: "C" is not among the voters of abc; did you mean "c"?`, "network"},
		{Spec{Network: "abc"}, "", "--voters", "from-column"},
		{Spec{Network: "f", WeightColumn: "weight"}, "from,to,weight\na,b,1\n", "none of the files", "weight-column"},
		{plain, "1 2 3 4\n2 3\n3 1\n", "line 1: the row has 4 cells", "network"},
		{plain, "1: 2 3\n2: 3 1\n", "adjacency list", "network"},
		{plain, "a b {}\nAnn Lee b {}\n", "line 2", "network"},
		{plain, "from,to\na,b\nb;c\nc,a\n", "line 3", "network"},
		{plain, "from,to\n,b\n", "line 2", "network"},
		{plain, "a likes b\nb likes c\n", "--from-column", "from-column"},
		{plain, "% bip unweighted\n1 1\n", "bipartite", "network"},
		{plain, "0 1 5\n1 0 3\n1 2 0\n", "may be a matrix", "network"},
		{plain, "0 1 0 1\n0 0 1 1\n1 0 0 0\n", "looks like a matrix", "network"},
		{plain, ",a,b,c\na,0,1,1\nb,0,0,1\n", "3 columns but 2 rows", "network"},
		{plain, ",a,b,c\na,0,1,1\nb,0,0,1\nC,0,0,0\n", "line 4", "network"},
		{plain, "Source,Target,Type\na,b,Directed\nb,c,both\n", "line 3", "network"},
	})
}

func TestDelegations(t *testing.T) {
	plain := Spec{Delegations: "f"}
	checkReadings(t, []reading{
		{plain, "delegator,delegate,amount\n0xa,0xD,6\n0xb,0xA,4\n0xc,0xC,7\n0xe,0x0000,1\n", "0xa=6 0xb=4 0xc=7 0xe=1 0xD=0 | 0xa>0xD 0xb>0xa", "2 delegations to oneself"},
		{plain, `{"a":"b","b":null}`, "a=1 b=1 | a>b", "each voter weighs 1"},
		{Spec{Delegations: "f", Duplicates: "sum"}, "a,b,1\na,c,2\n", "a=3 b=0 c=0 | a>b a>c", "several delegates"},
		{Spec{Delegations: "f", Duplicates: "first"}, "a,b,1\na,c,2\n", "a=1 b=0 | a>b", ""},
		{Spec{Voters: "abc", Delegations: "f"}, "delegator,delegate,amount\nc,z,9\n", "a=3 b=2 c=1 z=0 | c>z", `ignored column "amount"`},
	})
	checkRefusals(t, []refusal{
		{plain, "a,b,1\na,c,2\n", "line 2", "duplicates"},
		{Spec{Voters: "abc", Delegations: "f"}, "z,a\n", "--default-weight", "delegations"},
	})
	if l, _ := load(plain, "a,b\n"); l.Game.Delegate(1) != 1 {
		t.Error("an observed delegation is not certain")
	}
}

func elect(spec Spec, ballots string) (*Loaded, []game.Ballot, error) {
	e, err := LoadElection(context.Background(), spec, BallotSpec{File: "f"}, files{"f": ballots, "abc": "a,3\nb,2\nc,1\n", "arcs": "b,a\nc,b\n"}.open)
	if err != nil {
		return nil, nil, err
	}
	return e.Loaded, e.Ballots, nil
}

func TestElection(t *testing.T) {
	for _, c := range []reading{
		{Spec{}, "voter,choice\na,YES\nb,a\nc,abstain\n", "a=1 b=1 c=1", ""},
		{Spec{}, "1,for\n2,1.0\n3,\n", "1=1 2=1 3=1", "blank choice"},
		{Spec{WeightColumn: "vp"}, "Vote,Address,vp\nyes,a,5\na,b,6\nabstain,c,7\n", "a=5 b=6 c=7", ""},
		{Spec{Voters: "abc", Network: "arcs"}, `{"b":"a","a":"yes"}`, "a=3 b=2 c=1", "1 voter without a ballot"},
	} {
		want := []game.Ballot{game.Direct(game.Yes), game.DelegateTo(0), game.Absent()}
		if strings.Contains(c.content, "abstain") {
			want[2] = game.Direct(game.Abstain)
		}
		l, ballots, err := elect(c.spec, c.content)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if !slices.Equal(ballots, want) || weightsOf(l.Game) != c.want || !strings.Contains(strings.Join(l.Notes, "\n"), c.note) {
			t.Errorf("%q: got %v for %s, with notes %q", c.content, ballots, weightsOf(l.Game), l.Notes)
		}
	}
	for _, c := range []refusal{
		{spec: Spec{Voters: "abc", Network: "arcs"}, content: "a,yes\nc,a\n", says: `f, line 2: "c" delegates to "a"`},
		{spec: Spec{Voters: "abc"}, content: "a,yes\nz,no\n", says: `line 2: "z"`},
		{content: "a,yes\nb,yse\n", says: `line 2: "yse"`},
		{content: "a,yes\nb,b\n", says: "themselves"},
		{content: "NO,yes\nSE,NO\n", says: "may be a vote"},
		{spec: Spec{Duplicates: "sum"}, content: "a,yes\na,no\n", says: "another choice"},
	} {
		if _, _, err := elect(c.spec, c.content); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q: got %v", c.content, err)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Load(ctx, Spec{Network: "f"}, files{"f": "a,b\n"}.open); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLongEdgeListKeepsEveryArc(t *testing.T) {
	const voters = 20_000
	patterns := []string{"%d", "v%d", "member-%d"}
	id := func(voter int) string { return fmt.Sprintf(patterns[voter%len(patterns)], voter) }
	var lines, want []string
	for from := range voters {
		to := id((7*from + 1) % voters)
		lines, want = append(lines, id(from)+","+to), append(want, id(from)+">"+to)
	}
	l, err := load(Spec{Network: "f"}, strings.Join(lines, "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(want)
	if len(l.Game.IDs) != voters || arcsOf(l.Game) != strings.Join(want, " ") {
		t.Errorf("got other arcs, among %d voters", len(l.Game.IDs))
	}
}
