package endtoend

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

const (
	patience = 2 * time.Minute
	tick     = 5 * time.Millisecond
)

// processes lists the names of the live processes that the project's commands led to: they inherit its TMPDIR.
func (p project) processes() (names []string) {
	paths, _ := filepath.Glob("/proc/[0-9]*")
	for _, path := range paths {
		if environment, _ := os.ReadFile(path + "/environ"); strings.Contains(string(environment), "TMPDIR="+p.temp) {
			name, _ := os.ReadFile(path + "/comm")
			names = append(names, strings.TrimSpace(string(name)))
		}
	}
	return names
}

// runs reports whether the name of one of those starts with prefix. Replay numbers its binaries.
func (p project) runs(prefix string) bool {
	return slices.ContainsFunc(p.processes(), func(name string) bool { return strings.HasPrefix(name, prefix) })
}

// start runs the test binary in a process group of its own, as a terminal would.
func (p project) start(args ...string) (*exec.Cmd, *strings.Builder) {
	cmd, output := p.command("./stress.test", args...), &strings.Builder{}
	cmd.SysProcAttr, cmd.Stdout, cmd.Stderr = &syscall.SysProcAttr{Setpgid: true}, output, output
	require.NoError(p, cmd.Start())
	return cmd, output
}

func TestNothingOutlivesTheTest(t *testing.T) {
	built := newProject(t, "stress")
	built.goCommand("test", "-c", "-o", "stress.test")
	built.addOlderCode()
	for _, c := range []struct {
		name, test, busy string
		signal           syscall.Signal
	}{
		{"Ctrl-C while solving", "TestHardToDecide", "z3", syscall.SIGINT},
		{"Ctrl-C while replaying", "TestSlowToReplay", "replay", syscall.SIGINT},
		// A test that times out ends like this: at once, with no deferred call run and no signal for its children.
		{"killed while solving", "TestHardToDecide", "z3", syscall.SIGKILL},
		{"killed while replaying", "TestSlowToReplay", "replay", syscall.SIGKILL},
		{"killed while compiling Java", "TestJavaToCompile", "javac", syscall.SIGKILL},
		{"Ctrl-C while loading a revision", "TestSlowToLoad", "sleep", syscall.SIGINT},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := project{t, built.dir, t.TempDir()}
			cmd, _ := p.start("-test.run=" + c.test)
			require.Eventually(t, func() bool { return p.runs(c.busy) }, patience, tick)
			target := cmd.Process.Pid
			if c.signal == syscall.SIGINT {
				target = -target
			}
			require.NoError(t, syscall.Kill(target, c.signal))
			require.Error(t, cmd.Wait())
			p.assertNothingIsLeft()
		})
	}
	t.Run("a time-out", func(t *testing.T) {
		p := project{t, built.dir, t.TempDir()}
		cmd, output := p.start("-test.run=TestPastTheDeadline", "-test.timeout=2s")
		require.Error(t, cmd.Wait())
		assert.Contains(t, output.String(), "test timed out")
		p.assertNothingIsLeft()
	})
}

// addOlderCode gives the project a stored JVM method with its source, and a revision that differs from the work tree.
func (p project) addOlderCode() {
	for _, name := range []string{"Ends.java", "testdata/pequod/Ends.ir"} {
		text, err := os.ReadFile(filepath.Join("../../check/testdata/stored", name))
		require.NoError(p, err)
		require.NoError(p, suite.WriteFiles(p.dir, map[string]string{name: string(text)}))
	}
	git := []string{"-c", "user.name=test", "-c", "user.email=test@example.com"}
	for _, args := range [][]string{{"init"}, {"add", "stress.go"}, {"commit", "-m", "Start"}} {
		out, err := p.command("git", slices.Concat(git, args)...).CombinedOutput()
		require.NoError(p, err, string(out))
	}
}

func (p project) assertNothingIsLeft() {
	assert.Eventually(p, func() bool { return len(p.processes())+len(p.temporaryFiles()) == 0 }, 20*time.Second, tick)
}

func TestParallelAssertionsShareTheSolvers(t *testing.T) {
	p := newProject(t, "stress")
	if *thorough {
		p.goCommand("test", "-race", "-c", "-o", "stress.test")
	} else {
		p.goCommand("test", "-c", "-o", "stress.test")
	}
	cmd, output := p.start("-test.run=TestParallel", "-test.parallel=200")
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for most := 0; ; {
		select {
		case <-time.After(10 * tick):
			most = max(most, len(slices.DeleteFunc(p.processes(), func(name string) bool { return name != "z3" })))
		case err := <-done:
			require.NoError(t, err, output.String())
			assert.Positive(t, most)
			assert.LessOrEqual(t, most, runtime.NumCPU())
			return
		}
	}
}
