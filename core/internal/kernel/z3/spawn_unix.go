//go:build unix

package z3

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"syscall"
)

const shell = "/bin/sh"

// cappedScript becomes the solver, under a limit that binds it even if it ignores its own. The limit
// on data leaves room for what Z3 does not count. Linux enforces it; macOS does not.
var cappedScript = fmt.Sprintf(`ulimit -d %d 2>/dev/null; exec "$0" "$@"`, (memoryCap+512)<<10)

// wardenScript remembers the last line of its input, a list of process groups, and kills them when the input ends.
const wardenScript = `while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done`

// The warden is a shell that reads a pipe from this program. However the program ends, the pipe closes.
var warden = struct {
	sync.Mutex
	pipe   io.Writer
	groups map[int]bool
}{groups: map[int]bool{}}

// spawn starts a solver in a process group of its own, since it may be a script with children.
func spawn(executable string, stdin, stdout *os.File) (*exec.Cmd, error) {
	cmd := exec.Command(executable, arguments...)
	if _, err := os.Stat(shell); err == nil {
		cmd = exec.Command(shell, append([]string{"-c", cappedScript}, cmd.Args...)...)
	}
	cmd.Stdin, cmd.Stdout, cmd.SysProcAttr = stdin, stdout, &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	tellWarden(func(groups map[int]bool) { groups[cmd.Process.Pid] = true })
	return cmd, nil
}

// kill ends a solver with all that it has started. Only the first call acts, for the group's number may then be reused.
func kill(solver *os.Process) {
	tellWarden(func(groups map[int]bool) {
		if groups[solver.Pid] {
			_ = syscall.Kill(-solver.Pid, syscall.SIGKILL) // it may have ended already
			delete(groups, solver.Pid)
		}
	})
}

func tellWarden(change func(groups map[int]bool)) {
	warden.Lock()
	defer warden.Unlock()
	change(warden.groups)
	if warden.pipe == nil {
		warden.pipe = startWarden()
	}
	var line []byte
	for group := range warden.groups {
		line = fmt.Appendf(line, "%d ", group)
	}
	_, _ = warden.pipe.Write(append(line, '\n')) // with no warden, a solver still ends when it next reads
}

func startWarden() io.Writer {
	cmd := exec.Command(shell, "-c", wardenScript)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of the reach of Ctrl-C
	pipe, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		return io.Discard
	}
	return pipe
}
