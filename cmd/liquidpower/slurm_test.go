//go:build unix

package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const slurmPause = 200 * time.Millisecond

const slurmConfig = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=CONTROL_PORT
SlurmdPort=NODE_PORT
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=USER
SlurmdUser=USER
AuthInfo=socket=DIR/munge.sock
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerType=sched/builtin
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
MessageTimeout=60
ReturnToService=2
NodeName=HOST NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=other Nodes=HOST Default=YES State=DOWN
PartitionName=work Nodes=HOST
`

func lacking(t *testing.T, what string) {
	if os.Getenv("LIQUIDPOWER_REQUIRE_TOOLS") == "1" {
		t.Fatalf("%s, and LIQUIDPOWER_REQUIRE_TOOLS is set", what)
	}
	t.Skipf("%s, so submit is not tested on Slurm", what)
}

// loopbackHost returns the name of this machine. The daemons listen on its address.
func (d *desk) loopbackHost() string {
	host, err := os.Hostname()
	d.check(err)
	addresses, _ := net.LookupIP(host)
	if len(addresses) == 0 || slices.ContainsFunc(addresses, func(ip net.IP) bool { return !ip.IsLoopback() }) {
		lacking(d.T, fmt.Sprintf("the host name %s resolves to %v, not to loopback alone", host, addresses))
	}
	short, _, _ := strings.Cut(host, ".")
	return short
}

func (d *desk) freePorts(count int) (ports []string) {
	for range count {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		d.check(err)
		defer listener.Close()
		ports = append(ports, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

// daemon runs until the test ends.
func (d *desk) daemon(name string, args ...string) {
	var log strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = d.env, &log, &log, time.Second
	d.check(cmd.Start())
	d.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		defer time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait()
		if d.Failed() {
			d.Logf("%s said:\n%s", name, &log)
		}
	})
}

// hideSlurm drops the user's own settings for Slurm.
func (d *desk) hideSlurm() {
	d.env = slices.DeleteFunc(d.env, func(setting string) bool {
		return strings.HasPrefix(setting, "SLURM") || strings.HasPrefix(setting, "SBATCH")
	})
}

// startSlurm gives the desk a one-node cluster of its own, and hides any other from it.
func (d *desk) startSlurm() {
	for _, tool := range strings.Fields("munged slurmctld slurmd sbatch squeue scancel scontrol sinfo") {
		if _, err := exec.LookPath(tool); err != nil {
			lacking(d.T, tool+" is not on PATH")
		}
	}
	host, ports := d.loopbackHost(), d.freePorts(2)
	me, err := user.Current()
	d.check(err)
	// munged wants a folder that everyone can enter, and a socket's path must be short.
	dir, err := os.MkdirTemp("/tmp", "slurm")
	d.check(err)
	d.Cleanup(func() { _ = os.RemoveAll(dir) })
	d.check(os.Chmod(dir, 0o755))
	config := strings.NewReplacer("HOST", host, "USER", me.Username, "DIR", dir, "CONTROL_PORT", ports[0], "NODE_PORT", ports[1]).Replace(slurmConfig)
	d.check(os.WriteFile(dir+"/slurm.conf", []byte(config), 0o644))
	d.check(os.WriteFile(dir+"/munge.key", []byte(rand.Text()+rand.Text()), 0o600))
	d.hideSlurm()
	d.env = append(d.env, "SLURM_CONF="+dir+"/slurm.conf")

	d.daemon("munged", "--foreground", "--key-file="+dir+"/munge.key", "--socket="+dir+"/munge.sock",
		"--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	d.waitFor("munged", slurmPause/10, func() bool { _, err := os.Stat(dir + "/munge.sock"); return err == nil })
	d.daemon("slurmctld", "-D")
	d.daemon("slurmd", "-D")
	d.Cleanup(func() {
		cancel := exec.Command("scancel", "--user="+me.Username)
		cancel.Env = d.env
		_ = cancel.Run()
	})
	d.waitFor("the node", slurmPause, func() bool {
		state, _ := d.command("sinfo", "--noheader", "--format=%t").Output()
		return strings.TrimSpace(string(state)) == "idle"
	})
}

func (d *desk) queue(args ...string) string {
	return d.expect(0, "squeue", append([]string{"--noheader", "--array"}, args...)...)
}

func (d *desk) waitForEnd(task string) {
	d.waitFor("the end of "+task, slurmPause, func() bool { return !strings.Contains(d.queue("--format=%i"), task) })
}

func TestSlurmRedoesOnlyAKilledPart(t *testing.T) {
	t.Parallel()
	const voters, result, work = `my "voters" $HOME.csv`, "it's `100%j`.html", `-the work $x %a`
	const table = "voter,weight,$eat's \"all\"\nann,3,1\nbo,2,5\ncy,2,1\ndee,1,2\n"
	d := newDesk(t, t.TempDir()+"/a $folder's \"name\"")
	d.startSlurm()
	d.check(os.WriteFile(d.path(voters), []byte(table), 0o644))
	run := []string{"--voters", voters, "--network", "complete", "--method", "sample", "--samples", "3000", "--index", "shapley",
		"--rule", `yes > 50% of cast and yes($eat's "all") >= 2`}
	d.expect(0, d.program, slices.Concat([]string{"power", "-o", "local.html"}, run)...)
	submit := func(status int, further ...string) string {
		return d.expect(status, d.program, slices.Concat([]string{"submit", "-o", result, "--work-dir", work, "--shards", "3",
			"--partition", "work", "--job-time", "1h30m", "--memory", "200M", "--cpus", "1"}, run, further)...)
	}
	expectResult := func() {
		d.waitFor("an empty queue", slurmPause, func() bool { return d.queue() == "" })
		if d.read(result) != d.read("local.html") {
			t.Fatalf("the result differs from a local one:\n%s%s", d.read(work+"/part-1.log"), d.read(work+"/merge.log"))
		}
	}

	// Jobs are held, and released one by one, so that nothing depends on how fast they are.
	d.expectWords(submit(0, "--sbatch=--hold", "--at-once", "2"), "Submitted parts 0-2 as job 1;", "Submitted job 2,")
	d.expectWords(d.queue("--format=%i %P %l %m"), "1_2 work 1:30:00 200M", "2 work 1:30:00 200M")
	d.expectWords(d.expect(0, "scontrol", "show", "job", "1"), "ArrayTaskThrottle=2")
	d.expectWords(submit(0), "Queued or running: parts 0-2.", "Job 2 merges")
	d.expectWords(submit(2, "--seed", "2"), "of another run")
	d.expect(0, "scontrol", "release", "1_0")
	d.waitForEnd("1_0")
	d.killWhileReading("1_1", voters)

	d.expectWords(submit(0), "Finished: 1 of 3", "Queued or running: part 2.", "Submitted part 1 as job")
	d.expect(0, "scontrol", "release", "1_2")
	expectResult()
	for part := range 3 {
		if log := d.read(fmt.Sprint(work, "/part-", part, ".log")); strings.Count(log, "is finished") != 1 {
			t.Errorf("part %d did not finish just once:\n%s", part, log)
		}
	}
	d.expectWords(submit(0), "Finished: 3 of 3", "The result is in")

	// The printed script does the same. A backslash needs care of its own.
	const moved = `back\slash %j`
	d.check(os.Rename(d.path(work), d.path(moved)))
	d.check(os.Remove(d.path(result)))
	d.check(os.Remove(d.path(moved + "/part-2.shard")))
	_, script, _ := strings.Cut(submit(0, "--print", "--work-dir", moved), "#!/bin/sh\n")
	if d.queue() != "" {
		t.Error("--print submitted a job")
	}
	d.expect(0, "sh", "-c", script)
	expectResult()
	d.expectWords(d.read(moved+"/part-all.log"), "part 2/3 is finished")
}

// killWhileReading puts a pipe in the place of the task's input, which keeps it running until it is killed.
func (d *desk) killWhileReading(task, input string) {
	d.check(os.Rename(d.path(input), d.path("aside")))
	d.check(syscall.Mkfifo(d.path(input), 0o644))
	d.expect(0, "scontrol", "release", task)
	var pipe *os.File
	d.waitFor("the task to read", slurmPause, func() bool {
		pipe, _ = os.OpenFile(d.path(input), os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return pipe != nil
	})
	defer pipe.Close()
	d.expect(0, "scancel", "--signal=KILL", task)
	d.waitForEnd(task)
	d.check(os.Rename(d.path("aside"), d.path(input)))
}
