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

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A goModule is the user's module, as the go command sees it.
type goModule struct {
	ctx      context.Context
	build    *GoBuild
	folder   *scratch.Folder
	packages map[string]*goPackage // by import path
	written  int                   // how many overlay files the folder has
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

// goCommand runs the go command with the build's flags, and with files laid over the build's own overlay.
func (m *goModule) goCommand(files map[string][]byte, verb string, args ...string) ([]byte, error) {
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	all := map[string][]byte{}
	maps.Copy(all, m.build.Overlay)
	maps.Copy(all, files)
	for path, text := range all {
		m.written++
		var err error
		if overlay.Replace[path], err = m.folder.Write(fmt.Sprint(m.written, filepath.Ext(path)), text); err != nil {
			return nil, err
		}
	}
	encoded, err := json.Marshal(overlay)
	if err != nil {
		return nil, err
	}
	overlayFile, err := m.folder.Write("overlay.json", encoded)
	if err != nil {
		return nil, err
	}
	flags := []string{"-overlay=" + overlayFile, "-buildvcs=false", "-pgo=off"}
	return m.folder.Run(m.ctx, m.build.Dir, "go", slices.Concat([]string{verb}, m.build.Flags, flags, args)...)
}

// A listing is what go list says of a package.
type listing struct {
	ImportPath, Dir, Name                        string
	Standard                                     bool
	Module                                       struct{ Main bool }
	GoFiles, CgoFiles, TestGoFiles, XTestGoFiles []string
}

func (m *goModule) packageOf(l listing) *goPackage {
	return &goPackage{
		importPath: l.ImportPath, dir: l.Dir, name: l.Name, inMainModule: l.Module.Main,
		files: m.parse(l.Dir, append(l.GoFiles, l.CgoFiles...), nil), testFiles: m.parse(l.Dir, l.TestGoFiles, nil),
	}
}

// load finds a package, and reads what its files declare.
func (m *goModule) load(path string) (*goPackage, error) {
	if p := m.packages[path]; p != nil {
		return p, nil
	}
	tested := strings.TrimSuffix(path, "_test")
	out, err := m.goCommand(nil, "list", "-find", "-json=ImportPath,Dir,Name,Module,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles", "--", tested)
	if err != nil {
		return nil, err
	}
	var listed listing
	if err := json.Unmarshal(out, &listed); err != nil {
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
