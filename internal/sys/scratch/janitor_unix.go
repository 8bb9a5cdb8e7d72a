//go:build unix

package scratch

import (
	"fmt"
	"os"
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
		cmd.Args = append([]string{j.shell.Path, "-c", `echo $$ >&3; exec "$0" "$@" 3>&-`, cmd.Path}, cmd.Args[1:]...)
		cmd.Path, cmd.ExtraFiles = j.shell.Path, []*os.File{j.pipe}
	}
}

// relax says that the command has ended, and its group's number may be reused.
func (j *janitor) relax() {
	if j != nil {
		_, _ = fmt.Fprintln(j.pipe, 0)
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
