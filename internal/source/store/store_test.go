package store_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/source/store"
)

func save(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
}

// render works in the current directory, as pequod-gen does.
func render(t *testing.T, name string, sources ...store.Source) (store.Header, store.File) {
	dir, err := os.Getwd()
	require.NoError(t, err)
	header := store.Header{
		Edition: store.Edition,
		Name:    name, Dir: dir, Args: []string{"-cp", "my lib.jar", name}, ClassPath: []string{filepath.Join(dir, "my lib.jar")}, Sources: sources,
		Functions: []store.Function{{Name: "A.f()", Proc: "f", Class: "A", Member: "f", Descriptor: "()V"}},
	}
	program := ir.NewProgram(&ir.Proc{Name: "f", Pos: ir.Pos{File: filepath.Join(dir, "A.java"), Line: 2}, Signature: &ir.Signature{Name: "A.f"}})
	file, err := store.Render(store.Folder, header, program, nil)
	require.NoError(t, err)
	assert.NotContains(t, string(file.Text), dir)
	return header, file
}

func onlyUnit(t *testing.T) *store.Unit {
	units, err := store.Open(store.Folder)
	require.NoError(t, err)
	require.Len(t, units, 1)
	return units[0]
}

func TestAFileGoesStaleWithItsSource(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "A.java", "class A {\n}\n")
	source, err := store.NewSource("A.java")
	require.NoError(t, err)
	header, file := render(t, "A.java", source)
	require.NoError(t, file.Write())
	assert.Equal(t, header, onlyUnit(t).Header)

	save(t, "A.java", "\ufeffclass A {\r\n}\r\n")
	assert.NoError(t, onlyUnit(t).Stale())
	save(t, "A.java", "class A { int x; }\n")
	assert.ErrorIs(t, onlyUnit(t).Stale(), store.ErrStale)
	assert.ErrorContains(t, onlyUnit(t).Stale(), "Renew it with: pequod-gen -cp 'my lib.jar' A.java")
	require.NoError(t, os.Remove("A.java"))
	assert.NoError(t, onlyUnit(t).Stale())
	save(t, "Renamed.java", "class Renamed {}\n")
	assert.ErrorContains(t, onlyUnit(t).Stale(), "A.java is gone")
}

func TestAFileSavedOnWindowsIsTheSame(t *testing.T) {
	t.Chdir(t.TempDir())
	_, file := render(t, "A")
	assert.False(t, file.IsCurrent())
	save(t, file.Path, "\ufeff"+string(bytes.ReplaceAll(file.Text, []byte("\n"), []byte("\r\n"))))

	assert.True(t, file.IsCurrent())
	program, err := onlyUnit(t).Program()
	require.NoError(t, err)
	assert.Equal(t, ir.Pos{File: "A.java", Line: 2}, program.Procs["f"].Pos)
}

func TestNamesDoNotCollide(t *testing.T) {
	t.Chdir(t.TempDir())
	for range 2 {
		for _, name := range []string{"A.f", "A.F", "A.java", "other/A.java", "A.f(int)", "A.f(int[])", "Ä.ö"} {
			_, file := render(t, name)
			require.NoError(t, file.Write())
		}
	}
	entries, err := os.ReadDir(store.Folder)
	require.NoError(t, err)
	assert.Len(t, entries, 7)
}

func TestOtherFilesAreNeverReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	_, file := render(t, "A")
	save(t, file.Path, "mine")

	assert.ErrorContains(t, file.Write(), "was not written by pequod-gen")
	kept, err := os.ReadFile(file.Path)
	require.NoError(t, err)
	assert.Equal(t, "mine", string(kept))
}

func TestADamagedFileNamesTheRemedy(t *testing.T) {
	t.Chdir(t.TempDir())
	_, file := render(t, "A")
	for _, cut := range []int{len(file.Text) - 5, bytes.Index(file.Text, []byte("(proc"))} {
		save(t, file.Path, string(file.Text[:cut]))
		_, err := onlyUnit(t).Program()
		assert.ErrorContains(t, err, "Renew it with: pequod-gen")
	}
	save(t, file.Path, string(file.Text[:60]))
	_, err := store.Open(store.Folder)
	assert.ErrorContains(t, err, "run pequod-gen again")
}

func TestAPinKeepsToItsWordSize(t *testing.T) {
	pin := store.Unit{Header: store.Header{Pin: "before", IntSize: strconv.IntSize}}
	assert.NoError(t, pin.Stale())
	pin.IntSize = 32 + 64 - strconv.IntSize
	assert.ErrorContains(t, pin.Stale(), "was pinned where an int has")
}

// A write in place would show through the second link, as it would to a reader that has the file open.
func TestAFileIsReplacedAllAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	_, file := render(t, "A.java")
	require.NoError(t, file.Write())
	require.NoError(t, os.Link(file.Path, "reader"))
	before := file.Text
	file.Text = append(slices.Clip(before), "# more\n"...)
	require.NoError(t, file.Write())

	seen, err := os.ReadFile("reader")
	require.NoError(t, err)
	assert.Equal(t, before, seen)
	assert.True(t, file.IsCurrent())
	entries, err := os.ReadDir(store.Folder)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

// A file that opens must also link, or be refused, without a panic.
func FuzzOpen(f *testing.F) {
	stored, err := os.ReadFile("../../../examples/refactor/testdata/pequod/countAbove@before.ir")
	require.NoError(f, err)
	f.Add(stored)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text []byte) {
		save(t, filepath.Join(dir, "f.ir"), string(text))
		units, err := store.Open(dir)
		if err != nil {
			assert.ErrorContains(t, err, "f.ir")
			return
		}
		program, err := units[0].Program()
		if err != nil {
			assert.ErrorContains(t, err, "f.ir")
			return
		}
		assert.NotPanics(t, func() { _, _ = link.Link(program, units[0].Functions[0].Proc, link.Options{}) })
	})
}
