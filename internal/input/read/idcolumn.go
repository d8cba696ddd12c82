package read

// IDColumn names the column from which LabelledVoters would take the ids, or none, and reads no further.
// It serves a caller who keeps the ids as something other than text.
func (in *Input) IDColumn(aside ...Choice) (string, error) {
	if len(in.table.Sample) == 0 {
		return "", in.table.Empty("voters")
	}
	weight, err := in.chosenWeight()
	if err != nil {
		return "", err
	}
	for _, choice := range aside {
		if choice.Name == "" {
			continue
		}
		column, err := in.chosen(&choice)
		if err != nil {
			return "", err
		}
		in.taken = append(in.taken, column)
	}
	id, err := in.idColumn(weight)
	if err != nil || id == none {
		return "", err
	}
	return in.table.Header[id], nil
}
