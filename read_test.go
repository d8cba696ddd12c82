package liquidpower

import (
	"go/scanner"
	"go/token"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

func TestSourceReachesEveryWayToRead(t *testing.T) {
	one := game.Whole(1)[0]
	source := Source{
		Rule: testgame.Must(game.Quota("2")), System: game.Cosmos, Undelegated: game.UndelegatedIdle, Total: one, Rest: one,
		Where: []string{"x"}, Undirected: true, Decimals: 1, DefaultWeight: &one,
	}
	for field, value := range reflect.ValueOf(&source).Elem().Fields() {
		if value.Kind() == reflect.String {
			value.SetString(field.Name)
		}
	}
	spec, ballots := source.internal()
	args := append(spec.Args(), ballots.Args()...)
	for _, input := range setup.Inputs {
		if (input.Group == setup.Reading || input.NamesFile) && !slices.Contains(args, "--"+input.Name) {
			t.Errorf("no field sets %s", input.Name)
		}
	}
	for field, value := range reflect.ValueOf(source).Fields() {
		if at := slices.Index(args, field.Name); value.Kind() == reflect.String && (at < 1 || problem.FieldName(args[at-1][2:]) != field.Name) {
			t.Errorf("%s does not set its option in %v", field.Name, args)
		}
	}
}

func TestNotesNameFieldsAndKeepTheUsersText(t *testing.T) {
	open := func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("from,to,a --b\nx,y,1\ny,z,0\n")), nil
	}
	read, err := Read(t.Context(), Source{Network: "arcs", Open: open, ArcWeightColumn: "a --b", Where: []string{"from!=y"}})
	if err != nil {
		t.Fatal(err)
	}
	notes := strings.Join(read.Notes, "\n")
	if !strings.Contains(notes, `"a --b"`) || strings.Count(notes, "--") != 1 || !strings.Contains(notes, "by Source.Where") {
		t.Errorf("the notes are\n%s", notes)
	}
}

// The readers spell options as flags, so each of their sentences must come out with fields that exist.
func TestEverySentenceOnReadingNamesRealFields(t *testing.T) {
	types := map[string]reflect.Type{"Source": reflect.TypeFor[Source](), "Game": reflect.TypeFor[game.Game]()}
	named, flag, fields := regexp.MustCompile(`\b(Source|Game)\.(\w+)`), regexp.MustCompile(`--[a-z]`), 0
	err := filepath.WalkDir(filepath.Join("internal", "input"), func(file string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
			return err
		}
		for _, sentence := range inSourceTerms(stringsIn(testgame.Must(os.ReadFile(file)))) {
			if flag.MatchString(sentence) || strings.Contains(sentence, "the command ") {
				t.Errorf("%s: %q speaks of the command", file, sentence)
			}
			for _, match := range named.FindAllStringSubmatch(sentence, -1) {
				fields++
				if _, exists := types[match[1]].FieldByName(match[2]); !exists && match[0] != "Game.Tally" {
					t.Errorf("%s: %q names no field", file, sentence)
				}
			}
		}
		return nil
	})
	if err != nil || fields == 0 {
		t.Fatalf("met %d fields: %v", fields, err)
	}
}

func stringsIn(code []byte) (texts []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), code, nil, 0)
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		if kind == token.STRING {
			texts = append(texts, testgame.Must(strconv.Unquote(literal)))
		}
	}
	return texts
}
