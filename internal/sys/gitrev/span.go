package gitrev

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Span is a change from one revision to another, or to the work tree.
type Span struct {
	Old, New *Revision // New has no Name and no Commit if it is the work tree
	Changed  []string  // the absolute paths that differ between them, in order
}

// OpenSpan reads REV as the change from there to the work tree, and A..B and A...B as git diff does.
func OpenSpan(ctx context.Context, dir, text string) (*Span, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		old, err := Open(ctx, dir, text)
		if err != nil {
			return nil, err
		}
		return &Span{Old: old, New: &Revision{Root: old.Root}, Changed: old.Changed}, nil
	}
	to, fromBase := strings.CutPrefix(to, ".")
	if from == "" && to == "" {
		return nil, fmt.Errorf("%q names no revision; write A..B, as in v1.2.0..HEAD", text)
	}
	old, err := Open(ctx, dir, cmp.Or(from, "HEAD"))
	if err != nil {
		return nil, err
	}
	new, err := Open(ctx, dir, cmp.Or(to, "HEAD"))
	if err != nil {
		return nil, err
	}
	if fromBase {
		base, err := git(ctx, old.Root, "", "merge-base", old.Commit, new.Commit)
		if err != nil {
			return nil, fmt.Errorf("%s and %s have no common ancestor in this clone; fetch more history, or write %[1]s..%[2]s", old.Name, new.Name)
		}
		const shortHash = 12
		if old, err = Open(ctx, dir, string(base[:shortHash])); err != nil {
			return nil, err
		}
	}
	s := &Span{Old: old, New: new}
	for _, file := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.Changed, new.Changed)))) {
		before, had := old.content(file)
		after, has := new.content(file)
		if had != has || !bytes.Equal(before, after) {
			s.Changed = append(s.Changed, file)
		}
	}
	return s, nil
}

func (r *Revision) content(file string) (content []byte, exists bool) {
	_, isChanged := slices.BinarySearch(r.Changed, file)
	if _, isOverlaid := r.Overlay[file]; isChanged && !isOverlaid {
		return nil, false
	}
	content, err := r.ReadFile(file)
	return content, err == nil
}

// Files lists the absolute paths of the revision's files. Those of the work tree include the untracked ones that are not ignored.
func (r *Revision) Files(ctx context.Context) (files []string, err error) {
	if r.Commit == "" {
		out, err := git(ctx, r.Root, "", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
		for _, name := range slices.Compact(splitNUL(out)) {
			if file := filepath.Join(r.Root, filepath.FromSlash(name)); exists(file) {
				files = append(files, file)
			}
		}
		return files, err
	}
	entries, err := listTree(ctx, r.Root, r.Commit)
	for _, e := range entries {
		if e.mode != submoduleMode {
			files = append(files, filepath.Join(r.Root, filepath.FromSlash(e.path)))
		}
	}
	return files, err
}
