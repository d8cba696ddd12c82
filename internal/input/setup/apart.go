package setup

import (
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// FindAll returns the voters of a list such as "A,B". A name may itself hold commas: the longest that fits is taken.
func (l *Loaded) FindAll(list string) (voters []int, err error) {
	for parts := strings.Split(list, ","); len(parts) > 0; {
		voter, length := 0, len(parts)
		for ; length > 0; length-- {
			voter, err = l.Find(strings.Join(parts[:length], ","))
			if err == nil {
				break
			}
		}
		if err != nil {
			return nil, err
		}
		voters, parts = append(voters, voter), parts[length:]
	}
	return voters, nil
}

// keepApart reads --apart, once the voters are known.
func (l *loader) keepApart() error {
	for _, text := range l.spec.Apart {
		if strings.TrimSpace(text) == "" {
			continue
		}
		voters, err := l.FindAll(text)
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
