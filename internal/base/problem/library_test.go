package problem

import (
	"errors"
	"io"
	"testing"
)

type public Public

func (p *public) Error() string { return p.Cause }

func TestExportKeepsBothErrorsInTheChain(t *testing.T) {
	fault := New(`"a --b" in my --old.csv is too large for --total`).Hint("raise %s, or give --threads 2", Option("total")).At("a--b.csv", 3).For("total")
	err := Export[public](fault, AsField)
	want := public{"a--b.csv", 3, "Game.Total", `"a --b" in my --old.csv is too large for Game.Total`, "raise Game.Total, or give Options.Threads = 2"}
	if got, ok := errors.AsType[*public](err); !ok || *got != want || From(err) != fault {
		t.Errorf("got %#v", got)
	}
	if Export[public](nil, AsField) != nil || Export[public](io.EOF, AsField) != io.EOF {
		t.Error("other errors are changed")
	}
}
