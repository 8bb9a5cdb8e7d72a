package load

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// ErrCgo marks a declaration that cannot be checked because it refers to C.
var ErrCgo = errors.New("uses cgo")

func newInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Instances:    map[*ast.Ident]types.Instance{},
		FileVersions: map[*ast.File]string{},
	}
}

// A piece is one declaration in the form in which the type checker gets it.
type piece struct {
	decl     *Decl
	syntax   ast.Decl
	mentions *mentions
}

// Object type-checks d, without its body, and returns the object that it declares as name ("T.m" for a method).
func (d *Decl) Object(name string) (types.Object, error) {
	declare([]*Decl{d})
	if d.err != nil {
		return nil, d.err
	}
	if function := d.function(); function != nil {
		return d.Package.info.Defs[function.Name], nil
	}
	return d.Package.Types.Scope().Lookup(name), nil
}

// checkedWhole reports whether d's body is checked with its signature. The two must share their type parameters.
func (d *Decl) checkedWhole() bool { return d.generic || d.Package.externs != nil }

// declare type-checks decls and all that they mention, package by package.
func declare(decls []*Decl) {
	for i, d := range decls {
		if !d.declared {
			d.Package.declare(decls[i:])
		}
	}
}

// declare checks those of wanted that belong to p in one batch, as they may refer to each other in any order.
func (p *Package) declare(wanted []*Decl) {
	var batch []piece
	var foreign []*Decl
	for queue := slices.Clone(wanted); len(queue) > 0; queue = queue[1:] {
		if d := queue[0]; d.Package == p && !d.declared {
			d.declared = true
			d.streamSplits()
			m := d.mentionsOf(nil, d.parts(d.checkedWhole())...)
			batch = append(batch, piece{d, d.header(), m})
			queue = append(append(queue, m.decls...), d.methods...)
			foreign = append(foreign, slices.DeleteFunc(slices.Clone(m.decls), func(d *Decl) bool { return d.Package == p })...)
		}
	}
	declare(foreign)
	spreadErrors(batch)
	for d, err := range p.check(batch) {
		d.err = cmp.Or(d.err, err)
	}
	for _, initializer := range p.info.InitOrder {
		for _, piece := range batch {
			if pos := initializer.Rhs.Pos(); piece.decl.Pos() <= pos && pos < piece.decl.End() {
				piece.decl.initializers = append(piece.decl.initializers, initializer)
			}
		}
	}
	spreadErrors(batch)
}

// spreadErrors marks what mentions a faulty declaration, because the checker keeps quiet about follow-on errors.
func spreadErrors(batch []piece) {
	for changed := true; changed; {
		changed = false
		for _, piece := range batch {
			if err := piece.mentions.fault(); piece.decl.err == nil && err != nil {
				piece.decl.err, changed = err, true
			}
		}
	}
}

func (m *mentions) fault() error {
	if m.cgo {
		return ErrCgo
	}
	for _, d := range m.decls {
		if d.err != nil {
			return d.err
		}
	}
	for _, p := range m.imports {
		if p.parseErr != nil {
			return p.parseErr
		}
	}
	return nil
}

// header returns d as a declaration of its own, with a function's body left out if it can be checked later.
func (d *Decl) header() ast.Decl {
	switch node := d.node.(type) {
	case *ast.FuncDecl:
		if d.checkedWhole() && node.Body != nil {
			return node
		}
		header := *node
		header.Body = &ast.BlockStmt{List: []ast.Stmt{&ast.ForStmt{Body: &ast.BlockStmt{}}}}
		return &header
	case *ast.TypeSpec:
		spec := *node
		// In "type A B", go/types takes a bare B to be of this batch, and crashes if it is of an earlier one.
		if name, ok := spec.Type.(*ast.Ident); ok && d.Package.Types.Scope().Lookup(name.Name) != nil {
			spec.Type = &ast.ParenExpr{Lparen: name.Pos(), X: name, Rparen: name.End() - 1}
		}
		return &ast.GenDecl{TokPos: node.Pos(), Tok: d.keyword, Specs: []ast.Spec{&spec}}
	case ast.Spec:
		return &ast.GenDecl{TokPos: node.Pos(), Tok: d.keyword, Specs: []ast.Spec{node}}
	}
	return d.node.(ast.Decl)
}

// checkBody type-checks the body of the function d. It is checked under the blank name, which declares nothing anew.
func (d *Decl) checkBody() error {
	declare([]*Decl{d})
	if function := d.function(); d.err == nil && !d.bodyChecked && !d.checkedWhole() && function.Body != nil {
		d.bodyChecked = true
		m := d.mentionsOf(nil, d.parts(true)...)
		declare(m.decls)
		blank := *function
		blank.Name = &ast.Ident{NamePos: function.Name.Pos(), Name: "_"}
		if d.bodyErr = m.fault(); d.bodyErr == nil {
			d.bodyErr = d.Package.check([]piece{{d, &blank, m}})[d]
		}
	}
	return cmp.Or(d.err, d.bodyErr)
}

// check adds batch to the package's types, and returns the first error in each declaration that has one.
func (p *Package) check(batch []piece) map[*Decl]error {
	faults := map[*Decl]error{}
	config := types.Config{
		GoVersion:                p.languageVersion(),
		Sizes:                    Sizes,
		Importer:                 importer{p},
		DisableUnusedImportCheck: true,
		Error: func(err error) {
			var located types.Error
			if !errors.As(err, &located) || strings.HasPrefix(located.Msg, "\t") {
				return
			}
			inside := func(piece piece) bool { return piece.decl.Pos() <= located.Pos && located.Pos < piece.decl.End() }
			for _, piece := range batch {
				if faults[piece.decl] == nil && (inside(piece) || !slices.ContainsFunc(batch, inside)) {
					faults[piece.decl] = err
				}
			}
		},
	}
	p.info.InitOrder = nil
	if err := runChecker(types.NewChecker(&config, Fset, p.Types, p.info), p.filesOf(batch)); err != nil {
		for _, piece := range batch {
			faults[piece.decl] = err
		}
	}
	return faults
}

// runChecker returns an error only if the checker gives up: type errors go to its handler.
func runChecker(checker *types.Checker, files []*ast.File) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the type checker failed: %v", cause)
		}
	}()
	_ = checker.Files(files)
	return nil
}

// filesOf puts the pieces of each source file in a file that imports just what they mention.
func (p *Package) filesOf(batch []piece) []*ast.File {
	var files []*ast.File
	for _, f := range p.files {
		var decls []ast.Decl
		var imported []*Package
		imports := &ast.GenDecl{Tok: token.IMPORT}
		for _, piece := range batch {
			if piece.decl.file != f {
				continue
			}
			decls = append(decls, piece.syntax)
			for _, dependency := range piece.mentions.imports {
				if !slices.Contains(imported, dependency) {
					imported = append(imported, dependency)
					imports.Specs = append(imports.Specs, f.specs[dependency]...)
				}
			}
		}
		if len(decls) > 0 {
			files = append(files, &ast.File{
				Package: f.Package, Name: &ast.Ident{NamePos: f.Name.Pos(), Name: p.Name}, GoVersion: f.GoVersion,
				FileStart: f.FileStart, FileEnd: f.FileEnd, Decls: append([]ast.Decl{imports}, decls...),
			})
			f.checked = files[len(files)-1]
		}
	}
	return files
}

type importer struct{ from *Package }

// Import gives the type checker a package in which all that the batch mentions is declared already.
func (i importer) Import(path string) (*types.Package, error) {
	if p := i.from.Imported(path); p != nil {
		return p.Types, nil
	}
	return nil, fmt.Errorf("package %s was not found", path)
}
