package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// fields holds a pointer to each part of the question, under its name in the API.
func (q *question) fields() map[string]reflect.Value {
	fields := map[string]reflect.Value{
		"index":   reflect.ValueOf(&q.Index),
		"samples": reflect.ValueOf(&q.Samples),
		"seed":    reflect.ValueOf(&q.Seed),
		"files":   reflect.ValueOf(&q.Files),
	}
	for _, input := range setup.Inputs {
		switch {
		case input.Text != nil:
			fields[input.Name] = reflect.ValueOf(input.Text(&q.Spec))
		case input.List != nil:
			fields[input.Name] = reflect.ValueOf(input.List(&q.Spec))
		default:
			fields[input.Name] = reflect.ValueOf(input.Switch(&q.Spec))
		}
	}
	return fields
}

// UnmarshalJSON decodes into a struct made of the fields, so that encoding/json checks their names and types.
func (q *question) UnmarshalJSON(content []byte) error {
	var layout []reflect.StructField
	var targets []reflect.Value
	for name, pointer := range q.fields() {
		layout = append(layout, reflect.StructField{
			Name: fmt.Sprint("Field", len(layout)), Type: pointer.Type().Elem(), Tag: reflect.StructTag(fmt.Sprintf("json:%q", name)),
		})
		targets = append(targets, pointer.Elem())
	}
	decoded := reflect.New(reflect.StructOf(layout))
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(decoded.Interface())
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field == "" {
		wrong.Type = reflect.TypeFor[question]() // The made struct has no name to show.
	}
	for i, target := range targets {
		target.Set(decoded.Elem().Field(i))
	}
	return err
}

// asField words a setting for the API. Its fields are written as the flags that they are named after,
// which static/errors.js replaces by their labels. An option that no request has is the command's.
func asField(setting problem.Setting) string {
	_, offered := new(question).fields()[setting.Option]
	for field := range reflect.TypeFor[editQuestion]().Fields() {
		offered = offered || field.Tag.Get("json") == setting.Option
	}
	if offered {
		return problem.AsFlag(setting)
	}
	return "the command's " + problem.AsFlag(setting)
}
