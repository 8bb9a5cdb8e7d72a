package gitrev

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
)

// An object is what a path leads to at a commit, once symbolic links are followed.
type object struct {
	kind string // "blob", "tree", "symlink" for a link out of the repository, or "" for nothing
	hash string
	data []byte
}

// content returns what reading the object's path gave, if it was a file.
func (o object) content(root string) ([]byte, bool) {
	if o.kind != "symlink" {
		return o.data, o.kind == "blob"
	}
	data, err := os.ReadFile(o.outside(root))
	return data, err == nil
}

// outside is where a link out of the repository leads.
func (o object) outside(root string) string {
	if target := filepath.FromSlash(string(o.data)); filepath.IsAbs(target) {
		return target
	}
	return filepath.Join(root, filepath.FromSlash(string(o.data)))
}

func readObjects(ctx context.Context, root, commit string, paths []string) (map[string]object, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	var request strings.Builder
	for _, path := range paths {
		request.WriteString(commit + ":" + path + "\n")
	}
	out, err := git(ctx, root, request.String(), "cat-file", "--batch", "--follow-symlinks")
	if err != nil {
		return nil, err
	}
	objects := map[string]object{}
	for _, path := range paths {
		var header []byte
		header, out, _ = bytes.Cut(out, []byte("\n"))
		if bytes.HasSuffix(header, []byte(" missing")) {
			continue
		}
		fields := strings.Fields(string(header)) // "hash kind size", or "kind size" for a link that leads to no object
		size, err := strconv.Atoi(string(header[bytes.LastIndexByte(header, ' ')+1:]))
		if err != nil || len(fields) < 2 || size < 0 || size >= len(out) {
			return nil, fmt.Errorf("git cat-file answered %q for %s", header, path)
		}
		objects[path], out = object{kind: fields[len(fields)-2], hash: fields[0], data: out[:size:size]}, out[size+1:]
	}
	return objects, nil
}

const linkMode = "120000"

// An entry is a line of git ls-tree.
type entry struct{ mode, path string }

func listTree(ctx context.Context, root, tree string) (entries []entry, err error) {
	out, err := git(ctx, root, "", "ls-tree", "-r", "-z", "--full-tree", tree)
	for _, line := range splitNUL(out) {
		details, name, _ := strings.Cut(line, "\t")
		mode, _, _ := strings.Cut(details, " ")
		if filepath.IsLocal(name) && !strings.ContainsAny(name, "\r\n") {
			entries = append(entries, entry{mode, name})
		}
	}
	return entries, err
}

// throughLinks lists the paths that are read through a symbolic link, at commit or among changed.
// Git sees no change in a link when what it leads to changes, and none in the files below a link that now leads elsewhere.
func throughLinks(ctx context.Context, root, commit string, changed []string) (paths []string, err error) {
	entries, err := listTree(ctx, root, commit)
	if err != nil {
		return nil, err
	}
	var links []string
	for _, e := range entries {
		if e.mode == linkMode {
			links = append(links, e.path)
		}
	}
	for _, name := range changed {
		if info, err := os.Lstat(filepath.Join(root, name)); err == nil && info.Mode()&fs.ModeSymlink != 0 && !strings.ContainsAny(name, "\r\n") {
			links = append(links, name)
		}
	}
	targets, err := readObjects(ctx, root, commit, links)
	if err != nil {
		return nil, err
	}
	for _, link := range links {
		paths = append(paths, link)
		now := filepath.Join(root, filepath.FromSlash(link))
		switch target := targets[link]; target.kind {
		case "tree":
			below, err := listTree(ctx, root, target.hash)
			if err != nil {
				return nil, err
			}
			for _, e := range below {
				paths = append(paths, path.Join(link, e.path))
			}
		case "symlink":
			if isSameFile(target.outside(root), now) {
				continue
			}
			paths = append(paths, sourcesBelow(target.outside(root), link)...)
		}
		paths = append(paths, sourcesBelow(now, link)...)
	}
	return paths, nil
}

// sourcesBelow lists the source files in a folder, by their paths under prefix.
func sourcesBelow(folder, prefix string) (paths []string) {
	_ = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && isSource(name) {
			paths = append(paths, path.Join(prefix, name))
		}
		return nil // what is no folder has nothing below it
	})
	return paths
}

func isSameFile(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return first != nil && second != nil && os.SameFile(first, second)
}

// Export writes the revision's tracked files into folder. A symbolic link becomes a copy of its file.
func (r *Revision) Export(ctx context.Context, folder string) error {
	entries, err := listTree(ctx, r.Root, r.Commit)
	if err != nil {
		return err
	}
	var paths []string
	for _, e := range entries {
		if e.mode != submoduleMode {
			paths = append(paths, e.path)
		}
	}
	objects, err := readObjects(ctx, r.Root, r.Commit, paths)
	if err != nil {
		return err
	}
	for name, o := range objects {
		content, isFile := o.content(r.Root)
		if !isFile {
			continue
		}
		file := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(file), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(file, content, 0o600); err != nil {
			return err
		}
	}
	return nil
}
