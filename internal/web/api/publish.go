package api

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// publishing is what the user chose for the report and its charts.
type publishing struct {
	title, source, size string
	top                 int
}

func (p *publishing) fields() fields {
	return fields{"title": into(&p.title), "source": into(&p.source), "size": into(&p.size), "top": into(&p.top)}
}

func (p publishing) style() (document.Style, error) {
	// A report lists this many unasked, and more rows would slow the page.
	const mostRows = 2000
	if p.top < 0 || p.top > mostRows {
		return document.Style{}, problem.New("the page cannot show %d rows", p.top).Hint("give a number from 1 to %d", mostRows).For("top")
	}
	size, err := chart.ParseSize(p.size)
	return document.Style{Title: p.title, Source: p.source, Size: size}, err
}

// addedTo gives a command line the same choices. The command refuses a title, a source or a size
// for text on a terminal, so with those it writes the report.
func (p publishing) addedTo(command string) string {
	var args []string
	for _, flag := range [][2]string{{"--title", p.title}, {"--source", p.source}, {"--size", p.size}} {
		if flag[1] != "" {
			args = append(args, flag[:]...)
		}
	}
	if args != nil {
		args = append(args, "-o", "report.html")
	}
	if p.top > 0 {
		args = append([]string{"--top", strconv.Itoa(p.top)}, args...)
	}
	return strings.TrimSpace(command + " " + shellword.Join(args...))
}

// paths lists the names that have folders, as those of the page's examples do.
func (u uploads) paths() (paths []string) {
	for name := range u {
		if strings.Contains(name, "/") {
			paths = append(paths, name)
		}
	}
	return paths
}

func withoutFolders(command string, paths []string) string {
	words := shellword.Split(command)
	for at, word := range words {
		if slices.Contains(paths, word) {
			words[at] = path.Base(word)
		}
	}
	return shellword.Join(words...)
}
