package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file is as much of a shell as the docs need, so that they are tested on Windows too: quotes,
// comments, patterns, pipes, < and >, and the commands liquidpower, cat and head -n.

type shellRun struct {
	stdout, stderr string
	status         int
}

var (
	shellToken = regexp.MustCompile(`#.*|[|<>]|(?:'[^']*'|"[^"$\\` + "`" + `]*"|\\.|[^\s|<>'"\\$;&()` + "`" + `])+|\S`)
	shellQuote = regexp.MustCompile(`'([^']*)'|"([^"]*)"|\\(.)`)
)

func runShellLine(ctx context.Context, line string) (ran shellRun, err error) {
	tokens := slices.DeleteFunc(shellToken.FindAllString(line, -1), func(token string) bool { return token[0] == '#' })
	for len(tokens) > 0 && err == nil && ran.status == exitDone {
		end := slices.Index(append(slices.Clip(tokens), "|"), "|")
		err = ran.stage(ctx, tokens[:end])
		tokens = tokens[min(end+1, len(tokens)):]
	}
	return ran, err
}

// stage runs one command of a pipeline, on the output of the one before.
func (r *shellRun) stage(ctx context.Context, tokens []string) error {
	words, files, err := expand(tokens)
	if err != nil {
		return err
	}
	if name, redirected := files["<"]; redirected {
		r.stdout, err = concatenate([]string{name})
		if err != nil {
			return err
		}
	}
	if err := r.execute(ctx, words); err != nil {
		return err
	}
	if name, redirected := files[">"]; redirected {
		err, r.stdout = os.WriteFile(name, []byte(r.stdout), 0o644), ""
	}
	return err
}

func expand(tokens []string) (words []string, redirections map[string]string, _ error) {
	redirections = map[string]string{}
	for at := 0; at < len(tokens); at++ {
		token := tokens[at]
		word := shellQuote.ReplaceAllString(token, "$1$2$3")
		matched, _ := filepath.Glob(word)
		switch {
		case (token == "<" || token == ">") && at+1 < len(tokens):
			at++
			redirections[token] = shellQuote.ReplaceAllString(tokens[at], "$1$2$3")
		case len(token) == 1 && strings.Contains("<>'\"\\$;&()`", token):
			return nil, nil, fmt.Errorf("%s needs a real shell: use an sh block", token)
		case word == token && strings.Contains(word, "*") && matched != nil:
			words = append(words, matched...)
		default:
			words = append(words, word)
		}
	}
	return words, redirections, nil
}

func (r *shellRun) execute(ctx context.Context, words []string) (err error) {
	if strings.HasPrefix(strings.Join(words, " "), "go run ./cmd/liquidpower") {
		words = words[2:]
	}
	switch {
	case len(words) > 0 && filepath.Base(words[0]) == "liquidpower":
		var stdout, stderr strings.Builder
		r.status = Main(ctx, words[1:], strings.NewReader(r.stdout), &stdout, &stderr)
		r.stdout, r.stderr = stdout.String(), r.stderr+stderr.String()
	case len(words) > 1 && words[0] == "cat":
		r.stdout, err = concatenate(words[1:])
	case len(words) > 2 && words[0] == "head" && words[1] == "-n":
		if len(words) > 3 {
			r.stdout, err = concatenate(words[3:])
		}
		count, _ := strconv.Atoi(words[2])
		lines := strings.SplitAfter(r.stdout, "\n")
		r.stdout = strings.Join(lines[:min(count, len(lines))], "")
	default:
		err = fmt.Errorf("%q needs a real shell: use an sh block", words)
	}
	return err
}

func concatenate(names []string) (text string, _ error) {
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			return "", err
		}
		text += string(data)
	}
	return text, nil
}
