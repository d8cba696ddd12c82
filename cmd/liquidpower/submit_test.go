//go:build unix

package main

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Stand-ins for Slurm's commands. This sbatch is slow, and prints a site's banner around the id.
const (
	fakeSbatch = `#!/bin/sh
cat >/dev/null
sleep 0.1
echo "$*${SBATCH_ARRAY_INX+ with SBATCH_ARRAY_INX}" >>calls
id=$(($(wc -l <calls)))
for option; do case $option in --job-name=*) name=${option#*=}; printf '%s\n' "$id 0 PENDING $name" "$id 1 PENDING $name" >>queue; esac; done
printf '%s\n' 'Welcome; 24 nodes are up' "$id;test" 'Charged to lab 7'
`
	fakeSqueue = "#!/bin/sh\ncat queue\n"
)

var smallSubmit = strings.Fields("submit --weights 3,2,1 --method sample --samples 99 --shards 2 -o r.csv")

func deskWithFakeSlurm(t *testing.T) *desk {
	d := newDesk(t, t.TempDir())
	for name, text := range map[string]string{"sbatch": fakeSbatch, "squeue": fakeSqueue, "scancel": "#!/bin/sh\n", "queue": ""} {
		d.check(os.WriteFile(d.path(name), []byte(text), 0o755))
	}
	d.hideSlurm()
	d.env = append(d.env, "PATH="+d.folder+":"+os.Getenv("PATH"))
	return d
}

func TestTwoSubmitsAtOnceSubmitOnce(t *testing.T) {
	d := deskWithFakeSlurm(t)
	other := d.command(d.program, smallSubmit...)
	d.check(other.Start())
	d.expect(0, d.program, smallSubmit...)
	d.check(other.Wait())
	if calls := d.read("calls"); strings.Count(calls, "\n") != 2 || !strings.HasSuffix(calls, " --dependency=afterany:1\n") {
		t.Errorf("sbatch was called with:\n%s", calls)
	}
}

func TestPrintedScriptPassesOverABanner(t *testing.T) {
	d := deskWithFakeSlurm(t)
	script := d.expect(0, d.program, slices.Concat(smallSubmit, []string{"--print", "--at-once", "1"})...)
	d.expect(0, "env", "SBATCH_ARRAY_INX=1-5", "sh", "-c", script)
	d.expectWords(d.read("calls"), " --array=0-1%1\n", " --dependency=afterany:1\n")

	d.check(os.WriteFile(d.path("sbatch"), []byte("#!/bin/sh\necho Welcome\n"), 0o755))
	d.expectWords(d.expect(0, "sh", "-c", `! sh -c "$0"`, script), "printed no job id")
}

func TestReservedOptionsAreRefusedInEveryForm(t *testing.T) {
	d := deskWithFakeSlurm(t)
	for _, option := range strings.Fields("--quiet --qui -HQ --test-only --arr=1-2") {
		d.expectWords(d.expect(2, d.program, slices.Concat(smallSubmit, []string{"--sbatch=" + option})...), "must control")
	}
	for _, setting := range strings.Fields("SBATCH_CLUSTERS=far SBATCH_WAIT= SBATCH_ARRAY_INX=1-5 SLURM_CLUSTERS=a,b") {
		name, _, _ := strings.Cut(setting, "=")
		d.expectWords(d.expect(2, "env", slices.Concat([]string{setting, d.program}, smallSubmit)...), name)
	}
	if calls := d.read("calls"); calls != "" {
		t.Errorf("sbatch was called with:\n%s", calls)
	}
	d.expect(0, "env", slices.Concat([]string{"SLURM_CLUSTERS=test", d.program}, smallSubmit, []string{"--sbatch=--wait-all-nodes=1", "--sbatch=-AQuantum"})...)
}
