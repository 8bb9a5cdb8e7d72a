package diff

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/sys/gitrev"
	"github.com/pequod-go/pequod/internal/sys/jdk"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// OfJavaRevision is the change from a git revision to the work tree, or from A to B if revision is A..B, in the Java project in dir.
// Both versions are compiled in scratch folders.
func OfJavaRevision(ctx context.Context, dir, revision string, java Java) (*Change, error) {
	return newChange(func(c *Change) (*outline.Change, error) {
		span, err := gitrev.OpenSpan(ctx, dir, revision)
		if err != nil {
			return nil, err
		}
		for above := dir; above != span.Old.Root && above != filepath.Dir(above) && !hasFile(dir, buildFiles...); {
			if above = filepath.Dir(above); hasFile(above, buildFiles...) {
				dir = above
			}
		}
		var projects [2]*project
		for i, rev := range []*gitrev.Revision{span.Old, span.New} {
			files, err := rev.Files(ctx)
			if err != nil {
				return nil, err
			}
			read := func(name string) ([]byte, error) { return rev.ReadFile(filepath.Join(dir, filepath.FromSlash(name))) }
			projects[i] = &project{root: dir, label: rev.Name, files: within(dir, files), read: read}
		}
		o, err := c.outlineProjects(ctx, projects, [2]string{span.Old.Name, span.New.Name}, within(dir, span.Changed), java)
		if err == nil {
			o.LeftOut = append(o.LeftOut, slices.DeleteFunc(span.Changed, func(file string) bool { return within(dir, []string{file}) != nil })...)
		}
		return o, err
	})
}

// within gives the names from dir, with slashes, of those files that are under it.
func within(dir string, files []string) (names []string) {
	for _, file := range files {
		if name, err := filepath.Rel(dir, file); err == nil && filepath.IsLocal(name) {
			names = append(names, filepath.ToSlash(name))
		}
	}
	return names
}

func (c *Change) outlineFolders(ctx context.Context, oldRoot, newRoot string, java Java) (*outline.Change, error) {
	old, err := projectIn(oldRoot)
	if err != nil {
		return nil, err
	}
	new, err := projectIn(newRoot)
	if err != nil {
		return nil, err
	}
	changed := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.files, new.files)))), func(name string) bool {
		before, lacked := old.read(name)
		after, lacks := new.read(name)
		return lacked == nil && lacks == nil && bytes.Equal(before, after)
	})
	return c.outlineProjects(ctx, [2]*project{old, new}, [2]string{"old", "new"}, changed, java)
}

// outlineProjects compiles each source tree that has a changed file, in both versions.
func (c *Change) outlineProjects(ctx context.Context, projects [2]*project, labels [2]string, changed []string, java Java) (*outline.Change, error) {
	old, new := projects[0], projects[1]
	o := &outline.Change{MayDispatch: func(_, _ *outline.Item) bool { return false }}
	if roots := slices.Concat(old.sourceRoots(changed), new.sourceRoots(changed)); len(roots) > 0 {
		java.ClassPath = slices.Concat(java.ClassPath, new.dependencies(), old.dependencies())
		var classes [2]string
		var errs [2]error
		var compilers sync.WaitGroup
		builds := [2]*Change{{}, {}}
		for i, p := range projects {
			compilers.Go(func() { classes[i], errs[i] = builds[i].compile(ctx, p, roots, java) })
		}
		compilers.Wait()
		c.closers = slices.Concat(c.closers, builds[0].closers, builds[1].closers)
		c.Notices = slices.Compact(slices.Sorted(slices.Values(slices.Concat(builds[0].Notices, builds[1].Notices))))
		c.shown = func(file string) string { return builds[0].shown(builds[1].shown(file)) }
		err := cmp.Or(errs[1], errs[0])
		if err != nil {
			return nil, err
		}
		if o, err = c.outlineClasses(ctx, classes, labels, java.ClassPath); err != nil {
			return nil, err
		}
	}
	for _, name := range changed {
		file := filepath.Join(new.root, filepath.FromSlash(name))
		if len(old.sourceRoots([]string{name}))+len(new.sourceRoots([]string{name})) > 0 {
			continue
		}
		if doubt := doubtOn(name, old, new); doubt != "" {
			o.Items = append(o.Items, fileDoubt(name, file, doubt))
		} else {
			o.LeftOut = append(o.LeftOut, file)
		}
	}
	return o, nil
}

// compile compiles some source trees of a project, and what they use of its others, and returns the folder of the classes.
func (c *Change) compile(ctx context.Context, p *project, roots []string, java Java) (string, error) {
	installed, err := jdk.Find()
	if err != nil {
		return "", err
	}
	folder, err := scratch.New()
	if err != nil {
		return "", err
	}
	c.closers = append(c.closers, folder.Close)
	// Reports look for the source of classes where Maven keeps it.
	tree := jdk.NewTree(filepath.Join(folder.Path, "src", "main", "java"), cmp.Or(java.Encoding, p.encoding()))
	classes := filepath.Join(folder.Path, "target", "classes")
	c.shown = func(file string) string { return cmp.Or(tree.Originals[file], file) }
	wanted, err := p.copySources(tree, roots)
	if err != nil {
		return "", err
	}
	c.Notices = append(c.Notices, tree.Notices...)
	if err := os.MkdirAll(classes, 0o700); err != nil || len(wanted) == 0 {
		return classes, err
	}
	dependencies, err := jvm.Open(slices.Concat(java.ClassPath, p.dependencies()))
	if err != nil {
		return "", err
	}
	defer dependencies.Close()
	if err := installed.CompileTree(ctx, tree, wanted, dependencies.ClassPath(), classes); err != nil {
		return "", p.broken(err)
	}
	return classes, nil
}

// copySources puts all the project's sources in tree, and names those that are under roots.
func (p *project) copySources(tree *jdk.Tree, roots []string) ([]string, error) {
	wanted, isStandard := map[string]bool{}, p.isStandard()
	for _, isWanted := range []bool{true, false} { // of two files for one class, the first stays
		for _, name := range p.files {
			if root, isSource := p.rootOf(name, isStandard); !isSource || slices.Contains(roots, root) != isWanted {
				continue
			}
			text, err := p.read(name)
			if err != nil {
				return nil, err
			}
			added, err := tree.Add(filepath.Join(p.root, filepath.FromSlash(name)), text)
			switch {
			case err != nil:
				return nil, err
			case isWanted && wanted[added] && path.Base(name) != "package-info.java":
				return nil, fmt.Errorf("two files declare %s; run this in the folder of one module", added)
			case isWanted:
				wanted[added] = true
			}
		}
	}
	for _, root := range p.generated() {
		err := filepath.WalkDir(root, func(file string, _ fs.DirEntry, err error) error {
			if err == nil && filepath.Ext(file) == ".java" {
				var text []byte
				if text, err = os.ReadFile(file); err == nil {
					_, err = tree.Add(file, text)
				}
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return slices.Sorted(maps.Keys(wanted)), nil
}

func (p *project) broken(err error) error {
	remedy := "Mend it until it compiles. If it needs an annotation processor, build both versions and name their folders of classes"
	if strings.Contains(err.Error(), "does not exist") {
		remedy = "Some dependencies are missing: " + p.fetchCommand()
	}
	if p.label == "" {
		return fmt.Errorf("in the work tree, %w\n%s", err, remedy)
	}
	return fmt.Errorf("at %s, %w\n%s", p.label, err, remedy)
}
