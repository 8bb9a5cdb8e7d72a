package replay

import (
	"go/ast"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// addTestFiles makes p's test files ordinary ones, so that no test and no TestMain can run.
//
// With prune, it blanks the functions that nothing needed refers to, and the imports that only they use.
// Those are the tests, which import Pequod itself: linking that would take most of a replay's time.
func (p *goPackage) addTestFiles(files map[string][]byte, prune bool) {
	live := p.liveNames()
	for _, f := range p.testFiles {
		text := f.text
		if prune {
			text = f.without(func(function *ast.FuncDecl) bool { return !isRoot(p, function) && !live[function.Name.Name] })
		}
		name := "pequod" + strings.TrimSuffix(filepath.Base(f.path), "_test.go") + ".go"
		files[filepath.Join(p.dir, name)] = text
	}
}

var testName = regexp.MustCompile(`^(Test|Benchmark|Fuzz|Example)`)

// isRoot reports whether a function of a test file might run without being named in its package.
func isRoot(p *goPackage, f *ast.FuncDecl) bool {
	exported := p.tested == nil && f.Name.IsExported() && !testName.MatchString(f.Name.Name)
	return f.Recv != nil || f.Name.Name == "init" || exported
}

// liveNames gives the identifiers that the needed names, and all but the plain functions of the test files, lead to.
func (p *goPackage) liveNames() map[string]bool {
	live := map[string]bool{}
	functions := map[string]*ast.FuncDecl{}
	var pending []ast.Node
	for _, f := range p.testFiles {
		for _, decl := range f.syntax.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && !isRoot(p, function) {
				functions[function.Name.Name] = function
			} else {
				pending = append(pending, decl)
			}
		}
	}
	for _, name := range p.needed {
		pending = append(pending, ast.NewIdent(name))
	}
	for i := 0; i < len(pending); i++ {
		for n := range ast.Preorder(pending[i]) {
			if id, ok := n.(*ast.Ident); ok && !live[id.Name] {
				live[id.Name] = true
				if function := functions[id.Name]; function != nil {
					pending = append(pending, function)
				}
			}
		}
	}
	return live
}

// without gives the file's text with spaces in place of the dead functions and of the imports left unused.
func (f *goFile) without(dead func(*ast.FuncDecl) bool) []byte {
	text := slices.Clone(f.text)
	blank := func(from, to token.Pos) {
		for i := from - f.syntax.FileStart; i < to-f.syntax.FileStart; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	kept, dropped := map[string]bool{}, map[string]bool{}
	for _, decl := range f.syntax.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && dead(function) {
			blank(decl.Pos(), decl.End())
			addQualifiers(dropped, decl)
		} else {
			addQualifiers(kept, decl)
		}
	}
	for _, decl := range f.syntax.Decls {
		if imports, ok := decl.(*ast.GenDecl); ok && imports.Tok == token.IMPORT {
			for _, spec := range imports.Specs {
				if name := importName(spec); dropped[name] && !kept[name] && imports.Lparen.IsValid() {
					blank(spec.Pos(), spec.End())
				} else if dropped[name] && !kept[name] {
					blank(imports.Pos(), imports.End())
				}
			}
		}
	}
	return text
}

func addQualifiers(names map[string]bool, root ast.Node) {
	for n := range ast.Preorder(root) {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok {
				names[id.Name] = true
			}
		}
	}
}

var versionSuffix = regexp.MustCompile(`[./]v\d+$`)

// importName guesses the name that an import declares. A wrong guess fails the build, which is then tried unpruned.
func importName(spec ast.Spec) string {
	imported, _ := spec.(*ast.ImportSpec)
	if imported.Name != nil {
		return imported.Name.Name
	}
	return path.Base(versionSuffix.ReplaceAllString(strings.Trim(imported.Path.Value, "\"`"), ""))
}
