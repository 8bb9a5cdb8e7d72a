package gitrev

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// embedders remembers which folders of a work tree have a Go file that embeds others.
type embedders struct {
	root  string
	known map[string]bool
}

// mayEmbed reports whether the go command might embed a file, named from the root with slashes, just because it is there.
func (e embedders) mayEmbed(file string) bool {
	if name := path.Base(file); slices.Contains([]string{"go.mod", "go.sum", "go.work", "go.work.sum", "modules.txt"}, name) || path.Ext(name) == ".syso" {
		return false // these must stay well formed
	}
	for dir := file; dir != "."; {
		if dir = path.Dir(dir); e.embeds(dir) {
			return true
		}
	}
	return false
}

func (e embedders) embeds(dir string) bool {
	if _, known := e.known[dir]; !known {
		folder := filepath.Join(e.root, filepath.FromSlash(dir))
		entries, _ := os.ReadDir(folder)
		e.known[dir] = slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
			if !strings.HasSuffix(entry.Name(), ".go") {
				return false
			}
			text, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
			return bytes.Contains(text, []byte("//go:embed "))
		})
	}
	return e.known[dir]
}
