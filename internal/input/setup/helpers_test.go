package setup

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
)

type files map[string]string

func (f files) open(name string) (io.ReadCloser, error) {
	content, found := f[name]
	if !found {
		return nil, fs.ErrNotExist
	}
	return io.NopCloser(strings.NewReader(content)), nil
}

// load reads content as the file "f"; "abc" is a table of the voters a, b and c.
func load(spec Spec, content string) (*Loaded, error) {
	return Load(context.Background(), spec, files{"f": content, "abc": "voter,weight\na,3\nb,2\nc,1\n"}.open)
}

func weightsOf(g *game.Game) string {
	var words []string
	for voter, weight := range g.Weights {
		words = append(words, fmt.Sprintf("%s=%s", g.ID(voter), weight))
	}
	return strings.Join(words, " ")
}

func arcsOf(g *game.Game) string {
	var words []string
	for from, to := range g.Network.Arcs() {
		words = append(words, g.ID(from)+">"+g.ID(to))
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}
