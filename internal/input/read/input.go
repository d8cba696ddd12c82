// Package read makes voters, arcs, delegations and ballots of a user's files.
//
// Data flows through its subpackages: text unpacks and decodes bytes, table or netfile parses the text,
// and heading, number and ids make sense of cells. Where a file can be read in two ways, the reader
// either refuses and names the flag that settles it, or says in its Account what it assumed.
package read

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

// Duplicates says what to do with rows that name the same voter.
type Duplicates int

const (
	Refuse Duplicates = iota
	Sum
	First
	Last
)

// Choice is the value of a flag that names a column or a sheet.
type Choice struct {
	Flag, Name string
	// Used is set once a file has had what it names.
	Used bool
}

// Options is what the user said on how to read the files of one game.
type Options struct {
	ID, Weight, From, To, Sheet Choice
	// Share divides a holder's weight among their rows, and ArcWeight gives the strengths of arcs.
	Share, ArcWeight Choice
	System           game.System

	// Choice and Proposal are columns of ballots, and Choices is nil unless ParseChoices gave it.
	Choice, Proposal Choice
	Choices          map[string]game.Vote

	Where      []*table.Test
	Decimal    number.Mark
	Undirected bool
	Duplicates Duplicates
	// Decimals is nil unless it was given. Shifted is set once it has applied to some weights.
	Decimals *int
	Shifted  bool
	// DefaultWeight is nil unless it was given.
	DefaultWeight *game.Weight
	// Columns names the further weight columns to read.
	Columns []string
	// Labels names the columns of blocs and of names, which mark a row as the header.
	Labels []string
	// HasTotal tells that --total was given.
	HasTotal bool
	// Proxies asks for the proxy column.
	Proxies bool
	Bounds  limit.Bounds

	// Headers collects the names of the columns seen, for a message on a test that fits none.
	Headers []string
}

// Topic is what a file is read for. It is the name of the file's flag.
type Topic string

const (
	Voters      Topic = "voters"
	Network     Topic = "network"
	Delegations Topic = "delegations"
	Ballots     Topic = "ballots"
)

// sheetNames are the sheets or lists that are taken for a topic without --sheet.
var sheetNames = map[Topic][]string{
	Voters:      {"voters", "nodes", "weights", "holders", "balances", "power"},
	Network:     {"network", "arcs", "edges", "links"},
	Delegations: {"delegations"},
	Ballots:     {"ballots"},
}

// Column says which of a file's columns served in a role, such as "voter" or "weight".
type Column = result.Column

// Account says how a file was understood.
type Account struct {
	Format, Encoding string
	Columns          []Column
	// HasHeader is false if the names of Columns are numbers, counted from 1.
	HasHeader bool
	Rows      int
	// Dropped are noun phrases, and Notes sentences, without the file's name or a full stop.
	Dropped, Notes []string
}

// Input is an open file. Call one of its reading methods, then Close.
type Input struct {
	options *Options
	topic   Topic
	file    *text.File
	table   *table.Table     // for a network format, the table of its nodes
	network *netfile.Network // nil for a table
	account Account
	taken   []int // the columns that have a role
}

// Open recognises the format of r by its content. The name is for messages only.
func Open(ctx context.Context, r io.Reader, name string, topic Topic, options *Options) (*Input, error) {
	file, err := text.Open(ctx, r, name, options.Bounds)
	if err != nil {
		return nil, err
	}
	in := &Input{options: options, topic: topic, file: file}
	if format, found := netfile.Detect(file.Head); found && !file.Zip && (topic == Network || !netfile.MayBeTable(file.Head)) {
		err = in.openNetwork(format)
	} else {
		in.table, err = table.Open(file, table.Options{
			Sheet: options.Sheet.Name, Topics: sheetNames[topic], Named: options.named(), Decimal: options.Decimal, OfVoters: topic == Voters,
			FillsBlanks: options.DefaultWeight != nil,
		})
	}
	if err != nil {
		return nil, err
	}
	options.Sheet.Used = options.Sheet.Used || in.table.UsedSheet
	options.Headers = append(options.Headers, in.allLabels()...)
	if err := in.table.Filter(options.Where, in.notation()); err != nil {
		return nil, err
	}
	return in, nil
}

func (o *Options) named() []string {
	names := slices.Concat([]string{o.ID.Name, o.Weight.Name, o.From.Name, o.To.Name, o.Choice.Name, o.Proposal.Name, o.Share.Name, o.ArcWeight.Name}, o.Columns, o.Labels)
	for _, test := range o.Where {
		names = append(names, test.Column)
	}
	return names
}

func (in *Input) notation() number.Notation {
	return number.Notation{Given: in.options.Decimal, Continental: in.table.Separator == ';'}
}

// Close ends the reading, and says how the file was understood.
func (in *Input) Close() Account {
	t, account := in.table, in.account
	account.Format, account.Encoding, account.Rows, account.HasHeader = t.Format, in.file.Encoding(), t.Rows, t.HasHeader
	if in.file.Packing != "" {
		account.Format += ", " + in.file.Packing
	}
	account.Dropped = append(t.Dropped(), account.Dropped...)
	account.Notes = slices.Concat(t.Doubts(), account.Notes)
	if word := in.file.GuessedWord(); word != "" {
		account.Notes = append(account.Notes, fmt.Sprintf("the text is not UTF-8, so it was read as %s; if %q is misspelt, save it as UTF-8", account.Encoding, word))
	}
	return account
}

func (in *Input) note(format string, args ...any) {
	in.account.Notes = append(in.account.Notes, fmt.Sprintf(format, args...))
}

func (in *Input) drop(phrase string) { in.account.Dropped = append(in.account.Dropped, phrase) }

func (in *Input) fault(line int, format string, args ...any) *problem.Error {
	return problem.New(format, args...).At(in.file.Name, line)
}
