// Package dev groups what serves tests and measurements alone.
package dev

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/liquidpower/liquidpower"

// stages lists the parts of the tree in the order of the pipeline. A part imports only itself and parts
// of earlier stages. The public packages game and network are the vocabulary of core, and count as core.
var stages = [][]string{
	{"base"}, {"core"}, {"input", "engine", "output"}, {"measure"}, {"study"}, {"paper", "library"},
	{"cluster"}, {"web"}, {"cli"}, {"cmd"}, {"dev"},
}

func partOf(folder string) string {
	first, rest, _ := strings.Cut(folder, "/")
	switch first {
	case ".":
		return "library"
	case "game", "network":
		return "core"
	case "examples":
		return "base"
	case "internal":
		first, _, _ = strings.Cut(rest, "/")
	}
	return first
}

func stageOf(part string) int {
	return slices.IndexFunc(stages, func(parts []string) bool { return slices.Contains(parts, part) })
}

func TestImportsFollowThePipeline(t *testing.T) {
	root, imports := filepath.Join("..", ".."), 0
	err := filepath.WalkDir(root, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
			return err
		}
		name := filepath.ToSlash(file[len(root)+1:])
		part := partOf(path.Dir(name))
		if stageOf(part) < 0 {
			t.Errorf("%s belongs to no stage", name)
		}
		source, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range source.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			folder, isOurs := strings.CutPrefix(imported, module)
			if !isOurs {
				continue
			}
			imports++
			if other := partOf(path.Clean("." + folder)); other != part && stageOf(other) >= stageOf(part) {
				t.Errorf("%s imports %s, but %s does not come before %s", name, imported, other, part)
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Fatalf("read %d imports: %v", imports, err)
	}
}
