package cache

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func open(t *testing.T) *Cache {
	t.Helper()
	t.Setenv("PEQUOD_CACHE", filepath.Join(t.TempDir(), "a folder"))
	return Open()
}

func TestGetReturnsWhatPutStored(t *testing.T) {
	c := open(t)
	c.Put(KeyOf("ab", "c"), []byte("two\nlines"))

	data, ok := c.Get(KeyOf("ab", "c"))
	assert.True(t, ok)
	assert.Equal(t, "two\nlines", string(data))

	_, ok = c.Get(KeyOf("a", "bc"))
	assert.False(t, ok, "the boundary between parts is part of the key")
}

func TestOffKeepsNothing(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	c := Open()
	c.Put(KeyOf("k"), []byte("proof"))
	_, ok := c.Get(KeyOf("k"))
	assert.False(t, ok)
	assert.NoDirExists(t, "off")
}

func TestDamagedEntryIsAMiss(t *testing.T) {
	c, key, other := open(t), KeyOf("k"), KeyOf("other")
	c.Put(key, []byte("proof"))
	c.Put(other, []byte("proof"))
	whole, err := os.ReadFile(c.path(key))
	require.NoError(t, err)
	misplaced, err := os.ReadFile(c.path(other))
	require.NoError(t, err)

	for name, entry := range map[string][]byte{
		"empty":     nil,
		"truncated": whole[:len(whole)-1],
		"edited":    []byte(strings.Replace(string(whole), "proof", "spoof", 1)),
		"misplaced": misplaced,
	} {
		require.NoError(t, os.WriteFile(c.path(key), entry, 0o600))
		_, ok := c.Get(key)
		assert.False(t, ok, name)
	}
}

func TestUnwritableFolderIsAMiss(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(file, []byte("mine"), 0o600))
	c := &Cache{dir: file}
	c.Put(KeyOf("k"), []byte("proof"))
	_, ok := c.Get(KeyOf("k"))
	assert.False(t, ok)
}

func TestConcurrentWritersLeaveOneWholeEntry(t *testing.T) {
	c, key, proof := open(t), KeyOf("k"), strings.Repeat("lemma\n", 10_000)
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			c.Put(key, []byte(proof))
			if data, ok := c.Get(key); ok {
				assert.Len(t, data, len(proof))
			}
		})
	}
	group.Wait()
	files, err := os.ReadDir(filepath.Dir(c.path(key)))
	require.NoError(t, err)
	assert.Len(t, files, 1)
}

func TestSourceVersionFollowsTheSources(t *testing.T) {
	root, later := t.TempDir(), time.Now().Add(time.Hour)
	for _, dir := range []string{"core", "frontend", "internal"} {
		require.NoError(t, os.Mkdir(filepath.Join(root, dir), 0o700))
	}
	write := func(name, text string) string {
		require.NoError(t, os.WriteFile(filepath.Join(root, "core", name), []byte(text), 0o600))
		return sourceVersion(root, later)
	}

	first := write("check.go", "one")
	assert.Equal(t, first, write("check_test.go", "tests do not count"))
	assert.NotEqual(t, first, write("check.go", "one more"))
	assert.Empty(t, sourceVersion(root, time.Now().Add(-time.Hour)), "the binary is older than its sources")
}
