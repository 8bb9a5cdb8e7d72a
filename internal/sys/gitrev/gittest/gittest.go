// Package gittest makes throwaway git repositories for tests.
package gittest

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// A Repo is a git repository in a test's temporary folder.
type Repo struct {
	Dir string
	t   testing.TB
}

// New makes a repository whose one commit holds files, which maps slash-separated paths to contents.
func New(t testing.TB, files map[string]string) *Repo {
	r := &Repo{Dir: t.TempDir(), t: t}
	r.Git("init", "--quiet")
	r.Commit(files)
	return r
}

// Path returns the absolute path of a file in the work tree.
func (r *Repo) Path(name string) string { return filepath.Join(r.Dir, filepath.FromSlash(name)) }

// Write changes the work tree.
func (r *Repo) Write(files map[string]string) {
	for name, content := range files {
		require.NoError(r.t, os.MkdirAll(filepath.Dir(r.Path(name)), 0o777))
		require.NoError(r.t, os.WriteFile(r.Path(name), []byte(content), 0o666))
	}
}

// Commit writes files and commits the whole work tree.
func (r *Repo) Commit(files map[string]string) {
	r.Write(files)
	r.Git("add", "--all")
	r.Git("commit", "--quiet", "--allow-empty", "--message=Test")
}

// Git runs a git command, free of the user's own configuration, and returns its output.
func (r *Repo) Git(args ...string) string {
	cmd := exec.Command("git", slices.Concat([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args)...)
	cmd.Dir = r.Dir
	cmd.Env = append(cmd.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	out, err := cmd.CombinedOutput()
	require.NoError(r.t, err, "git %v: %s", args, out)
	return string(out)
}
