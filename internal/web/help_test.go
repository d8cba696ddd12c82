package web

import (
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

func TestPageOffersEveryInputAndExplainsEveryIndex(t *testing.T) {
	markup := strings.ReplaceAll(string(files(view{})[indexFile]), `"`, " ")
	fields := map[string]bool{}
	for _, rest := range strings.Split(markup, "data-for= ")[1:] {
		list, _, _ := strings.Cut(rest, ">")
		for _, name := range strings.Fields(list) {
			fields[name] = true
		}
	}
	for _, input := range setup.Inputs {
		if !fields[input.Name] {
			t.Errorf("game.html has no field for %s", input.Name)
		}
	}
	for _, name := range index.Names() {
		if indexHelp[name] == "" {
			t.Errorf("the index %s has no line of help", name)
		}
	}
}
