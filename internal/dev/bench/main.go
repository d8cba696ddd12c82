//go:build linux

// Bench remakes the tables of docs/performance.md. It builds the command and times it from outside.
//
//	go run ./internal/dev/bench [-baseline PROGRAM] [-data FOLDER] [TABLE...]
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
	{"reading", (*bench).reading},
	{"shards", (*bench).shards},
	// Last, since it computes in this process, whose memory would count towards later runs.
	{"peers", (*bench).peers},
}

func main() {
	var b bench
	flag.StringVar(&b.baseline, "baseline", "", "the plain sampler to compare with; without it, ratios are left out")
	flag.StringVar(&b.data, "data", "", "a folder that holds the public data files; without it, their rows are left out")
	flag.Parse()
	b.folder = must(os.MkdirTemp("", "liquidpower-bench"))
	defer os.RemoveAll(b.folder)
	b.program = filepath.Join(b.folder, "liquidpower")
	execute(exec.Command("go", "build", "-o", b.program, "github.com/liquidpower/liquidpower/cmd/liquidpower"))
	for _, table := range tables {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), table.name) {
			fmt.Printf("\n%s\n\n", table.name)
			table.print(&b)
		}
	}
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
