package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/output/netwrite"
)

func generateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate SPEC",
		Short: "Write a generated network",
		Long: `Write a generated network, with voters numbered from 1, by default as an edge list.
The same SPEC always gives the same network; add seed= for another.

  complete:n=10                       everyone may delegate to everyone else
  proxy:3,n=10                        the first 3 voters are proxies
  layers:5,n=100                      equal layers, each pointing at all of the next
  gnp:n=100,p=0.1                     each pair is linked with chance p
  preferential:n=100,m=5              each newcomer links to m voters, favouring the well linked
  smallworld:n=100,k=10,p=0.2         a ring of k neighbours, each link moved with chance p
  spatial:n=100,k=10,points=gaussian  the k nearest in the plane; points are uniform by default`,
		Example: `  liquidpower generate preferential:n=1000,m=3,seed=7 -o club.graphml
  liquidpower generate gnp:n=50,p=0.1 | liquidpower power --network -`,
		Args:              oneSpec,
		ValidArgsFunction: cobra.FixedCompletions(setup.NetworkPrefixes, cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp),
	}
	formats := []format[*graph.Graph]{networkFormat("table", netwrite.EdgeList)}
	for _, syntax := range []netwrite.Format{netwrite.EdgeList, netwrite.CSV, netwrite.JSON, netwrite.GraphML, netwrite.DOT} {
		formats = append(formats, networkFormat(string(syntax), syntax))
	}
	out := addOutput(a, cmd, formats)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := out.check(); err != nil {
			return err
		}
		spec, err := generate.Parse(args[0])
		if err != nil {
			return err
		}
		arcs, err := interruptibly(cmd.Context(), func() (*graph.Graph, error) { return spec.Build(0, nil) })
		if err != nil {
			return err
		}
		return out.write(cmd.Context(), arcs)
	}
	return cmd
}

func oneSpec(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return problem.New("generate takes one spec, and got %d", len(args)).Hint("write it without spaces, as in gnp:n=100,p=0.1")
	}
	return nil
}

func networkFormat(name string, syntax netwrite.Format) format[*graph.Graph] {
	return format[*graph.Graph]{name, func(arcs *graph.Graph, w io.Writer) error {
		return netwrite.Write(w, syntax, netwrite.Network{Graph: arcs})
	}}
}
