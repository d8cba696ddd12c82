package setup

import (
	"reflect"
	"slices"
	"testing"
)

func TestEachFieldOfSpecHasOneInput(t *testing.T) {
	var spec Spec
	var listed []Input
	for _, group := range Groups {
		listed = append(listed, group.Inputs()...)
	}
	for _, input := range listed {
		switch {
		case input.Text != nil:
			*input.Text(&spec) = "x"
		case input.List != nil:
			*input.List(&spec) = []string{"x"}
		default:
			*input.Switch(&spec) = true
		}
		if !slices.Contains(spec.Args(), "--"+input.Name) {
			t.Errorf("%s is not among %q", input.Name, spec.Args())
		}
		if input.Help == "" || input.Group == Reading && input.Label == "" {
			t.Errorf("%s lacks its help or its label", input.Name)
		}
	}
	filled := reflect.ValueOf(spec)
	if len(listed) != len(Inputs) || len(Inputs) != filled.NumField() {
		t.Errorf("%d inputs, %d of them listed, for %d fields", len(Inputs), len(listed), filled.NumField())
	}
	for field, value := range filled.Fields() {
		if value.IsZero() {
			t.Errorf("no input sets %s", field.Name)
		}
	}
}
