package load

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
)

// Sizes gives the sizes of types on the machine that runs the code.
var Sizes = types.SizesFor("gc", runtime.GOARCH)

// A Package is the source of one Go package, with as much of it checked as has been asked for.
type Package struct {
	*listing
	Workspace *Workspace
	Types     *types.Package // its scope holds only the declarations checked so far

	fileNames []string
	parsed    bool
	parseErr  error
	files     []*file
	decls     []*Decl          // in source order
	index     map[string]*Decl // by "f" or "T.m"
	info      *types.Info
	externs   map[*types.Func]Extern
	stubs     map[types.Object]*ast.Ident
	seal      string
}

// A file is one parsed source file.
type file struct {
	*ast.File
	text    []byte
	imports map[string]*Package // by the name that the file uses
	dots    []*Package
	specs   map[*Package][]ast.Spec
	isModel bool
	// hasContracts is set on the model file that adds to its package, and replaces nothing.
	hasContracts bool
	checked      *ast.File // the part of it that the type checker saw last
}

func newPackage(w *Workspace, l *listing, fileNames []string) *Package {
	p := &Package{listing: l, Workspace: w, fileNames: fileNames, Types: types.Unsafe}
	if l.ImportPath != "unsafe" {
		p.Types = types.NewPackage(l.ImportPath, l.Name)
		p.Types.MarkComplete()
		owners[p.Types] = p
	}
	if len(fileNames) > 0 && l.release() == "" {
		unpublished = append(unpublished, p)
	}
	return p
}

func (p *Package) listError() error {
	if p.Error == nil || len(p.fileNames) > 0 || len(p.XTestGoFiles) > 0 {
		return nil
	}
	return p.Error
}

// Parse reads the package's files, once.
func (p *Package) Parse() error {
	if p.parsed {
		return p.parseErr
	}
	p.parsed = true
	if p.Types == types.Unsafe {
		return nil
	}
	files, errs := make([]*file, len(p.fileNames)), make([]error, len(p.fileNames))
	var parsers sync.WaitGroup
	for i, name := range p.fileNames {
		parsers.Go(func() { files[i], errs[i] = p.parseFile(name) })
	}
	parsers.Wait()
	if p.parseErr = cmp.Or(p.listError(), errors.Join(errs...)); p.parseErr != nil {
		p.parseErr = fmt.Errorf("package %s does not compile: %w", p.ImportPath, p.parseErr)
		return p.parseErr
	}
	p.enter(append(files, p.models()...))
	return nil
}

func (p *Package) parseFile(name string) (*file, error) {
	text, err := p.read(name)
	if err != nil {
		return nil, err
	}
	return parse(filepath.Join(p.Dir, name), text)
}

func (p *Package) read(name string) ([]byte, error) {
	path := filepath.Join(p.Dir, name)
	if text, ok := p.Workspace.Overlay[path]; ok {
		return text, nil
	}
	return os.ReadFile(path)
}

func parse(path string, text []byte) (*file, error) {
	syntax, err := parser.ParseFile(Fset, path, text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	sources.Store(Fset.File(syntax.FileStart), text)
	return &file{File: syntax, text: text}, nil
}

var sources sync.Map // *token.File to its text; files are parsed in parallel

// ByteAt returns the byte of source at pos, or zero if pos is not known.
func ByteAt(pos token.Pos) byte {
	in := Fset.File(pos)
	found, _ := sources.Load(in)
	if text, _ := found.([]byte); in != nil && in.Offset(pos) < len(text) {
		return text[in.Offset(pos)]
	}
	return 0
}

// enter indexes the declarations of files. One in a later file replaces one of the same name in an earlier file.
func (p *Package) enter(files []*file) {
	p.files, p.index, p.info = files, map[string]*Decl{}, newInfo()
	p.stubs = map[types.Object]*ast.Ident{}
	for _, f := range files {
		p.resolveImports(f)
		for _, decl := range f.Decls {
			p.decls = append(p.decls, split(p, f, decl)...)
		}
	}
	for _, d := range p.decls {
		for _, name := range d.names {
			p.index[name] = d
		}
	}
	for _, d := range p.decls {
		if d.receiver != "" {
			d.receiver = p.definedType(d.receiver)
			p.index[d.Name()] = d
		}
	}
	p.decls = slices.DeleteFunc(p.decls, func(d *Decl) bool { return len(d.names) <= 1 && p.replaced(d) })
	for _, d := range p.decls {
		if owner := p.index[d.receiver]; owner != nil {
			owner.methods = append(owner.methods, d)
		}
	}
}

// replaced reports whether a model stands in for d, or for the type that it is a method of.
func (p *Package) replaced(d *Decl) bool {
	for _, name := range []string{d.Name(), d.receiver} {
		if other := p.index[name]; other != nil && other.file.isModel && !d.file.isModel {
			if p.index[d.Name()] == d {
				delete(p.index, d.Name())
			}
			return true
		}
	}
	return false
}

// definedType sees through the aliases that a receiver may be written with.
func (p *Package) definedType(name string) string {
	for range p.decls {
		d := p.index[name]
		if d == nil {
			break
		}
		spec, ok := d.node.(*ast.TypeSpec)
		if !ok || !spec.Assign.IsValid() {
			break
		}
		name, _ = baseName(spec.Type)
	}
	return name
}

func (p *Package) resolveImports(f *file) {
	f.imports, f.specs = map[string]*Package{}, map[*Package][]ast.Spec{}
	for _, spec := range f.Imports {
		imported := p.Imported(importPath(spec))
		if imported == nil {
			continue
		}
		name := imported.Name
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			f.dots = append(f.dots, imported)
		} else {
			f.imports[name] = imported
		}
		f.specs[imported] = append(f.specs[imported], spec)
	}
}

func importPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value)
	return path
}

// Imported returns the package that an import declaration in p means by path, or nil.
func (p *Package) Imported(path string) *Package {
	if path == runtimePath {
		return Runtime()
	}
	imported := p.Workspace.packages[cmp.Or(p.ImportMap[path], path)]
	if imported == nil || imported.Name == "" {
		return nil
	}
	return imported
}

// ImportNames returns the import paths of the package's files, by the names that they use.
func (p *Package) ImportNames() map[string]string {
	names := map[string]string{}
	if p.Parse() != nil {
		return names
	}
	for _, f := range slices.Backward(p.files) {
		for name, imported := range f.imports {
			if name != "_" && !f.isModel {
				names[name] = imported.ImportPath
			}
		}
	}
	return names
}

// Names returns the package-level names, sorted.
func (p *Package) Names() []string {
	if p.Parse() != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.index)), func(name string) bool { return !token.IsIdentifier(name) })
}

// Functions returns the functions and methods that can be named, in source order.
func (p *Package) Functions() []*Decl {
	if p.Parse() != nil {
		return nil
	}
	var functions []*Decl
	for _, d := range p.decls {
		if d.function() != nil && p.index[d.Name()] == d {
			functions = append(functions, d)
		}
	}
	return functions
}

// Lookup returns the declaration of "name" or "T.m", or nil.
func (p *Package) Lookup(name string) *Decl {
	if p.Parse() != nil {
		return nil
	}
	return p.index[name]
}
