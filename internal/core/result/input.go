package result

// Words describes a game's assumptions to a reader. Each is a phrase without a full stop.
type Words struct {
	Network   string // "3 proxies and 10 delegators", "arcs.csv, 26 arcs", "no delegation"
	Behaviour string // "each voter who can delegates with chance 0.5"
	// Observed says that the delegations were made, and are not merely possible.
	Observed bool
	// Names, unless it is nil, gives by id what people are shown in its place.
	Names map[string]string
}

// File says how one input was understood.
type File struct {
	Flag, Name, Format, Encoding string
	Columns                      []Column
	Rows                         int
	Dropped                      []string
}

// Column says which of a file's columns served in a role, such as "voter" or "weight".
type Column struct{ Role, Name string }
