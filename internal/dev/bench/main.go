//go:build linux

// Bench remakes the tables of docs/performance.md. It builds the command and the baseline, and times them from outside.
//
//	go run ./internal/dev/bench [-data FOLDER] [-epic PROGRAM] [-row TEXT] [TABLE...]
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
	program, baseline, epic, data, folder string
	// rowText is what the first cell of a row must contain.
	rowText string
}

func (b *bench) wants(row string) bool { return strings.Contains(row, b.rowText) }

type table struct {
	name  string
	print func(*bench)
}

var tables = []table{
	{"counting", (*bench).counting},
	{"accuracy", (*bench).accuracy},
	{"scale", (*bench).scale},
	{"exact", (*bench).exact},
	{"governance", (*bench).governance},
	{"reading", (*bench).reading},
	{"shards", (*bench).shards},
	{"epic", (*bench).besideEPIC},
	// These come last, since they grow this process, whose memory would count towards later runs.
	{"hard", (*bench).hard},
	{"peers", (*bench).peers},
}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", "", "a folder that holds the public data files; without it, their rows are skipped")
	flag.StringVar(&b.epic, "epic", "", "the path of the program EPIC; without it, the table epic is skipped")
	flag.StringVar(&b.rowText, "row", "", "make only the rows whose first cell contains this text")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(tables, func(t table) bool { return t.name == name }) {
			log.Fatalf("there is no table %q; docs/performance.md lists them, and flags go before them", name)
		}
	}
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
