package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeInPage  = regexp.MustCompile("(?ms)^```.*?^```")
	linkInPage  = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingLine = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestDocsLinksResolve(t *testing.T) {
	prose := func(page string) string { return codeInPage.ReplaceAllString(readPage(t, page), "") }
	links := 0
	for _, page := range docPages(t) {
		for _, link := range linkInPage.FindAllStringSubmatch(prose(page), -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			links++
			target := page
			path, anchor, _ := strings.Cut(link[1], "#")
			if path != "" {
				target = filepath.Join(filepath.Dir(page), path)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(page), path)
			} else if anchor != "" && !slices.Contains(anchors(prose(target)), anchor) {
				t.Errorf("%s links to %s, which is no heading", filepath.Base(page), link[1])
			}
		}
	}
	if links == 0 {
		t.Error("no link was found")
	}
}

// anchors names the headings of a page as GitHub does.
func anchors(prose string) (names []string) {
	for _, heading := range headingLine.FindAllStringSubmatch(prose, -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}
