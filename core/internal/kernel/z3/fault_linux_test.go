package z3

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func useFakeSolver(t *testing.T, script string) {
	path := filepath.Join(t.TempDir(), "fake z3")
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	t.Setenv(PathVariable, path)
}

func TestFaultySolversGiveUnknown(t *testing.T) {
	for name, script := range map[string]string{
		"dies":          "exit 3",
		"dies halfway":  "echo unsat",
		"hangs":         "exec sleep 60",
		"garbage":       "echo ')(&*'; exec sleep 60",
		"endless words": "exec yes unsat",
		"endless depth": "exec yes '('",
		"error first":   "echo '(error \"x\") unsat (:rlimit 1) " + endOfReply + "'; exec sleep 60",
	} {
		t.Run(name, func(t *testing.T) {
			useFakeSolver(t, script)
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			defer cancel()
			reply := Ask(ctx, equalTo(1))
			assert.Equal(t, Unknown, reply.Status)
			assert.Error(t, reply.Fault)
			assert.Empty(t, solvers.slots)
		})
	}
}

func TestImpostorIsAnError(t *testing.T) {
	useFakeSolver(t, "echo hello")
	assert.ErrorContains(t, Greet(t.Context()), "does not answer as the Z3 solver does")
}

func TestMemoryIsCapped(t *testing.T) {
	useFakeSolver(t, `exec "`+configuredPath()+`" "$@" -memory:40`)
	reply := Ask(t.Context(), Request{Check: "(check-sat-using qfbv)", Script: `
		(declare-const x (_ BitVec 4096)) (declare-const y (_ BitVec 4096))
		(assert (= (bvmul x y) (bvudiv x y)))`})
	assert.Equal(t, Unknown, reply.Status)
}

func TestMemoryIsCappedFromOutside(t *testing.T) {
	outcome := filepath.Join(t.TempDir(), "outcome")
	useFakeSolver(t, `for size in 3G 3M; do dd if=/dev/zero of=/dev/null bs=$size count=1 2>/dev/null; echo $?; done >"`+outcome+`"`)
	assert.Equal(t, Unknown, Ask(t.Context(), equalTo(1)).Status)
	statuses, err := os.ReadFile(outcome)
	require.NoError(t, err)
	assert.Equal(t, "1\n0\n", string(statuses), "only the small buffer fits")
}

func TestAStoppedSolverTakesItsChildrenWithIt(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	useFakeSolver(t, `sleep 600 >"`+fifo+`" & wait`)
	p, err := start(configuredPath())
	require.NoError(t, err)
	held, err := os.Open(fifo)
	require.NoError(t, err)
	defer closeAll(held)
	p.stop()
	require.NoError(t, held.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err = io.ReadAll(held)
	assert.NoError(t, err)
}

// The test runs itself as a parent that starts a busy solver and is then
// killed. The solver holds a pipe open, which ends only when it has died.
func TestSolverDiesWithItsParent(t *testing.T) {
	if os.Getenv("Z3_TEST_PARENT") != "" {
		p, err := start(configuredPath())
		require.NoError(t, err)
		require.NoError(t, p.send(hard+"(check-sat)\n"))
		fmt.Println("busy")
		<-p.exited
		return
	}
	held, holder, err := os.Pipe()
	require.NoError(t, err)
	defer closeAll(held)
	useFakeSolver(t, `"`+configuredPath()+`" "$@"; exit`) // Z3 is then a grandchild
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "Z3_TEST_PARENT=1")
	parent.Stdout, parent.ExtraFiles = holder, []*os.File{holder}
	require.NoError(t, parent.Start())
	closeAll(holder)

	output := bufio.NewReader(held)
	line, err := output.ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "busy\n", line)
	require.NoError(t, parent.Process.Kill())
	require.Error(t, parent.Wait())
	require.NoError(t, held.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err = io.ReadAll(output)
	assert.NoError(t, err)
}
