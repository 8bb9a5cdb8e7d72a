// Package gitrev reads a git revision as an overlay on the work tree.
//
// Nothing is checked out: the go command is told which files read differently at the revision,
// so replace directives, workspaces and ignored generated files keep working, and the cost is
// that of the change. Only git commands that write nothing are run.
package gitrev

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A Revision is a commit, seen from the work tree.
type Revision struct {
	Name   string // as the user wrote it
	Commit string // the full hash
	Root   string // the top of the work tree

	// Overlay maps absolute paths to what they held at the revision, for just the files that differ.
	// A source file that did not exist then holds a stub that no build includes.
	Overlay map[string][]byte
	// Changed lists the absolute paths that differ, in order. Of the untracked files it has those that a build may pick up.
	Changed []string
}

// Open resolves name in the repository that holds dir.
// Under go test, it also makes the cached result depend on where the repository's references point.
func Open(ctx context.Context, dir, name string) (*Revision, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	repo, err := findRepository(ctx, dir)
	if err != nil {
		return nil, fmt.Errorf("revision %q: %w", name, err)
	}
	repo.watchReferences()
	commit, err := repo.resolve(ctx, name)
	if err != nil {
		return nil, err
	}
	rev := &Revision{Name: name, Commit: commit, Root: repo.root, Overlay: map[string][]byte{}}
	if err := rev.addOverlay(ctx, repo.root, commit); err != nil {
		return nil, fmt.Errorf("reading revision %q: %w", name, err)
	}
	slices.Sort(rev.Changed)
	return rev, nil
}

// ReadFile returns what the file at the absolute path held at the revision.
func (r *Revision) ReadFile(path string) ([]byte, error) {
	content, differs := r.Overlay[path]
	switch {
	case !differs:
		return os.ReadFile(path)
	case string(content) == absent:
		return nil, &os.PathError{Op: "open at " + r.Name, Path: path, Err: os.ErrNotExist}
	}
	return content, nil
}

type repository struct {
	root    string
	gitDirs []string // the work tree's own folder, and the one it shares with other work trees
	shallow bool
}

func findRepository(ctx context.Context, dir string) (*repository, error) {
	out, err := git(ctx, dir, "", "rev-parse", "--show-toplevel", "--git-dir", "--git-common-dir", "--is-shallow-repository")
	if errors.Is(err, exec.ErrNotFound) {
		return nil, errors.New("git is not on PATH; install it, or pin the old version with pequod-gen -pin")
	}
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) != 4 {
		return nil, errors.Join(fmt.Errorf("%s is not in a git work tree; run this inside a clone, or pin the old version with pequod-gen -pin", dir), err)
	}
	physical, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	repo := &repository{root: spelledAs(dir, filepath.FromSlash(lines[0])), shallow: lines[3] == "true"}
	for _, gitDir := range lines[1:3] {
		if !filepath.IsAbs(gitDir) {
			gitDir = filepath.Join(physical, gitDir)
		}
		repo.gitDirs = append(repo.gitDirs, gitDir)
	}
	return repo, nil
}

// spelledAs names root by a prefix of dir if it can. Git resolves symbolic links and the
// go command does not, and an overlay is keyed by the go command's spelling.
func spelledAs(dir, root string) string {
	want, err := os.Stat(root)
	if err != nil {
		return root
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if got, err := os.Stat(dir); err == nil && os.SameFile(got, want) {
			return dir
		}
	}
	return root
}

func (r *repository) resolve(ctx context.Context, name string) (string, error) {
	if name == "" || strings.HasPrefix(name, "-") {
		return "", fmt.Errorf("%q is not a revision; name a branch, tag or commit, such as HEAD or origin/main", name)
	}
	out, err := git(ctx, r.root, "", "rev-parse", "--verify", "--quiet", name+"^{commit}")
	switch {
	case err == nil:
		return strings.TrimSpace(string(out)), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case r.shallow:
		return "", fmt.Errorf("revision %q is not in this clone, which is shallow; "+
			"run git fetch --unshallow, or in GitHub Actions give actions/checkout fetch-depth: 0", name)
	}
	return "", fmt.Errorf("unknown revision %q; check it with git log --oneline --all, or run git fetch if it is on a remote", name)
}

// git runs one git command in dir and returns its standard output.
func git(ctx context.Context, dir, stdin string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GIT_OPTIONAL_LOCKS=0")
	cmd.Stdin = strings.NewReader(stdin)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("git %s: %w: %s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return out, nil
}
