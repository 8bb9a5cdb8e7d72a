//go:build unix

package scratch

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// janitorScript reads which process groups start and end. When its input ends, it kills those left and removes the folder $1.
// The group "guests" stands for the processes whose TMPDIR is the folder, which only Linux can list.
const janitorScript = `running=
while read -r event group; do
	others=
	for other in $running; do [ "$other" = "$group" ] || others="$others $other"; done
	running=$others
	[ "$event" = end ] || running="$running $group"
done
for group in $running; do
	if [ "$group" = guests ]; then
		for guest in $(grep -lsxzF "TMPDIR=$1" /proc/[0-9]*/environ | cut -d/ -f3); do kill -s KILL "$guest"; done
	else
		kill -s KILL -- "-$group"
	fi
done
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }`

// A janitor is nil if no shell could be started.
type janitor struct {
	shell *exec.Cmd
	pipe  *os.File
}

func hire(folder string) *janitor {
	shell := exec.Command("/bin/sh", "-c", janitorScript, "janitor", folder)
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of the reach of Ctrl-C
	input, pipe, err := os.Pipe()
	if err != nil {
		return nil
	}
	defer input.Close()
	if shell.Stdin = input; shell.Start() != nil {
		_ = pipe.Close()
		return nil
	}
	return &janitor{shell, pipe}
}

// watch has cmd report its own group as it starts. If this process did that, it could be killed just before.
func (j *janitor) watch(cmd *exec.Cmd) {
	if j != nil && cmd.Err == nil {
		cmd.Args = append([]string{j.shell.Path, "-c", `echo start $$ >&3; exec "$0" "$@" 3>&-`, cmd.Path}, cmd.Args[1:]...)
		cmd.Path, cmd.ExtraFiles = j.shell.Path, []*os.File{j.pipe}
	}
}

// relax says that the command has ended, and its group's number may be reused.
func (j *janitor) relax(cmd *exec.Cmd) {
	if j != nil {
		_, _ = fmt.Fprintln(j.pipe, "end", cmd.Process.Pid)
	}
}

func (j *janitor) noteGuests(event string) {
	if j != nil {
		_, _ = fmt.Fprintln(j.pipe, event, "guests")
	}
}

func (j *janitor) dismiss() {
	if j != nil {
		_ = j.pipe.Close()
		_ = j.shell.Wait()
	}
}

// isolate gives cmd a process group of its own, so that it can be killed with its children.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
