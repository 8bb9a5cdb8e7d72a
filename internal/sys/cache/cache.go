// Package cache remembers proofs between runs.
//
// An entry is a file named for the hash of everything that its proof depends
// on. It is written under another name and then renamed, so concurrent runs
// see a whole entry or none, and it starts with a checksum, so a damaged or
// misplaced entry is a miss. The cache is only ever a short cut: no failure to
// read or write it is an error.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/pequod-go/pequod/internal/sys/env"
)

// maxEntry is far above any real proof; a larger file is not read.
const maxEntry = 16 << 20

// A Cache is a folder of entries. The nil Cache keeps nothing.
type Cache struct{ dir string }

// Open returns the cache that PEQUOD_CACHE names, by default a folder in the
// user's cache directory. It returns nil if that is "off" or there is none.
func Open() *Cache {
	dir := env.Cache.Get()
	switch dir {
	case "off":
		return nil
	case "":
		base, err := os.UserCacheDir()
		if err != nil {
			return nil
		}
		dir = filepath.Join(base, "pequod")
	}
	return &Cache{dir: dir}
}

// A Key names an entry.
type Key [sha256.Size]byte

// KeyOf hashes the parts, and the version of Pequod.
func KeyOf(parts ...string) Key {
	hash := sha256.New()
	for _, part := range append([]string{version()}, parts...) {
		hash.Write(fmt.Appendf(nil, "%d:%s", len(part), part))
	}
	return Key(hash.Sum(nil))
}

// Get returns what Put stored under key.
func (c *Cache) Get(key Key) ([]byte, bool) {
	if c == nil {
		return nil, false
	}
	file, err := os.Open(c.path(key))
	if err != nil {
		return nil, false
	}
	defer file.Close()
	entry, err := io.ReadAll(io.LimitReader(file, maxEntry))
	sum, data, found := bytes.Cut(entry, []byte("\n"))
	if err != nil || !found || string(sum) != checksum(key, data) {
		return nil, false
	}
	return data, true
}

// Put stores data under key, if it can.
func (c *Cache) Put(key Key, data []byte) {
	if c == nil {
		return
	}
	path := c.path(key)
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return
	}
	file, err := os.CreateTemp(filepath.Dir(path), "partial-*")
	if err != nil {
		return
	}
	_, err = fmt.Fprintf(file, "%s\n%s", checksum(key, data), data)
	if file.Close() != nil || err != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
	}
}

func (c *Cache) path(key Key) string {
	name := hex.EncodeToString(key[:])
	return filepath.Join(c.dir, name[:2], name[2:]+".proof")
}

func checksum(key Key, data []byte) string {
	sum := sha256.Sum256(append(key[:], data...))
	return hex.EncodeToString(sum[:])
}
