package replay

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"regexp"
	"strings"
)

// acting matches the functions of the standard library that change files, start processes or use the network.
var acting = regexp.MustCompile(`^(os\.(Create|OpenFile|WriteFile|Remove|Mkdir|Rename|Truncate|Symlink|Link$|Ch[mot]|CopyFS|StartProcess)` +
	`|io/ioutil\.(WriteFile|Temp)|os/exec\.Command|syscall\.(Exec|ForkExec|Open|Kill|Socket)|net\.(Dial|Listen|Lookup)` +
	`|net/http\.(Get|Head|Post|ListenAndServe)|database/sql\.Open)`)

// checkInitialisers returns an error if starting the driver would plainly act on the world. The program that
// [Safe] sees does not have the packages' initialisation, which no input steers but which every replay repeats.
// This follows calls by name through the main module; it does not see into other modules or through function values.
func (m *goModule) checkInitialisers() error {
	packages, err := m.mainModuleDependencies()
	if err != nil {
		return err
	}
	w := initWalk{functions: map[string][]code{}}
	for _, p := range packages {
		for _, f := range p.files {
			w.add(p, f.syntax)
		}
		for _, f := range p.testFiles {
			if p.needsTests {
				w.add(p, f.syntax)
			}
		}
	}
	for i := 0; i < len(w.pending); i++ {
		for _, callee := range w.pending[i].callees() {
			if acting.MatchString(callee) {
				return fmt.Errorf("initialising package %s calls %s", w.pending[i].pkg.importPath, callee)
			}
			w.pending = append(w.pending, w.functions[callee]...)
			delete(w.functions, callee)
		}
	}
	return nil
}

// mainModuleDependencies gives the loaded packages of the main module, and those of it that they import.
func (m *goModule) mainModuleDependencies() ([]*goPackage, error) {
	var packages []*goPackage
	args := []string{"-e", "-deps", "-json=ImportPath,Dir,Module,GoFiles,CgoFiles", "--"}
	for _, p := range m.packages {
		if p.inMainModule {
			packages = append(packages, p)
			if p.tested == nil {
				args = append(args, p.importPath)
			}
		}
	}
	if packages == nil {
		return nil, nil
	}
	out, err := m.goCommand(nil, "list", args...)
	for decoder := json.NewDecoder(bytes.NewReader(out)); err == nil && decoder.More(); {
		var l listing
		if err = decoder.Decode(&l); l.Module.Main && m.packages[l.ImportPath] == nil {
			packages = append(packages, m.packageOf(l))
		}
	}
	return packages, err
}

type initWalk struct {
	pending   []code
	functions map[string][]code // not yet reached, by import path and name; methods go by their bare names
}

// code is a declaration, with what it takes to resolve its names.
type code struct {
	pkg     *goPackage
	imports map[string]string
	decl    ast.Decl
}

func (w *initWalk) add(p *goPackage, file *ast.File) {
	imports := map[string]string{}
	for _, spec := range file.Imports {
		imports[importName(spec)] = strings.Trim(spec.Path.Value, "\"`")
	}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name != "init" {
			name := p.importPath + "." + f.Name.Name
			w.functions[name] = append(w.functions[name], code{p, imports, decl})
		} else {
			w.pending = append(w.pending, code{p, imports, decl})
		}
	}
}

// callees lists what c calls by name. A function literal counts only where it is called at once.
func (c code) callees() (names []string) {
	called := map[ast.Node]bool{}
	ast.Inspect(c.decl, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			called[n.Fun] = true
		case *ast.FuncLit:
			return called[n]
		case *ast.Ident:
			if called[n] {
				names = append(names, c.pkg.importPath+"."+n.Name)
			}
		case *ast.SelectorExpr:
			if qualifier, ok := n.X.(*ast.Ident); ok && called[n] && c.imports[qualifier.Name] != "" {
				names = append(names, c.imports[qualifier.Name]+"."+n.Sel.Name)
			} else {
				called[n.Sel] = called[n]
			}
		}
		return true
	})
	return names
}
