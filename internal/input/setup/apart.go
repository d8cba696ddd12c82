package setup

import (
	"encoding/csv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// FindAll returns the voters of a list such as "A,B". An id that holds commas may be quoted as in CSV. It need
// not be where its first part is nobody's id.
func FindAll(list string, find func(id string) (int, error)) (voters []int, err error) {
	row := csv.NewReader(strings.NewReader(list))
	row.TrimLeadingSpace, row.LazyQuotes = strings.Contains(list, `"`), true
	parts, _ := row.Read() // lazy quotes leave no error but that of an empty list
	for len(parts) > 0 {
		voter, unknown := find(parts[0])
		length := 1
		for err = unknown; err != nil && length < len(parts); {
			length++
			voter, err = find(strings.Join(parts[:length], ","))
		}
		if err != nil {
			return nil, unknown
		}
		voters, parts = append(voters, voter), parts[length:]
	}
	if voters == nil {
		return nil, problem.New("the list of voters is empty").Hint("write their ids between commas, as in A,B")
	}
	return voters, nil
}

// keepApart reads --apart, once the voters are known.
func (l *loader) keepApart() error {
	for _, text := range l.spec.Apart {
		if strings.TrimSpace(text) == "" {
			continue
		}
		voters, err := FindAll(text, l.Find)
		if err != nil {
			return err
		}
		if len(voters) != 2 {
			return problem.New("--apart cannot be %q", problem.Clip(text)).Hint("name two voters, as in A,B, and repeat the flag for each pair")
		}
		l.Game.Apart = append(l.Game.Apart, [2]int(voters))
	}
	return nil
}
