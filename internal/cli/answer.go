package cli

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// answerOutput writes the Document of any command in the format that the user chose.
type answerOutput struct {
	*output[document.Document]
	cmd   *cobra.Command
	kinds []chart.Kind
	plot  string
	kind  chart.Kind
	top   *int
	// size is --size as typed.
	size  string
	style document.Style
}

// addPowerOutput is for the commands that end in one measurement.
func addPowerOutput(a *app, cmd *cobra.Command) *answerOutput {
	return addAnswerOutput(a, cmd, addTopFlags(cmd), chart.Kinds,
		answerFormat{"graphml", func(d document.Document, w io.Writer) error { return d.GraphML(w) }})
}

type answerFormat = format[document.Document]

// textFormats are those that every Document has.
func textFormats(top *int) []answerFormat {
	return []answerFormat{
		{"table", func(d document.Document, w io.Writer) error { return d.WriteTable(w, *top) }},
		{"csv", document.Document.WriteCSV},
		{"json", document.Document.WriteJSON},
	}
}

// addAnswerOutput offers the given kinds of picture, of which the first is the default.
func addAnswerOutput(a *app, cmd *cobra.Command, top *int, kinds []chart.Kind, more ...answerFormat) *answerOutput {
	o := &answerOutput{cmd: cmd, kinds: kinds, top: top}
	formats := append(textFormats(top), answerFormat{"xlsx", document.Document.WriteXLSX})
	formats = append(formats, more...)
	formats = append(formats,
		answerFormat{"html", func(d document.Document, w io.Writer) error { return d.WriteHTML(w, *top) }},
		answerFormat{"markdown", func(d document.Document, w io.Writer) error { return d.WriteMarkdown(w, *top) }})
	for _, picture := range pictures {
		formats = append(formats, answerFormat{string(picture), func(d document.Document, w io.Writer) error { return o.draw(d, w, picture) }})
	}
	addGroup(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.plot, "plot", "", "the `KIND` of picture: "+orList(namesOf(kinds))+" (default "+string(kinds[0])+")")
		flags.StringVar(&o.style.Title, "title", "", "`TEXT` that heads a picture or a report")
		flags.StringVar(&o.style.Source, "source", "", "`TEXT` that says where the data came from, at the foot of a picture or a report")
		flags.StringVar(&o.size, "size", "", "`SIZE` of pictures, also in an HTML report: phone, slide, a width such as 800, or 1200x675")
	})
	complete(cmd, "plot", namesOf(kinds)...)
	complete(cmd, "title")
	complete(cmd, "source")
	complete(cmd, "size", chart.SizeNames...)
	o.output = addOutput(a, cmd, formats)
	return o
}

var pictures = []chart.Format{chart.SVG, chart.PNG, chart.PDF}

func (o *answerOutput) check() (err error) {
	if err := o.output.check(); err != nil {
		return err
	}
	o.kind, err = oneOf("plot", cmp.Or(o.plot, string(o.kinds[0])), o.kinds...)
	if err != nil {
		return err
	}
	o.style.Size, err = chart.ParseSize(o.size)
	if err != nil {
		return err
	}
	if !slices.Contains(pictures, chart.Format(o.chosen.name)) {
		return o.checkPictureFlags()
	}
	return nil
}

// checkPictureFlags refuses those that a format other than a picture would ignore.
func (o *answerOutput) checkPictureFlags() error {
	name := o.chosen.name
	if o.plot != "" {
		return problem.New("--plot chooses a picture, but the output is %s", name).
			Hint("add -o with a name that ends in .svg, .png or .pdf").For("plot")
	}
	if o.size != "" && name != "html" {
		return problem.New("--size is that of a picture, but the output is %s", name).
			Hint("add -o with a name that ends in .svg, .png, .pdf or .html").For("size")
	}
	for _, flag := range []string{"title", "source"} {
		if o.cmd.Flags().Changed(flag) && name != "html" && name != "markdown" {
			return problem.New("--%s is for a picture or a report, but the output is %s", flag, name).
				Hint("add -o with a name that ends in .svg, .png, .pdf, .html or .md").For(flag)
		}
	}
	return nil
}

// draw takes the index from the Document, since that of a merged run is on no flag. An option that the
// picture cannot obey gets a warning, since a long run should not be lost for it.
func (o *answerOutput) draw(d document.Document, w io.Writer, format chart.Format) error {
	var names []string
	for _, list := range d.Setting("index") {
		names = append(names, strings.Split(list, ",")...)
	}
	indices, err := parseIndices(names)
	if err != nil {
		return err
	}
	options := chart.Options{Top: *o.top}
	if len(indices) > 0 {
		options.Index = indices[0]
	}
	picture, err := d.Picture(o.kind, options)
	for err != nil {
		fault := problem.From(err).Worded(problem.AsFlag)
		switch {
		case fault.Flag == "top" && options.Top > 0:
			options.Top = 0
		case fault.Flag == "index" && options.Index != "":
			options.Index = ""
		default:
			return err
		}
		o.app.say("warning", fault.Cause+", so it is drawn without --"+fault.Flag)
		picture, err = d.Picture(o.kind, options)
	}
	if len(indices) > 1 && options.Index != "" {
		o.app.say("warning", "a picture shows one index, here "+string(options.Index)+"; an HTML report has a picture of each")
	}
	return picture.Write(w, format)
}

// write also passes on the notes, and warnings that the user would otherwise not see. It returns
// stopped, the error that cut the answer short, unless writing fails.
func (o *answerOutput) write(ctx context.Context, d document.Document, stopped error) error {
	d.Style, d.Reading = o.style, o.app.reading
	o.app.notes(d.Notes)
	if !o.showsWarnings() {
		o.app.warn(d.Warnings...)
		if d.Partial != "" {
			o.app.warn("the result is partial: it holds " + d.Partial)
		}
	}
	if o.app.bundle != "" {
		stopped = cmp.Or(o.bundlePlots(o.app.bundle, d), stopped)
	}
	return cmp.Or(o.output.write(ctx, withOrigin(o.cmd.Root(), d)), stopped)
}
