package z3

import (
	"os/exec"
	"runtime"
	"syscall"
)

// spawn starts cmd, closes exited when it ends, and has the kernel kill it if
// this program dies first. The kernel ties that signal to the thread that
// forked, so the thread is kept for as long as the child lives.
func spawn(cmd *exec.Cmd, exited chan<- struct{}) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(exited)
		err := cmd.Start()
		started <- err
		if err == nil {
			_ = cmd.Wait() // a death shows as the end of its output
		}
	}()
	return <-started
}
