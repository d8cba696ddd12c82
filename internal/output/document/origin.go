package document

import (
	"runtime/debug"

	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Version is that of the program. A release build of the command sets it before any result is written.
var Version = builtVersion()

func builtVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Setting is a flag that was given, without its dashes. A switch has no Values.
type Setting struct {
	Name       string
	Values     []string
	Repeatable bool
}

// Setting returns the values of a flag.
func (d Document) Setting(name string) []string {
	for _, s := range d.Settings {
		if s.Name == name {
			return s.Values
		}
	}
	return nil
}

// addOrigin adds what a reader needs to get the result again.
func (d Document) addOrigin(j *report.JSON) {
	j.Text("version", Version)
	if d.Command != "" {
		j.Text("command", d.Command)
	}
	if d.Settings == nil {
		return
	}
	j.Line("settings", func() {
		for _, s := range d.Settings {
			switch {
			case s.Repeatable:
				j.Texts(s.Name, s.Values)
			case s.Values == nil:
				j.Flag(s.Name, true)
			default:
				j.Text(s.Name, s.Values[0])
			}
		}
	})
}
