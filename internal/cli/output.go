package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

// format is one way to write a result. Its name is the value of --format and, unless extensions
// says otherwise, the extension of its files.
type format[Result any] struct {
	name  string
	write func(result Result, w io.Writer) error
}

var (
	extensions    = map[string][]string{"table": {".txt"}, "html": {".html", ".htm"}, "markdown": {".md", ".markdown"}, "dot": {".dot", ".gv"}, "edgelist": {".edges", ".edgelist", ".tsv"}}
	binaryFormats = []string{"xlsx", "png", "pdf"}
)

// output holds --format and -o. A command calls check before it reads anything, and write at its end.
type output[Result any] struct {
	app        *app
	formats    []format[Result]
	name, path string
	chosen     format[Result]
}

// addOutput offers the given formats, of which the first is the default.
func addOutput[Result any](a *app, cmd *cobra.Command, formats []format[Result]) *output[Result] {
	o := &output[Result]{app: a, formats: formats}
	addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.name, "format", "", "`NAME`: "+orList(o.names())+" (default "+formats[0].name+")")
		flags.StringVarP(&o.path, "output", "o", "", "write to a `FILE`, whose extension picks the format")
	})
	complete(cmd, "format", o.names()...)
	return o
}

func (o *output[Result]) names() (names []string) {
	for _, f := range o.formats {
		names = append(names, f.name)
	}
	return names
}

func extensionsOf(name string) []string {
	if listed, ok := extensions[name]; ok {
		return listed
	}
	return []string{"." + name}
}

func (o *output[Result]) toStdout() bool { return o.path == "" || o.path == "-" }

// check settles the format and makes sure that the result can be written.
func (o *output[Result]) check() error {
	name, err := o.choose()
	if err != nil {
		return err
	}
	o.chosen = o.formats[slices.Index(o.names(), name)]
	if !o.toStdout() {
		return o.app.reserve(o.path)
	}
	if slices.Contains(binaryFormats, name) && isTerminal(o.app.stdout) {
		return problem.New("%s is not text, and cannot go to a terminal", name).Hint("add -o FILE.%s", name).For("format")
	}
	return nil
}

func (o *output[Result]) choose() (string, error) {
	asked, err := oneOf("format", cmp.Or(o.name, o.formats[0].name), o.names()...)
	extension := strings.ToLower(filepath.Ext(o.path))
	// Any text may go into a .txt file.
	if err != nil || o.toStdout() || atomicfile.IsStream(o.path) || o.name != "" && extension == ".txt" {
		return asked, err
	}
	var known []string
	for _, name := range o.names() {
		known = append(known, extensionsOf(name)[0])
		if !slices.Contains(extensionsOf(name), extension) {
			continue
		}
		if o.name != "" && asked != name {
			o.app.note("writing %s rather than %s, since the name of the output ends in %s", name, asked, extension)
		}
		return name, nil
	}
	if o.name == "" {
		return "", problem.New("the name %q does not say which format to write", o.path).
			Hint("end it in %s, or add --format", orList(known)).For("output")
	}
	return asked, nil
}

// reserve makes sure that a file can be written later, and that open refuses it as an input.
func (a *app) reserve(path string) error {
	err := atomicfile.Check(path)
	if errors.Is(err, fs.ErrNotExist) {
		return problem.New("the folder %s does not exist", filepath.Dir(path)).Hint("create it, or write elsewhere").For("output")
	}
	if err != nil {
		return problem.New("%s cannot be written: %s", path, reason(err)).Hint("choose another name or folder").For("output")
	}
	a.outputs = append(a.outputs, path)
	return nil
}

// showsWarnings reports whether the user is about to read a table, which includes its warnings.
func (o *output[Result]) showsWarnings() bool {
	return o.toStdout() && o.chosen.name == "table" && o.app.bundle == ""
}

// write stops when ctx ends, unless it has ended already: what was reached is then written in full.
func (o *output[Result]) write(ctx context.Context, result Result) error {
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	if o.app.bundle != "" {
		if err := o.writeBundle(o.app.bundle, result); err != nil || o.toStdout() {
			return err
		}
	}
	fill := func(w io.Writer) error { return o.chosen.write(result, interruptibleWriter{ctx, w}) }
	switch {
	case !o.toStdout():
		return atomicfile.Write(o.path, fill)
	case isTerminal(o.app.stdout):
		return fill(safetext.NewWriter(o.app.stdout))
	}
	return fill(o.app.stdout)
}

type interruptibleWriter struct {
	ctx context.Context
	to  io.Writer
}

func (w interruptibleWriter) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(data)
}

// addTopFlags adds --top and --all. Once flags are parsed, the result is the top of report.Shown.
func addTopFlags(cmd *cobra.Command) *int {
	top := new(int)
	addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.Func("top", "show the first `N` rows of a table, in text or HTML", func(text string) error {
			count, err := parseCount("top", text, 1e9)
			*top = int(count)
			return err
		})
		flags.BoolFunc("all", "show every row of such a table; formats for programs always do", func(text string) error {
			if text == "true" {
				*top = math.MaxInt
			}
			return nil
		})
	})
	complete(cmd, "top")
	return top
}
