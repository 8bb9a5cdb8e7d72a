package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func readTree(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var text []byte
			text, err = os.ReadFile(filepath.Join(dir, name))
			files[name] = string(text)
		}
		return err
	}))
	return files
}

// layOut commits the old version of a change, and puts the new one in the work tree.
func layOut(t *testing.T, change string) *gittest.Repo {
	old, new := readTree(t, filepath.Join(change, "old")), readTree(t, filepath.Join(change, "new"))
	if java, _ := filepath.Glob(filepath.Join(change, "old", "*.java")); java == nil && old["go.mod"] == "" {
		old["go.mod"] = "module example.com/m\n\ngo 1.26\n"
		new["go.mod"] = old["go.mod"]
	}
	repo := gittest.New(t, old)
	for name := range old {
		require.NoError(t, os.Remove(repo.Path(name)))
	}
	repo.Write(new)
	return repo
}

func TestRecordedChanges(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	t.Setenv("GITHUB_ACTIONS", "")
	t.Setenv("GOFLAGS", "-toolexec=false") // nothing compiles, so counterexamples run in the interpreter, which is far quicker
	root, err := filepath.Abs("../../testdata/changes")
	require.NoError(t, err)
	undecided, err := os.ReadFile(filepath.Join(root, "undecided"))
	require.NoError(t, err)
	wants, _ := fs.Glob(os.DirFS(root), "*/*/want")
	require.NotEmpty(t, wants)
	for _, want := range wants {
		name := strings.TrimSuffix(want, "/want")
		t.Run(name, func(t *testing.T) {
			files := readTree(t, filepath.Join(root, name))
			codes := map[string][]int{"proved": {allProved}, "refuted": {someRefuted}, "not-green": {someRefuted, someUnknown}}[strings.Fields(files["want"])[0]]
			if slices.Contains(strings.Fields(string(undecided)), name) {
				codes = append(codes, someUnknown)
			}
			timeout := "1m"
			if slices.Contains(codes, someUnknown) {
				timeout = "1s" // the search would use any time up
			}
			t.Chdir(layOut(t, filepath.Join(root, name)).Dir)
			got := pequod(t, slices.Concat([]string{"diff", "-timeout", timeout, "HEAD"}, strings.Fields(strings.ReplaceAll(files["flags"], "'", "")))...)
			assert.Contains(t, codes, got.code, "%s\n%s%s", files["want"], got.stdout, got.stderr)
		})
	}
}
