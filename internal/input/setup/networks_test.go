package setup

import (
	"fmt"
	"strings"
	"testing"
)

func TestMatricesUnderNumbers(t *testing.T) {
	plain := Spec{Network: "f"}
	checkReadings(t, []reading{
		{plain, "0,1,2\n0,1,0\n0,0,1\n1,0,0\n", "0=1 1=1 2=1 | 0>1 1>2 2>0", "adjacency matrix"},
		{plain, "0,1,2\n0.0,0.5,0.0\n0.0,0.0,1.5\n2.5,0.0,0.0\n", "0=1 1=1 2=1 | 0>1 1>2 2>0", "adjacency matrix"},
		{plain, "0,1,2,\n0,1,0,\n0,0,1,\n1,0,0,\n", "0=1 1=1 2=1 | 0>1 1>2 2>0", "adjacency matrix"},
		{plain, "0.0 1.0 2.0\n0 1 0\n0 0 1\n1 0 0\n", "0=1 1=1 2=1 | 0>1 1>2 2>0", "adjacency matrix"},
		{plain, "7,5,9\n0,1,0\n0,0,1\n1,0,0\n", "7=1 5=1 9=1 | 5>9 7>5 9>7", "adjacency matrix"},
		{plain, ",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "0=1 1=1 2=1 | 0>1 1>2 2>0", "adjacency matrix"},
		// These are arcs with values, whose first row counts up by chance.
		{plain, "0,1,2\n1,2,4\n2,3,1\n3,0,1\n", "0=1 1=1 2=1 3=1 | 0>1 1>2 2>3 3>0", "ignored the values"},
	})
	checkRefusals(t, []refusal{{plain, "0,1,2\n0,3,1\n2,0,1\n4,2,0\n", "may be a matrix", "network"}})
}

func TestLGLOrComments(t *testing.T) {
	plain := Spec{Network: "f"}
	checkReadings(t, []reading{
		{plain, "# 0\n1 2\n2 1\n# 1\n2 3\n", "0=1 1=1 2=1 | 0>1 0>2 1>2", "LGL does not say"},
		{plain, "# 1\n1 2\n# 2\n2 3\n", "1=1 2=1 3=1 | 1>2 2>3", "if this is LGL"},
		{plain, "% directed\n1 2\n2 3\n", "1=1 2=1 3=1 | 1>2 2>3", ""},
		{plain, "# a\nb 2\n", "b=1 2=1 | b>2", "if this is LGL"},
		{Spec{Voters: "f"}, "# ann\nann 2\n# ann\nbo 3\n# bo\ncy 1\n", "ann=2 bo=3 cy=1", ""},
	})
}

func TestNoteOnArcsThatGoOneWay(t *testing.T) {
	var ring, typed strings.Builder
	for voter := range 12 {
		fmt.Fprintf(&ring, "%d %d\n", voter, (voter+1)%12)
		fmt.Fprintf(&typed, "%d,%d,Directed\n", voter, (voter+1)%12)
	}
	for _, c := range []struct {
		content           string
		undirected, noted bool
	}{
		{ring.String(), false, true},
		{strings.ReplaceAll(ring.String(), "\n", " {}\n"), false, true},
		{"source target\n" + ring.String(), false, true},
		{"# An undirected network\n" + ring.String(), false, true},
		{ring.String(), true, false},
		{ring.String() + "5 4\n", false, false},
		{"# Directed graph\n" + ring.String(), false, false},
		{"% asym unweighted\n" + ring.String(), false, false},
		{"Source,Target,Type\n" + typed.String(), false, false},
	} {
		l, err := load(Spec{Network: "f", Undirected: c.undirected}, c.content)
		if err != nil {
			t.Fatal(err)
		}
		if notes := fmt.Sprint(l.Notes); strings.Contains(notes, "--undirected") != c.noted {
			t.Errorf("%.30q with undirected %v has the notes %s", c.content, c.undirected, notes)
		}
	}
}
