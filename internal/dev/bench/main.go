//go:build linux

// Bench remakes the tables of docs/performance.md. It builds the command and the baseline, and times them from outside.
//
//	go run ./internal/dev/bench [-data FOLDER] [TABLE...]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// bench is what all tables share.
type bench struct {
	program, baseline, data, folder string
}

var tables = []struct {
	name  string
	print func(*bench)
}{
	{"counting", (*bench).counting},
	{"accuracy", (*bench).accuracy},
	{"scale", (*bench).scale},
	{"exact", (*bench).exact},
	{"governance", (*bench).governance},
	{"reading", (*bench).reading},
	{"shards", (*bench).shards},
	// Last, since it computes in this process, whose memory would count towards later runs.
	{"peers", (*bench).peers},
}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", "", "a folder that holds the public data files; without it, their rows are skipped")
	flag.Parse()
	b.folder = must(os.MkdirTemp("", "liquidpower-bench"))
	defer os.RemoveAll(b.folder)
	b.program, b.baseline = b.build("cmd/liquidpower"), b.build("internal/dev/baseline")
	for _, table := range tables {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), table.name) {
			fmt.Printf("\n%s\n\n", table.name)
			table.print(&b)
		}
	}
}

// build compiles a program of this module, and returns its path.
func (b *bench) build(folder string) string {
	program := filepath.Join(b.folder, filepath.Base(folder))
	execute(exec.Command("go", "build", "-o", program, "github.com/liquidpower/liquidpower/"+folder))
	return program
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func header(cells ...string) {
	row(cells...)
	fmt.Println("|" + strings.Repeat("---|", len(cells)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
