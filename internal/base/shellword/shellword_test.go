package shellword

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestJoinQuotesOnlyWhereNeeded(t *testing.T) {
	got := Join("--weights", "3,2,9x1", "proxy:3", "yes > 50% of cast", "it's", "")
	if want := `--weights 3,2,9x1 proxy:3 'yes > 50% of cast' 'it'\''s' ''`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAShellGetsTheWordsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs sh")
	}
	words := []string{"", "a b", "$HOME", "`pwd`", "'", `"`, `\`, "*", "~", "#", "a;b", "two\nlines", "{a,b}", "=ls", "Zoë"}
	out, err := exec.Command("sh", "-c", `printf '%s|' `+Join(words...)).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "|"), "|"); err != nil || !slices.Equal(got, words) {
		t.Errorf("got %q and the error %v", got, err)
	}
}

func TestSplitUndoesJoin(t *testing.T) {
	words := []string{"", "a b", "'", "it's", `\`, `\'`, "two\nlines", "Zoë", "--quota", ""}
	if got := Split(Join(words...)); !slices.Equal(got, words) {
		t.Errorf("got %q", got)
	}
}
