package replay

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/sys/golist"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A goModule is the user's module, as the go command sees it.
type goModule struct {
	ctx      context.Context
	build    *GoBuild
	folder   *scratch.Folder
	packages map[string]*goPackage      // by import path
	listed   map[string]*golist.Package // likewise
}

// A goPackage is one that the driver refers to.
type goPackage struct {
	importPath, dir, name string
	files, testFiles      []*goFile
	tested                *goPackage // for an external test package
	inMainModule          bool
	needsTests            bool
	needed                []string // the names that the driver refers to
}

type goFile struct {
	path   string
	text   []byte
	syntax *ast.File
	names  []string // that it declares
}

// overlay lays files over the build's own overlay.
func (m *goModule) overlay(files map[string][]byte) map[string][]byte {
	all := map[string][]byte{}
	maps.Copy(all, m.build.Overlay)
	maps.Copy(all, files)
	return all
}

// goCommand runs the go command with the build's flags, and with files laid over the module.
func (m *goModule) goCommand(files map[string][]byte, verb string, args ...string) ([]byte, error) {
	overlay, err := golist.OverlayFlag(m.folder.Path, m.overlay(files))
	if err != nil {
		return nil, err
	}
	flags := []string{overlay, "-buildvcs=false", "-pgo=off"}
	return m.folder.Run(m.ctx, m.build.Dir, "go", slices.Concat([]string{verb}, m.build.Flags, flags, args)...)
}

// list gives a package and all that it imports, each after its own imports.
func (m *goModule) list(files map[string][]byte, pattern string, tests bool) ([]*golist.Package, error) {
	config := golist.Config{Dir: m.build.Dir, Flags: m.build.Flags, Env: m.build.Env, Overlay: m.overlay(files), Tests: tests}
	return golist.List(m.ctx, config, pattern)
}

// find lists one package. Tests are only of use in the first that is asked for, so the others come from its listing if they can.
func (m *goModule) find(path string) (*golist.Package, error) {
	if m.listed[path] == nil {
		all, err := m.list(nil, path, m.listed == nil)
		if err != nil {
			return nil, err
		}
		found := map[string]*golist.Package{}
		for _, l := range all {
			found[l.ImportPath] = l
		}
		maps.Copy(found, m.listed)
		m.listed = found
	}
	l := m.listed[path]
	switch {
	case l == nil:
		return nil, fmt.Errorf("there is no package %s", path)
	case len(l.GoFiles)+len(l.TestGoFiles)+len(l.XTestGoFiles) == 0 && l.Error != nil:
		return nil, l.Error
	}
	return l, nil
}

func (m *goModule) packageOf(l *golist.Package) *goPackage {
	return &goPackage{
		importPath: l.ImportPath, dir: l.Dir, name: l.Name, inMainModule: l.Module != nil && l.Module.Main,
		files: m.parse(l.Dir, l.GoFiles, nil), testFiles: m.parse(l.Dir, l.TestGoFiles, nil),
	}
}

// load finds a package, and reads what its files declare.
func (m *goModule) load(path string) (*goPackage, error) {
	if p := m.packages[path]; p != nil {
		return p, nil
	}
	tested := strings.TrimSuffix(path, "_test")
	listed, err := m.find(tested)
	if err != nil {
		return nil, err
	}
	p := m.packageOf(listed)
	m.packages[tested] = p
	// The external test package becomes an ordinary one in a folder below.
	m.packages[tested+"_test"] = &goPackage{
		importPath: tested + "/pequodtests", dir: filepath.Join(p.dir, "pequodtests"), name: p.name + "_test",
		testFiles: m.parse(p.dir, listed.XTestGoFiles, nil), tested: p, inMainModule: p.inMainModule,
	}
	return m.packages[path], nil
}

// root gives the top folder of a main module, as if it were a package.
func (m *goModule) root() (*goPackage, error) {
	out, err := m.goCommand(nil, "list", "-m", "-json=Path,Dir")
	if err != nil {
		return nil, err
	}
	var listed struct{ Path, Dir string }
	if err := json.NewDecoder(bytes.NewReader(out)).Decode(&listed); err != nil {
		return nil, err
	}
	if listed.Dir == "" { // there is no module: the standard library is all that can be reached
		listed.Path, listed.Dir = "pequodreplay", filepath.Join(m.folder.Path, "module")
		m.build = &GoBuild{Dir: listed.Dir, Flags: m.build.Flags}
		if err := os.Mkdir(listed.Dir, 0o700); err != nil {
			return nil, err
		}
		if _, err := m.folder.Write("module/go.mod", []byte("module pequodreplay\n\ngo 1.22\n")); err != nil {
			return nil, err
		}
	}
	return &goPackage{importPath: listed.Path, dir: listed.Dir}, nil
}

// parse leaves out a file that does not parse: if it matters, the compiler will say why.
func (m *goModule) parse(dir string, names []string, overlay map[string][]byte) []*goFile {
	var files []*goFile
	for _, name := range names {
		f := &goFile{path: filepath.Join(dir, name)}
		var err error
		if f.text = overlay[f.path]; f.text == nil {
			f.text = m.build.Overlay[f.path]
		}
		if f.text == nil {
			f.text, _ = os.ReadFile(f.path)
		}
		if f.syntax, err = parser.ParseFile(token.NewFileSet(), f.path, f.text, parser.SkipObjectResolution); err == nil {
			f.names, files = declaredNames(f.syntax), append(files, f)
		}
	}
	return files
}

// need notes that the driver refers to a package-level name or to a method "T.m", and reports whether p declares it.
func (p *goPackage) need(name string) bool {
	declares := func(f *goFile) bool { return slices.Contains(f.names, name) }
	indexIn(&p.needed, name)
	if !slices.ContainsFunc(p.testFiles, declares) {
		return slices.ContainsFunc(p.files, declares)
	}
	p.needsTests = true
	if p.tested != nil {
		p.tested.needsTests = true
	}
	return true
}

func declaredNames(file *ast.File) (names []string) {
	for _, decl := range file.Decls {
		ast.Inspect(decl, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				names = append(names, receiverPrefix(n)+n.Name.Name)
			case *ast.TypeSpec:
				names = append(names, n.Name.Name)
			case *ast.ValueSpec:
				for _, name := range n.Names {
					names = append(names, name.Name)
				}
			}
			return n == decl
		})
	}
	return names
}

// receiverPrefix is "T." for a method of T or *T.
func receiverPrefix(f *ast.FuncDecl) string {
	if f.Recv != nil && len(f.Recv.List) > 0 {
		for n := range ast.Preorder(f.Recv.List[0].Type) {
			if name, ok := n.(*ast.Ident); ok {
				return name.Name + "."
			}
		}
	}
	return ""
}
