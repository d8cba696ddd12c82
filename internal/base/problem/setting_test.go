package problem

import "testing"

func TestWordedNamesSettingsByTheInterface(t *testing.T) {
	const neutral = `the option epsilon cannot be "--x"; use method sample`
	fault := New("%s cannot be %q", Option("epsilon"), "--x").Hint("use %s", Set("method", "sample")).For("epsilon")
	worded := fault.Worded(AsFlag)
	if want := `--epsilon cannot be "--x"; use --method sample`; worded.Error() != want || worded.Flag != "epsilon" {
		t.Errorf("got %q for %q", worded, worded.Flag)
	}
	if fault.Error() != neutral || fault.Worded(Setting.String).Error() != neutral {
		t.Errorf("wording changed the original to %q", fault)
	}
}

func TestWordedKeepsWhatCallersChanged(t *testing.T) {
	fault := New("%s is unknown", Option("seed")).Hint("drop %s", Option("seed"))
	fault.Cause, fault.Cure = "at 100%, "+fault.Cause+" here", "start again"
	if got, want := fault.Worded(AsFlag).Error(), "at 100%, --seed is unknown here; start again"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := (&Error{Cause: "50% bare"}).Worded(AsFlag).Error(); got != "50% bare" {
		t.Errorf("got %q", got)
	}
}
