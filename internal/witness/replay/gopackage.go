package replay

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// commonTypes are those that generated inputs put in any interface.
var commonTypes = strings.Fields("bool string int")

// linkPackage links all that a package of the main module declares outside its tests, but for what is generic.
func (g *glue) linkPackage(path string) {
	p := g.load(path)
	if !p.inMainModule {
		return
	}
	for _, id := range commonTypes {
		g.typeIndex(&ir.Type{ID: id})
	}
	for _, file := range p.files {
		for _, decl := range file.syntax.Decls {
			restore := g.checkpoint()
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				g.linkFunction(path, decl)
			case *ast.GenDecl:
				g.linkNames(path, decl)
			}
			if g.err != nil {
				restore()
			}
		}
	}
}

func (g *glue) linkFunction(path string, f *ast.FuncDecl) {
	member, signature := f.Name.Name, &ir.Signature{}
	if f.Body == nil || f.Type.TypeParams != nil || member == "_" || f.Recv == nil && (member == "init" || member == "main") {
		return
	}
	if f.Recv != nil {
		receiver, t := f.Recv.List[0].Type, &ir.Type{}
		if pointer, ok := receiver.(*ast.StarExpr); ok {
			receiver, t.Kind = pointer.X, ir.PointerType
		}
		name, plain := receiver.(*ast.Ident)
		if !plain {
			return
		}
		member, signature.Params = name.Name+"."+member, []ir.Field{{Type: t}}
	}
	g.function(Func{Package: path, Member: member}, signature)
}

func (g *glue) linkNames(path string, decl *ast.GenDecl) {
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				if decl.Tok == token.VAR && name.Name != "_" {
					g.variable(path + "." + name.Name)
				}
			}
		case *ast.TypeSpec:
			if _, isStruct := spec.Type.(*ast.StructType); isStruct && spec.TypeParams == nil && spec.Name.Name != "_" {
				g.typeIndex(&ir.Type{ID: path + "." + spec.Name.Name})
				g.typeIndex(&ir.Type{ID: "*" + path + "." + spec.Name.Name})
			}
		}
	}
}
