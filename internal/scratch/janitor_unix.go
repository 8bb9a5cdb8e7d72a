//go:build unix

package scratch

import (
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// janitorScript reads process groups until its input ends, kills the last unless it is 0, and removes the folder $1.
const janitorScript = `group=0
while read -r line; do group=$line; done
[ "$group" = 0 ] || kill -s KILL -- "-$group"
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }`

// A janitor is nil if no shell could be started.
type janitor struct {
	shell *exec.Cmd
	pipe  io.WriteCloser
}

func hire(folder string) *janitor {
	shell := exec.Command("/bin/sh", "-c", janitorScript, "janitor", folder)
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of the reach of Ctrl-C
	pipe, err := shell.StdinPipe()
	if err != nil || shell.Start() != nil {
		return nil
	}
	return &janitor{shell, pipe}
}

func (j *janitor) watch(group int) {
	if j != nil {
		_, _ = fmt.Fprintln(j.pipe, group)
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
