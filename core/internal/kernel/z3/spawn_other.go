//go:build !unix

package z3

import (
	"os"
	"os/exec"
)

// spawn starts a solver. If this program dies first, the solver finishes its
// request, which its resource limit bounds, finds its input closed and exits.
func spawn(executable string, stdin, stdout *os.File) (*exec.Cmd, error) {
	cmd := exec.Command(executable, arguments...)
	cmd.Stdin, cmd.Stdout = stdin, stdout
	return cmd, cmd.Start()
}

func kill(solver *os.Process) {
	_ = solver.Kill() // it may have ended already
}
