package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/input/read"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
)

// A bundle is the folder of --bundle, or empty. A run leaves every view of its result there, in place of
// standard output, so that the Python package computes none anew. The run also reports its progress in lines.
type bundle string

// addTo adds what the Python package needs. It is hidden and may change, since each wheel has its own binary.
func (b *bundle) addTo(root *cobra.Command) {
	root.PersistentFlags().StringVar((*string)(b), "bundle", "", "")
	root.PersistentFlags().Lookup("bundle").Hidden = true
	root.AddCommand(&cobra.Command{Use: "__flags", Hidden: true, RunE: func(cmd *cobra.Command, _ []string) error {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(flagShapes(root))
	}})
	root.AddCommand(&cobra.Command{
		Use: "__id-column FILE ID WEIGHT BLOC NAME", Hidden: true, Args: cobra.ExactArgs(5),
		RunE: func(cmd *cobra.Command, args []string) error {
			return b.writeIDColumn(cmd.Context(), args[0], args[1:])
		},
	})
}

// writeIDColumn writes id-column, which names the column of a table that holds the voters, or is empty.
// chosen has the values of --id-column, --weight-column, --bloc-column and --name-column.
func (b bundle) writeIDColumn(ctx context.Context, name string, chosen []string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := read.Open(ctx, file, name, read.Voters, &read.Options{
		ID: read.Choice{Flag: "id-column", Name: chosen[0]}, Weight: read.Choice{Flag: "weight-column", Name: chosen[1]},
		Bounds: limit.Stated(),
	})
	if err != nil {
		return err
	}
	defer in.Close()
	column, err := in.IDColumn(read.Choice{Flag: "bloc-column", Name: chosen[2]}, read.Choice{Flag: "name-column", Name: chosen[3]})
	if err != nil {
		return err
	}
	return b.write("id-column", func(w io.Writer) error { _, err := io.WriteString(w, column); return err })
}

// flagShape says how to write a flag's value.
type flagShape struct {
	// Value is its word in the help, such as FILE or A,B. A switch has none.
	Value      string `json:"value"`
	Repeatable bool   `json:"repeatable"`
}

// flagShapes goes by the name of the command, and then by that of the flag.
func flagShapes(root *cobra.Command) map[string]map[string]flagShape {
	commands := map[string]map[string]flagShape{}
	for _, cmd := range root.Commands() {
		shapes := map[string]flagShape{}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			shape := flagShape{Repeatable: flag.Value.Type() == "stringArray"}
			if flag.NoOptDefVal == "" {
				shape.Value, _ = pflag.UnquoteUsage(flag)
			}
			shapes[flag.Name] = shape
		})
		commands[cmd.Name()] = shapes
	}
	return commands
}

// writeBundle writes result.json, result.table and, if the command has a report, result.html.
func (o *output[Result]) writeBundle(b bundle, result Result) error {
	for _, f := range o.formats {
		if f.name != "json" && f.name != "table" && f.name != "html" {
			continue
		}
		if err := b.write("result."+f.name, func(w io.Writer) error { return f.write(result, w) }); err != nil {
			return err
		}
	}
	return nil
}

// bundlePlots writes plots.json, which lists the kinds with their SVG, the default first.
func (o *answerOutput) bundlePlots(b bundle, d document.Document) error {
	plots := make([][2]string, len(o.kinds))
	for i, kind := range o.kinds {
		var svg strings.Builder
		if err := d.Plot(kind).Write(&svg, chart.SVG); err != nil {
			return err
		}
		plots[i] = [2]string{string(kind), svg.String()}
	}
	return b.write("plots.json", func(w io.Writer) error { return json.NewEncoder(w).Encode(plots) })
}

func (b bundle) write(name string, fill func(io.Writer) error) error {
	return atomicfile.Write(filepath.Join(string(b), name), fill)
}

// printProgress is showBar for a program: lines such as "progress: 0.250 Measuring  25% 12 s left".
func (a *app) printProgress(label string, pace pace, done func() float64, finished <-chan struct{}) {
	// A notebook redraws for every line, so they come less often than a terminal's bar moves.
	for ticks := time.Tick(250 * time.Millisecond); ; {
		fraction := min(1, max(0, done()))
		a.say("progress", fmt.Sprintf("%.3f %s %3.0f%% %s", fraction, label, 100*fraction, pace.timeLeft(fraction, time.Now())))
		select {
		case <-ticks:
		case <-finished:
			return
		}
	}
}
