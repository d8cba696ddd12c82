package report

import (
	"io"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/netwrite"
)

// WriteGraphML writes the network, with the columns of the CSV as attributes of its nodes.
func (p Power) WriteGraphML(w io.Writer) error {
	network := netwrite.Network{Graph: model.ShownGraph(p.Game), ID: p.Game.ID}
	var numbers numberFormatter
	for _, field := range p.Records().MarkPartial(p.Result.Partial).Fields {
		if field.Text == nil {
			network.Attributes = append(network.Attributes, netwrite.Attribute{
				Name: field.Name, Numeric: field.Flag == nil, Value: func(voter int) string { return field.csvCell(voter, &numbers) },
			})
		}
	}
	return netwrite.Write(w, netwrite.GraphML, network)
}
