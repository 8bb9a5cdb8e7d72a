package diff

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/source/names"
)

// Java says how to read Java code.
type Java struct {
	ClassPath []string // what both versions depend on
	Encoding  string   // of the source files, as javac names it; "" is the build's, or else a guess
}

// OfJava is the change from one jar, folder of classes or project to another.
func OfJava(ctx context.Context, old, new string, java Java) (*Change, error) {
	return newChange(func(c *Change) (*outline.Change, error) {
		if isProject(old) && isProject(new) {
			return c.outlineFolders(ctx, old, new, java)
		}
		paths := []string{old, new}
		for i, root := range paths {
			if isProject(root) {
				p, err := projectIn(root)
				if err != nil {
					return nil, err
				}
				if paths[i], err = c.compile(ctx, p, p.sourceRoots(p.files), java); err != nil {
					return nil, err
				}
				java.ClassPath = append(java.ClassPath, p.dependencies()...)
			}
		}
		o, err := c.outlineClasses(ctx, [2]string{paths[0], paths[1]}, [2]string{"old", "new"}, java.ClassPath)
		if err == nil && paths[0] == old && paths[1] == new {
			err = addResources(o, old, new)
		}
		return o, err
	})
}

// outlineClasses compares two jars or folders of classes, whose functions are shown as f@label.
func (c *Change) outlineClasses(ctx context.Context, paths, labels [2]string, dependencies []string) (*outline.Change, error) {
	var libraries [2]*jvm.Library
	for i, version := range []string{"old", "new"} {
		library, err := jvm.OpenVersion(append([]string{paths[i]}, dependencies...), version)
		if err != nil {
			return nil, err
		}
		libraries[i], c.closers = library, append(c.closers, func() { _ = library.Close() }) // it was only read
	}
	var err error
	if c.classes, err = jvm.Compare(ctx, libraries[0], libraries[1]); err != nil {
		return nil, err
	}
	c.open = func(_ context.Context, item *outline.Item) (sides []*names.Function, err error) {
		old, new := c.classes.Methods(item)
		for i, m := range []*jvm.Method{old, new} {
			sides = append(sides, names.FromJava(libraries[i], m, strings.TrimSuffix(m.Signature().Name+"@"+labels[i], "@")))
		}
		for i, m := range []*jvm.Method{old, new} {
			if item.Affected && m.Name() == item.Name {
				narrowReceiver(sides[1-i], sides[i].Signature)
			}
		}
		return sides, nil
	}
	return c.classes.Change, nil
}

// narrowReceiver makes an inherited method one of the class that declares it in the other version.
func narrowReceiver(inherited *names.Function, declared *ir.Signature) {
	if signature := *inherited.Signature; signature.Receiver && declared.Receiver {
		signature.Params = append([]ir.Field{declared.Params[0]}, signature.Params[1:]...)
		inherited.Signature = &signature
	}
}

// fileDoubt is the item for a file that is not compared.
func fileDoubt(name, file, doubt string) *outline.Item {
	place := &outline.Place{Pos: ir.Pos{File: file, Line: 1}}
	return &outline.Item{Name: name, Kind: outline.Data, Old: place, New: place, Doubt: doubt}
}

const resourceChanged = "it is a resource that code may read, and it changed"

// packaging matches the files of a jar that describe it, and that its code does not read.
var packaging = regexp.MustCompile(`(?i)^META-INF/(MANIFEST\.MF|maven/.*|LICENSE.*|NOTICE.*|DEPENDENCIES|INDEX\.LIST|[^/]*\.(SF|RSA|DSA|EC|kotlin_module))$|\.java$|(^|/)(module|package)-info\.class$`)

// addResources doubts the files other than classes that differ between two jars or folders.
func addResources(o *outline.Change, old, new string) error {
	before, err := resourcesIn(old)
	if err != nil {
		return err
	}
	after, err := resourcesIn(new)
	if err != nil {
		return err
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))))) {
		switch {
		case before[name] == after[name]:
		case packaging.MatchString(name) || path.Ext(name) == ".class":
			o.LeftOut = append(o.LeftOut, name)
		default:
			o.Items = append(o.Items, fileDoubt(name, name, resourceChanged))
		}
	}
	return nil
}

// resourcesIn gives a hash of each file in a jar or a folder, but for the classes that every release of Java sees.
func resourcesIn(place string) (map[string]string, error) {
	files := os.DirFS(place)
	if info, err := os.Stat(place); err == nil && !info.IsDir() {
		archive, err := zip.OpenReader(place)
		if err != nil {
			return nil, err
		}
		defer archive.Close()
		files = archive
	}
	hashes := map[string]string{}
	return hashes, fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || path.Ext(name) == ".class" && !strings.HasPrefix(name, "META-INF/") {
			return err
		}
		file, err := files.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		hash := sha256.New()
		_, err = io.Copy(hash, file)
		hashes[name] = string(hash.Sum(nil))
		return err
	})
}
