//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
)

func (b *bench) write(name string, fill func(w io.Writer)) string {
	path := filepath.Join(b.folder, name)
	return must(path, atomicfile.Write(path, func(w io.Writer) error { fill(w); return nil }))
}

// random is the spec of an undirected random network of mean degree 10.
func random(voters int) string { return fmt.Sprintf("gnp:n=%d,p=%g", voters, 10/float64(voters-1)) }

// generated writes a network in the format of an extension.
func (b *bench) generated(spec, extension string) string {
	path := filepath.Join(b.folder, "generated"+extension)
	b.run("generate", spec, "-o", path)
	return path
}

// plainArcs rewrites an edge list as the baseline needs it: arcs alone, between voters numbered from 0.
func (b *bench) plainArcs(edgeList string) (path string, voters int) {
	file := must(os.Open(edgeList))
	defer file.Close()
	numbers := map[string]int{}
	number := func(id string) int {
		if _, known := numbers[id]; !known {
			numbers[strings.Clone(id)] = len(numbers)
		}
		return numbers[id]
	}
	path = b.write("plain.edges", func(w io.Writer) {
		for lines := bufio.NewScanner(file); lines.Scan(); {
			if ends := strings.Fields(lines.Text()); len(ends) == 2 && ends[0][0] != '#' {
				fmt.Fprintln(w, number(ends[0]), number(ends[1]))
			}
		}
	})
	return path, len(numbers)
}

// holders writes a table of addresses and heavy-tailed amounts with 18 decimals.
func (b *bench) holders(count int) string {
	random := rand.New(rand.NewPCG(1, 1))
	return b.write(fmt.Sprintf("holders-%d.csv", count), func(w io.Writer) {
		fmt.Fprintln(w, "address,amount")
		for range count {
			whole := uint64(math.Pow(1-random.Float64(), -1/1.2))
			fmt.Fprintf(w, "0x%016x%016x%08x,%d.%018d\n", random.Uint64(), random.Uint64(), random.Uint32(), whole, random.Uint64N(1e18))
		}
	})
}

// ranked writes a table in which voter k weighs 1/k^exponent of the first. The weights are whole, and
// the millionth of 1/k still has four digits.
func (b *bench) ranked(count int, exponent float64) string {
	return b.write("ranked.csv", func(w io.Writer) {
		fmt.Fprintln(w, "voter,weight")
		for rank := 1; rank <= count; rank++ {
			fmt.Fprintf(w, "%d,%.0f\n", rank, math.Pow(1e9/float64(rank), exponent))
		}
	})
}

// weightsForEPIC writes one weight a line, and returns the least weight that is more than half of all.
func (b *bench) weightsForEPIC(voters []voter) (path string, quota int) {
	total := 0
	path = b.write("epic.csv", func(w io.Writer) {
		for _, v := range voters {
			fmt.Fprintln(w, v.Weight)
			total += must(strconv.Atoi(v.Weight))
		}
	})
	return path, total/2 + 1
}

// weights is a list for --weights, drawn evenly from 1 to largest.
func weights(count int, largest uint64) string {
	random, list := rand.New(rand.NewPCG(1, 1)), make([]string, count)
	for i := range list {
		list[i] = fmt.Sprint(1 + random.Uint64N(largest))
	}
	return strings.Join(list, ",")
}

// zipfWeights is a heavy-tailed list for --weights: voter k weighs 1/k of the first, and all about total.
func zipfWeights(count int, total float64) string {
	harmonic, list := 0.0, make([]string, count)
	for i := range list {
		harmonic += 1 / float64(i+1)
	}
	for i := range list {
		list[i] = fmt.Sprintf("%.0f", total/harmonic/float64(i+1))
	}
	return strings.Join(list, ",")
}
