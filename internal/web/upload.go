package web

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"regexp"
	"strings"

	"github.com/liquidpower/liquidpower/internal/problem"
	"github.com/liquidpower/liquidpower/internal/read/netfile"
	"github.com/liquidpower/liquidpower/internal/read/text"
	"github.com/liquidpower/liquidpower/internal/setup"
)

// sizeLines find the number of voters in the formats that need not list them.
var sizeLines = map[netfile.Format]*regexp.Regexp{
	netfile.Pajek:        regexp.MustCompile(`(?i)\*vertices\s+\+?(\d+)`),
	netfile.MatrixMarket: regexp.MustCompile(`\A\s*(?:%.*\n\s*)+\+?(\d+)`),
}

func (l limits) checkFiles(ctx context.Context, spec setup.Spec, files uploads) error {
	var total int64
	for _, content := range files {
		total += int64(len(content))
	}
	if total > l.uploadBytes {
		return l.tooLarge()
	}
	for _, input := range [][2]string{{"voters", spec.Voters}, {"network", spec.Network}, {"delegations", spec.Delegations}} {
		flag, name := input[0], input[1]
		if content, sent := files[name]; sent {
			if err := l.checkFile(ctx, flag, name, content); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkFile leaves a file that cannot be read to setup.Load, which stops at the same byte and says why.
func (l limits) checkFile(ctx context.Context, flag, name string, packed []byte) error {
	file, err := text.Open(ctx, bytes.NewReader(packed), name)
	if err != nil {
		return ctx.Err()
	}
	format, _ := netfile.Detect(file.Head)
	var content bytes.Buffer
	kept := io.Discard
	if file.Zip || format == netfile.DOT || sizeLines[format] != nil {
		kept = &content
	}
	size, _ := io.Copy(kept, io.LimitReader(file, l.unpackedBytes+1))
	if size > l.unpackedBytes || file.Zip && archivedBytes(content.Bytes()) > float64(l.unpackedBytes) {
		return l.tooPacked(flag, problem.Clip(name))
	}
	if pattern := sizeLines[format]; pattern != nil {
		return l.checkSize(flag, declared(pattern, content.Bytes()), 0)
	}
	if format == netfile.DOT {
		return l.checkSize(flag, 0, groupArcs(content.Bytes()))
	}
	return ctx.Err()
}

var (
	dotGroup    = regexp.MustCompile(`\{[^{}]*\}`)
	dotOperator = regexp.MustCompile(`(?i)\A\s*-[->]\s*(subgraph\b[^{}]*)?\z`)
)

// groupArcs counts the arcs of DOT statements such as {a b} -> {c d}, which link every pair.
func groupArcs(content []byte) (arcs float64) {
	var nodesBefore float64
	end := 0
	for _, group := range dotGroup.FindAllIndex(content, -1) {
		var nodes float64
		for range bytes.FieldsFuncSeq(content[group[0]:group[1]], func(r rune) bool { return strings.ContainsRune("{},; \t\n", r) }) {
			nodes++
		}
		if dotOperator.Match(content[end:group[0]]) {
			arcs += nodesBefore * nodes
		}
		nodesBefore, end = nodes, group[1]
	}
	return arcs
}

// archivedBytes can trust the sizes that an archive states, since package zip reads no more than those.
func archivedBytes(content []byte) (total float64) {
	archive, _ := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if archive == nil {
		return 0
	}
	for _, member := range archive.File {
		total += float64(member.UncompressedSize64)
	}
	return total
}
