package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestDocs runs the ```console blocks of each page, in order, beside a copy of examples/.
//
// The lines after a command are its standard output, and "..." stands for any lines. If they include
// a note, a warning or an error, they are both streams. Only a shown error allows a failure.
func TestDocs(t *testing.T) {
	for _, page := range docPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			lines := strings.Split(readPage(t, page), "\n")
			t.Chdir(t.TempDir())
			if err := copyExamples("."); err != nil {
				t.Fatal(err)
			}
			var rewritten []string
			copied := 0
			for _, command := range shownCommands(lines) {
				rewritten = slices.Concat(rewritten, lines[copied:command.start], command.check(t))
				copied = command.start + len(command.shown)
			}
			rewritten = append(rewritten, lines[copied:]...)
			if !slices.Equal(rewritten, lines) {
				if err := os.WriteFile(page, []byte(strings.Join(rewritten, "\n")), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func docPages(t *testing.T) []string {
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	top, _ := filepath.Glob(filepath.Join(root, "README.md"))
	rest, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	return append(top, rest...)
}

func readPage(t *testing.T, page string) string {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

type shownCommand struct {
	line  string
	start int // where the output starts on the page
	shown []string
}

func shownCommands(lines []string) (commands []shownCommand) {
	inBlock := false
	for at := 0; at < len(lines); at++ {
		if strings.HasPrefix(lines[at], "```") {
			inBlock = lines[at] == "```console"
		}
		line, isCommand := strings.CutPrefix(lines[at], "$ ")
		if !inBlock || !isCommand {
			continue
		}
		for strings.HasSuffix(line, `\`) && at+1 < len(lines) {
			at++
			line = strings.TrimSuffix(line, `\`) + lines[at]
		}
		end := at + 1
		for end < len(lines) && !strings.HasPrefix(lines[end], "$ ") && !strings.HasPrefix(lines[end], "```") {
			end++
		}
		for end > at+1 && lines[end-1] == "" {
			end--
		}
		commands = append(commands, shownCommand{line, at + 1, lines[at+1 : end]})
	}
	return commands
}

var (
	shownMessage = regexp.MustCompile(`^(note|warning|error): `)
	shownError   = regexp.MustCompile(`^error: `)
)

// check returns what the page should show.
func (c shownCommand) check(t *testing.T) []string {
	ran, err := runShellLine(t.Context(), c.line)
	if err != nil || (ran.status != exitDone) != slices.ContainsFunc(c.shown, shownError.MatchString) {
		t.Errorf("line %d: $ %s\nexit status %d, %v\n%s", c.start, c.line, ran.status, err, ran.stderr)
		return c.shown
	}
	if slices.ContainsFunc(c.shown, shownMessage.MatchString) {
		ran.stdout = ran.stderr + ran.stdout
	}
	got := strings.Split(strings.TrimRight(ran.stdout, "\n"), "\n")
	switch {
	case len(c.shown) == 0 || matches(c.shown, got):
	case *update:
		return cutLike(c.shown, got)
	default:
		t.Errorf("line %d: $ %s\nprints something else; -update rewrites the page:\n%s", c.start, c.line, ran.stdout)
	}
	return c.shown
}

func isGap(line string) bool { return strings.TrimSpace(line) == "..." }

func matches(shown, got []string) bool {
	if len(shown) == 0 {
		return len(got) == 0
	}
	if !isGap(shown[0]) {
		return len(got) > 0 && shown[0] == got[0] && matches(shown[1:], got[1:])
	}
	for skipped := range len(got) + 1 {
		if matches(shown[1:], got[skipped:]) {
			return true
		}
	}
	return false
}

// cutLike keeps the gaps of the old output. Between two gaps it takes as many lines as before, from
// the line that starts most like the old one.
func cutLike(shown, got []string) (cut []string) {
	gap := slices.IndexFunc(shown, isGap)
	if gap < 0 || gap > len(got) {
		return got
	}
	cut, shown, got = append(slices.Clone(got[:gap]), shown[gap]), shown[gap+1:], got[gap:]
	start := max(0, len(got)-len(shown))
	if slices.ContainsFunc(shown, isGap) {
		best := -1
		for at, line := range got {
			if alike := commonStart(line, shown[0]); alike > best {
				start, best = at, alike
			}
		}
	}
	return append(cut, cutLike(shown, got[start:])...)
}

func commonStart(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

func TestShownOutputMatchesOnlyWhatItShows(t *testing.T) {
	got := strings.Fields("a b c d")
	for shown, want := range map[string]bool{
		"a b c d": true, "a ...": true, "... d": true, "... b ... c ...": true,
		"a b c": false, "b ...": false, "... c": false, "... c ... b ...": false, "a b c d e": false,
	} {
		if matches(strings.Fields(shown), got) != want {
			t.Errorf("%q: a match is %v", shown, !want)
		}
		if cut := cutLike(strings.Fields(shown), got); !matches(cut, got) {
			t.Errorf("%q is rewritten as %q, which does not match", shown, cut)
		}
	}
}
