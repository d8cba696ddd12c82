package setup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

const standardInput = "-"

func shownName(name string) string {
	if name == standardInput {
		return "standard input"
	}
	return name
}

// read opens a file, lets use read it, and records how it was understood.
func (l *loader) read(ctx context.Context, topic read.Topic, name string, use func(*read.Input) error) error {
	flag := string(topic)
	file, err := l.open(name)
	if err != nil {
		return blame(flag, notOpened(topic, name, err))
	}
	defer file.Close()
	in, err := read.Open(ctx, file, shownName(name), topic, l.options)
	if err != nil {
		return blame(flag, err)
	}
	err = use(in)
	account := in.Close()
	if err != nil {
		return blame(flag, err)
	}
	l.record(flag, shownName(name), account)
	return nil
}

func notOpened(topic read.Topic, name string, err error) error {
	if _, worded := errors.AsType[*problem.Error](err); worded {
		return err
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	cure := "check its name and folder"
	if topic == read.Network {
		cure += ", or give a spec such as complete or proxy:3"
	}
	return problem.New("the file cannot be opened: %v", err).Hint("%s", cure).At(name, 0)
}

func (l *loader) record(flag, name string, account read.Account) {
	l.Files = append(l.Files, File{
		Flag: flag, Name: name, Format: account.Format, Encoding: account.Encoding,
		Columns: account.Columns, Rows: account.Rows, Dropped: account.Dropped,
	})
	var notes, roles []string
	for _, column := range account.Columns {
		if account.HasHeader {
			roles = append(roles, fmt.Sprintf("%s = %q", column.Role, problem.Clip(column.Name)))
		} else {
			roles = append(roles, fmt.Sprintf("%s = column %s", column.Role, column.Name))
		}
	}
	if len(roles) > 0 && account.HasHeader {
		notes = append(notes, "columns used: "+strings.Join(roles, ", "))
	} else if len(roles) > 0 {
		notes = append(notes, "no header, so "+strings.Join(roles, ", "))
	}
	for _, phrase := range account.Dropped {
		notes = append(notes, "dropped "+phrase)
	}
	for _, note := range append(notes, account.Notes...) {
		l.Notes = append(l.Notes, name+": "+note)
	}
}
