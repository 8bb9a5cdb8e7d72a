//go:build unix

package scratch

import (
	"context"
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

func TestRunKeepsTemporaryFilesInTheFolder(t *testing.T) {
	folder, err := New()
	require.NoError(t, err)
	out, err := folder.Run(t.Context(), "", "sh", "-c", `printf %s "$TMPDIR"; echo why >&2; exit 3`)
	require.ErrorContains(t, err, "why")
	assert.Equal(t, folder.Path, string(out))
	folder.Close()
	assert.NoDirExists(t, folder.Path)
}

// holdOpen runs a command with a child, both of which keep fifo open for as long as they live.
func holdOpen(ctx context.Context, fifo string) error {
	folder, err := New()
	if err != nil {
		return err
	}
	defer folder.Close()
	_, err = folder.Run(ctx, "", "sh", "-c", `exec >"$0"; sleep 1000 & echo; wait`, fifo)
	return err
}

// awaitEnd calls stop once the holders of a new fifo run, and returns when they are all gone.
func awaitEnd(t *testing.T, start func(fifo string), stop func()) {
	t.Helper()
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	start(fifo)
	pipe, err := os.Open(fifo)
	require.NoError(t, err)
	defer pipe.Close()
	_, err = pipe.Read(make([]byte, 1))
	require.NoError(t, err)
	stop()
	_, err = io.ReadAll(pipe)
	require.NoError(t, err)
}

func TestCancellingKillsChildrenToo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	awaitEnd(t, func(fifo string) { go func() { done <- holdOpen(ctx, fifo) }() }, cancel)
	assert.ErrorIs(t, <-done, context.Canceled)
}

func TestNothingOutlivesAKilledProcess(t *testing.T) {
	if fifo := os.Getenv("SCRATCH_FIFO"); fifo != "" {
		require.NoError(t, holdOpen(t.Context(), fifo))
		return
	}
	temp := t.TempDir()
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	awaitEnd(t, func(fifo string) {
		victim.Env = append(os.Environ(), "SCRATCH_FIFO="+fifo, "TMPDIR="+temp)
		require.NoError(t, victim.Start())
	}, func() {
		require.NoError(t, victim.Process.Kill())
		require.Error(t, victim.Wait())
	})
	assert.Eventually(t, func() bool {
		left, err := os.ReadDir(temp)
		return err == nil && len(left) == 0
	}, time.Minute, 10*time.Millisecond)
}
