package gitrev

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// absent stands in for a source file that a revision lacks, since an overlay cannot remove one.
// In place of an embedded file it at least shows that something has changed.
const absent = "//go:build absent && !absent\n\npackage absent\n"

const submoduleMode = "160000"

// addOverlay adds the files under root that read differently at commit.
func (r *Revision) addOverlay(ctx context.Context, root, commit string) error {
	embedding := embedders{root, map[string]bool{}}
	isBuilt := func(path string) bool { return isSource(path) || embedding.mayEmbed(path) }
	paths, submodules, err := mayDiffer(ctx, root, commit, isBuilt)
	if err != nil {
		return err
	}
	linked, err := throughLinks(ctx, root, commit, paths)
	if err != nil {
		return err
	}
	paths = slices.Compact(slices.Sorted(slices.Values(append(paths, linked...))))
	// The go command builds no file with a line break in its name, and git's batch mode cannot name one.
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.ContainsAny(path, "\r\n") })
	old, err := readObjects(ctx, root, commit, paths)
	if err != nil {
		return err
	}
	for _, path := range paths {
		file := filepath.Join(root, filepath.FromSlash(path))
		then, existed := old[path].content(root)
		switch {
		case existed && !holds(file, then):
			r.Overlay[file], r.Changed = then, append(r.Changed, file)
		case !existed && exists(file):
			if r.Changed = append(r.Changed, file); isBuilt(path) && filepath.Ext(path) != ".syso" {
				r.Overlay[file] = []byte(absent)
			}
		}
	}
	for path, commit := range submodules {
		if err := r.addOverlay(ctx, filepath.Join(root, filepath.FromSlash(path)), commit); err != nil {
			return fmt.Errorf("submodule %s (run git submodule update --init, and git fetch in it): %w", path, err)
		}
	}
	return nil
}

// mayDiffer lists the paths that git cannot vouch are the same as at commit,
// and the commits that the changed submodules were at.
// It uses diff-index because git diff rewrites the index.
func mayDiffer(ctx context.Context, root, commit string, isBuilt func(string) bool) (paths []string, submodules map[string]string, err error) {
	changed, err := git(ctx, root, "", "diff-index", "-z", "--no-renames", commit, "--")
	if err != nil {
		return nil, nil, err
	}
	submodules = map[string]string{}
	for record := range slices.Chunk(splitNUL(changed), 2) {
		status, path := strings.Fields(record[0]), record[1] // ":oldmode newmode oldhash newhash status"
		if status[0] != ":"+submoduleMode {
			paths = append(paths, path)
		} else if status[1] == submoduleMode {
			submodules[path] = status[2]
		}
	}
	listed, err := git(ctx, root, "", "ls-files", "-z", "-v", "--cached", "--others", "--exclude-standard")
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range splitNUL(listed) {
		// Any tag but H is a file that is untracked, or that git was told not to look at.
		if tag, path, _ := strings.Cut(entry, " "); tag != "H" && (isBuilt(path) || filepath.Ext(path) == ".java") {
			paths = append(paths, path)
		}
	}
	return paths, submodules, nil
}

func splitNUL(out []byte) []string {
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == 0 })
}

// isSource reports whether the go command would pick the file up just because it is there.
func isSource(path string) bool {
	return slices.Contains(sourceExtensions, filepath.Ext(path))
}

var sourceExtensions = strings.Fields(`.go .s .S .sx .c .cc .cpp .cxx .m .h .hh .hpp .hxx .f .F .for .f90 .swig .swigcxx .syso`)

func holds(file string, content []byte) bool {
	now, err := os.ReadFile(file)
	return err == nil && bytes.Equal(now, content)
}

func exists(file string) bool {
	info, err := os.Stat(file)
	return err == nil && !info.IsDir()
}
