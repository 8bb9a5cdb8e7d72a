//go:build !linux

package z3

import "os/exec"

// spawn starts cmd and closes exited when it ends. If this program dies first,
// the solver finishes its request, which its resource limit bounds, finds its
// input closed and exits.
func spawn(cmd *exec.Cmd, exited chan<- struct{}) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() {
		defer close(exited)
		_ = cmd.Wait() // a death shows as the end of its output
	}()
	return nil
}
