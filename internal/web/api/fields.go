package api

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// fields has a decoder for each member that the body of a request may have, under its name in the API.
type fields map[string]func(json.RawMessage) error

func into[Value any](target *Value) func(json.RawMessage) error {
	return func(content json.RawMessage) error { return json.Unmarshal(content, target) }
}

func joined(groups ...fields) fields {
	all := fields{}
	for _, group := range groups {
		maps.Copy(all, group)
	}
	return all
}

// decode reads a body. Like encoding/json, it takes names in any letter case.
func (f fields) decode(body []byte) error {
	const cure = "send one JSON object with the fields of docs/web.md"
	var members map[string]json.RawMessage
	if err := json.Unmarshal(body, &members); err != nil {
		return problem.New("the request cannot be read: %s", problem.Clip(err.Error())).Hint(cure)
	}
	for _, written := range slices.Sorted(maps.Keys(members)) {
		name := strings.ToLower(written)
		if f[name] == nil {
			return problem.New("this request has no field %q", problem.Clip(written)).Hint(cure)
		}
		err := f[name](members[written])
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return problem.New("%q cannot be a JSON %s", name, problem.Clip(wrong.Value)).Hint("docs/web.md gives each field's type").For(name)
		}
		if err != nil {
			return problem.New("%q cannot be read: %s", name, problem.Clip(err.Error())).Hint(cure).For(name)
		}
	}
	return nil
}

// asField words a setting for the API. Its fields are written as the flags that they are named after,
// which static/errors.js replaces by their labels. An option that no request has is the command's.
func asField(setting problem.Setting) string {
	for _, c := range commands {
		if c.fields(new(question))[setting.Option] != nil {
			return problem.AsFlag(setting)
		}
	}
	return "the command's " + problem.AsFlag(setting)
}
