package gitrev_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/sys/gitrev"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func TestOverlayHoldsJustWhatDiffers(t *testing.T) {
	repo := gittest.New(t, map[string]string{
		"same.go": "same", "edited.go": "old", "sub dir/gone.go": "gone", "touched.go": "touched", "hidden.go": "old",
		".gitignore": "ignored.go\n",
	})
	repo.Git("update-index", "--assume-unchanged", "hidden.go")
	repo.Write(map[string]string{
		"edited.go": "new", "touched.go": "touched", "hidden.go": "new", "staged.go": "new", "né.go": "new",
		"ignored.go": "generated", "notes.txt": "new",
	})
	repo.Git("add", "staged.go")
	require.NoError(t, os.RemoveAll(repo.Path("sub dir")))
	index, err := os.ReadFile(repo.Path(".git/index"))
	require.NoError(t, err)

	rev, err := gitrev.Open(t.Context(), repo.Dir, "HEAD")
	require.NoError(t, err)

	assert.Len(t, rev.Overlay, 5)
	for name, want := range map[string]string{"same.go": "same", "edited.go": "old", "hidden.go": "old", "sub dir/gone.go": "gone"} {
		got, err := rev.ReadFile(repo.Path(name))
		assert.NoError(t, err)
		assert.Equal(t, want, string(got), name)
	}
	for _, name := range []string{"staged.go", "né.go"} {
		_, err := rev.ReadFile(repo.Path(name))
		assert.ErrorIs(t, err, os.ErrNotExist, name)
	}
	after, err := os.ReadFile(repo.Path(".git/index"))
	require.NoError(t, err)
	assert.Equal(t, index, after, "the index was rewritten")
}

func TestANewFileThatMayBeEmbeddedDiffers(t *testing.T) {
	repo := gittest.New(t, map[string]string{"db/db.go": "//go:embed steps/*\n", "db/steps/1.sql": "one"})
	repo.Write(map[string]string{"db/steps/2.sql": "two", "db/go.mod": "module db", "notes/2.sql": "two"})
	rev, err := gitrev.Open(t.Context(), repo.Dir, "HEAD")
	require.NoError(t, err)
	assert.Len(t, rev.Overlay, 1)
	assert.Contains(t, rev.Overlay, repo.Path("db/steps/2.sql"))
}

func TestErrorsNameTheRemedy(t *testing.T) {
	repo := gittest.New(t, map[string]string{"a.go": "one"})
	repo.Commit(map[string]string{"a.go": "two"})
	shallow := filepath.Join(t.TempDir(), "shallow")
	repo.Git("clone", "--quiet", "--no-local", "--depth=1", repo.Dir, shallow)

	for _, c := range []struct{ dir, name, want string }{
		{repo.Dir, "nowhere", "git fetch"},
		{repo.Dir, "--all", "not a revision"},
		{shallow, "HEAD~1", "git fetch --unshallow"},
		{t.TempDir(), "HEAD", "not in a git work tree"},
	} {
		_, err := gitrev.Open(t.Context(), c.dir, c.name)
		assert.ErrorContains(t, err, c.want)
	}
}

const cachedTest = `package probe

import (
	"testing"

	"github.com/pequod-go/pequod/internal/sys/gitrev"
)

func TestProbe(t *testing.T) {
	if _, err := gitrev.Open(t.Context(), ".", "base"); err != nil {
		t.Fatal(err)
	}
}
`

// The module lies below the top of the repository, where go test does not watch .git by itself.
func TestMovingARevisionDefeatsTheTestCache(t *testing.T) {
	root, err := filepath.Abs("../../..")
	require.NoError(t, err)
	files := map[string]string{"mod/go.mod": "module github.com/pequod-go/pequod\n\ngo 1.26\n", "mod/probe/probe_test.go": cachedTest}
	for _, name := range []string{"embed.go", "gitrev.go", "objects.go", "overlay.go", "testcache.go", "../testcache/testcache.go"} {
		source, err := os.ReadFile(filepath.Join(root, "internal/sys/gitrev", name))
		require.NoError(t, err)
		files["mod/internal/sys/gitrev/"+name] = string(source)
	}
	repo := gittest.New(t, files)
	repo.Git("branch", "base")
	repo.Commit(map[string]string{"notes.txt": "more"})
	past := time.Now().Add(-time.Hour) // so that the move shows however coarse the file system's clock is
	require.NoError(t, os.Chtimes(repo.Path(".git/refs/heads"), past, past))
	cached := func() bool {
		cmd := exec.Command("go", "test", "-vet=off", "./probe")
		cmd.Dir = repo.Path("mod")
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return strings.Contains(string(out), "(cached)")
	}

	require.False(t, cached())
	require.True(t, cached(), "an unmoved revision should keep its cached result")
	repo.Git("branch", "--force", "base", "HEAD")
	assert.False(t, cached())
}
