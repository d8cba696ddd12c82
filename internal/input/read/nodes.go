package read

import (
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// The first columns of a network's table of nodes; its attributes follow.
const (
	nameColumn = iota
	fileIDColumn
)

// openNetwork reads a network format, and presents its nodes as a table so that they are read as any voters are.
func (in *Input) openNetwork(format netfile.Format) (err error) {
	if in.topic == Delegations || in.topic == Ballots {
		return in.fault(0, "this is a network in %s, and not a table of %s", format, in.topic).Hint("give it as --network")
	}
	options := netfile.Options{Undirected: in.options.Undirected, Redeclare: in.options.Duplicates != Refuse, Bounds: in.options.Bounds}
	if choice := &in.options.ArcWeight; in.topic == Network {
		options.Strength, choice.Used = choice.Name, true
	}
	in.network, err = netfile.Read(in.file, format, in.file.Name, options)
	if err != nil {
		return err
	}
	n := in.network
	header, columns := []string{table.KeyColumn, "id"}, [][]string{n.IDs, n.FileIDs}
	if n.FileIDs == nil {
		columns[fileIDColumn] = n.IDs
	}
	for _, name := range n.AttributeNames() {
		if heading.Key(name) == "id" {
			header[fileIDColumn] = ""
		}
		if in.mayNeed(name) {
			header, columns = append(header, name), append(columns, n.Attribute(name))
		}
	}
	in.table, err = table.FromColumns(in.file.Name, header, columns, n.Lines)
	if err == nil {
		in.table.Format = string(format)
	}
	return err
}

// mayNeed keeps a file with very many attributes from costing their number times the nodes.
func (in *Input) mayNeed(attribute string) bool {
	// So few attributes are cheap to keep, and any of them may hold the weights.
	const few = 50
	key := heading.Key(attribute)
	return len(in.network.AttributeNames()) <= few || heading.Known(attribute) ||
		slices.ContainsFunc(in.options.named(), func(name string) bool { return heading.Key(name) == key })
}

func (in *Input) networkArcs(voterList *VoterList) (*graph.Graph, error) {
	voterOf := slices.Repeat([]int32{none}, len(in.network.IDs))
	var err error
	if len(voterList.Weights) == 0 {
		err = in.nodesAsVoters(voterList, voterOf)
	} else {
		err = in.matchNodes(voterList, voterOf)
	}
	if err != nil {
		return nil, err
	}
	// A node keeps its arcs, whichever of its declarations counts.
	for _, again := range slices.Sorted(maps.Keys(in.network.Redeclared)) {
		if first := in.network.Redeclared[again]; voterOf[first] == none {
			voterOf[first] = voterOf[again]
		}
	}
	in.account.Notes = append(in.account.Notes, in.network.Notes...)
	arcs, dropped := renumber(in.network.Graph, voterOf, len(voterList.Weights))
	in.dropArcs(graph.Dropped{
		SelfLoops: dropped.SelfLoops + in.network.Dropped.SelfLoops, Repeats: dropped.Repeats + in.network.Dropped.Repeats,
	}, in.network.Powerless)
	return arcs, nil
}

func (in *Input) nodesAsVoters(voterList *VoterList, voterOf []int32) error {
	read, r, err := in.voterRows(false)
	if err != nil {
		return err
	}
	*voterList = *read
	for row, place := range r.places {
		voterOf[place] = r.voters[row]
	}
	if weights := in.best(in.free(func(column int) bool { return in.kind(column) == table.Numbers }), heading.Weight, heading.Usual); len(weights) > 0 && in.options.Weight.Name == "" {
		in.note("each voter weighs %s; to use the node attribute %q, name it with --weight-column", in.soleWeight(), in.table.Label(weights[0]))
	}
	return nil
}

// matchNodes finds the nodes among the voters, by their labels or by their ids, whichever fit more.
func (in *Input) matchNodes(voterList *VoterList, voterOf []int32) error {
	t, matcher, column := in.table, in.matcherFor(voterList), nameColumn
	matches := func(names []string) (count int) {
		for _, name := range names {
			if matcher.index.Find([]byte(name)) != none {
				count++
			}
		}
		return count
	}
	if in.network.FileIDs != nil && matches(in.network.FileIDs) > matches(in.network.IDs) {
		column = fileIDColumn
		in.note("matched the nodes with the voters by their ids, not their labels")
	}
	whole := in.isWhole(column)
	for t.Next() {
		voter, err := matcher.voter(idCell(&t.Row, column, whole), t.Row.Line)
		if err != nil {
			return err
		}
		voterOf[t.Rows-1] = voter
	}
	matcher.reportMissing()
	if voterList.Source != in.file.Name {
		in.noteIgnoredChances("node attribute", voterList)
	}
	return t.Err()
}

// renumber returns the arcs among the nodes that are voters, by the voters' numbers.
func renumber(nodes *graph.Graph, voterOf []int32, voters int) (*graph.Graph, graph.Dropped) {
	unchanged := voters == len(voterOf)
	for node, voter := range voterOf {
		unchanged = unchanged && int(voter) == node
	}
	if unchanged {
		return nodes, graph.Dropped{}
	}
	var builder graph.Builder
	for node, from := range voterOf {
		strengths := nodes.Strengths(node)
		for at, neighbour := range nodes.Neighbours(node) {
			switch to := voterOf[neighbour]; {
			case from == none || to == none:
			case strengths != nil:
				builder.AddWeighted(from, to, strengths[at])
			default:
				builder.Add(from, to)
			}
		}
	}
	return builder.Build(voters)
}

// Extended returns the same arcs among more voters.
func Extended(arcs *graph.Graph, voters int) *graph.Graph {
	same := make([]int32, arcs.Size())
	for voter := range same {
		same[voter] = int32(voter)
	}
	arcs, _ = renumber(arcs, same, voters)
	return arcs
}
