package endtoend

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

var thorough = flag.Bool("thorough", false, "also run the tests that compile the standard library anew")

func needThorough(t *testing.T) {
	t.Helper()
	if !*thorough {
		t.Skip("run with -thorough")
	}
}

// A project is a copy of a folder of testdata, as a module that uses this checkout.
type project struct {
	*testing.T
	dir, temp string
}

func newProject(t *testing.T, name string) project {
	t.Helper()
	p := project{t, filepath.Join(t.TempDir(), "a path with spaces", "größe"), t.TempDir()}
	require.NoError(t, os.CopyFS(p.dir, os.DirFS(filepath.Join("testdata", name))))
	require.NoError(t, suite.NewModule(t.Context(), p.dir))
	return p
}

func (p project) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = p.dir
	cmd.Env = append(cmd.Environ(), "PEQUOD_CACHE=off", "PEQUOD_TIMEOUT=1m", "TMPDIR="+p.temp)
	return cmd
}

// goCommand runs the go command, which must succeed and leave no temporary file.
func (p project) goCommand(args ...string) string {
	p.Helper()
	out, err := p.command("go", args...).CombinedOutput()
	require.NoError(p, err, string(out))
	assert.Empty(p, p.temporaryFiles())
	return string(out)
}

func (p project) temporaryFiles() []os.DirEntry {
	entries, err := os.ReadDir(p.temp)
	require.NoError(p, err)
	return entries
}
