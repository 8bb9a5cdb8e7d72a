package spec

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// callSites remembers, from one attempt to the next, which overload each call is trying.
type callSites struct {
	scope  *names.Scope
	source *source
	sites  map[*ast.CallExpr]*callSite
}

type callSite struct {
	candidates []*names.Function
	choice     int
}

func newCallSites(scope *names.Scope, source *source) *callSites {
	return &callSites{scope: scope, source: source, sites: map[*ast.CallExpr]*callSite{}}
}

// resolve gives the function that call is trying under name. Its args include any receiver.
func (c *callSites) resolve(ctx context.Context, call *ast.CallExpr, name string, args []ast.Expr) (*names.Function, error) {
	if c.sites[call] == nil {
		candidates, err := c.scope.Overloads(ctx, name)
		if err != nil {
			return nil, err
		}
		fitting := slices.DeleteFunc(slices.Clone(candidates), func(f *names.Function) bool { return len(f.Signature.Params) != len(args) })
		if len(fitting) > 0 {
			candidates = fitting
		}
		c.sites[call] = &callSite{candidates: slices.SortedStableFunc(slices.Values(candidates), func(f, g *names.Function) int {
			return slices.Compare(ranks(f, args), ranks(g, args))
		})}
	}
	site := c.sites[call]
	return site.candidates[site.choice], nil
}

// preferred orders the overloads that an untyped constant fits as Java would: 1 is an int, 1.0 a double and 'a' a char.
var preferred = map[token.Token][]*ir.Sort{
	token.INT:   {ir.I32, ir.I64, ir.F32, ir.F64, ir.I16, ir.U16, ir.I8, ir.Bool},
	token.CHAR:  {ir.U16, ir.I32, ir.I64, ir.F32, ir.F64, ir.I16, ir.I8, ir.Bool},
	token.FLOAT: {ir.F64, ir.F32, ir.I32, ir.I64, ir.I16, ir.U16, ir.I8, ir.Bool},
}

// ranks says how well each parameter of f suits its argument, should that be a constant. Lower is better.
func ranks(f *names.Function, args []ast.Expr) []int {
	var ranks []int
	for i, param := range f.Signature.Params[:min(len(args), len(f.Signature.Params))] {
		switch t, sorts := param.Type, preferred[constantKind(args[i])]; {
		case t.Kind == ir.ScalarType:
			ranks = append(ranks, slices.Index(sorts, t.Sort))
		case t.Java == ir.JavaAbstract || t.ID == objectClass:
			ranks = append(ranks, len(sorts)+1)
		default:
			ranks = append(ranks, len(sorts))
		}
	}
	return ranks
}

// constantKind is the kind of literal that Java would take e for. An expression with a typed operand fits one overload anyway.
func constantKind(e ast.Expr) token.Token {
	if literal, ok := ast.Unparen(e).(*ast.BasicLit); ok && literal.Kind == token.CHAR {
		return token.CHAR
	}
	for node := range ast.Preorder(e) {
		if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.FLOAT {
			return token.FLOAT
		}
	}
	return token.INT
}

// around finds the innermost call that has offset among its arguments.
func (c *callSites) around(offset int) *callSite {
	var inner *ast.CallExpr
	for call := range c.sites {
		if c.source.offset(call.Lparen) < offset && offset <= c.source.offset(call.Rparen) && (inner == nil || call.Lparen > inner.Lparen) {
			inner = call
		}
	}
	return c.sites[inner]
}

// tryNext moves on to another overload if a type error is about an argument of a call that has one left.
func (c *callSites) tryNext(offset int, message string) bool {
	site := c.around(offset)
	if site == nil || site.choice+1 == len(site.candidates) || !strings.Contains(message, "in argument to") {
		return false
	}
	site.choice++
	return true
}

func (c *callSites) overloadsAt(offset int) string {
	site := c.around(offset)
	if site == nil || len(site.candidates) < 2 {
		return ""
	}
	return names.List(site.candidates)
}

// dottedName gives the identifiers of an expression such as a.b.c, or nil.
func dottedName(e ast.Expr) []string {
	switch e := e.(type) {
	case *ast.Ident:
		return []string{e.Name}
	case *ast.SelectorExpr:
		if prefix := dottedName(e.X); prefix != nil {
			return append(prefix, e.Sel.Name)
		}
	}
	return nil
}

// isVariable reports whether ident is an input, or is declared within the expression.
func (f *file) isVariable(ident string) bool {
	return f.source.locals[ident] != nil || findParam(f.params, ident) >= 0
}

// callee finds the function of a call that Go alone would not understand, with the receiver if it is
// written before the dot. For any other call it gives nil.
func (f *file) callee(call *ast.CallExpr) (function *names.Function, receiver ast.Expr) {
	var name string
	parts := dottedName(call.Fun)
	selector, _ := call.Fun.(*ast.SelectorExpr)
	switch {
	case len(parts) == 1 && f.source.masked[f.source.offset(call.Pos())]:
		name = f.source.textOf(call.Fun)
	case selector != nil && f.javaTypeOf(selector.X) != nil:
		name, receiver = f.javaTypeOf(selector.X).ID+"."+selector.Sel.Name, selector.X
	case len(parts) < 2 || f.isVariable(parts[0]) || types.Universe.Lookup(parts[0]) != nil:
		return nil, nil
	case f.scope.Declares(parts[0]):
		// Go has no name T.m for a method of *T. Anything else here is a variable's method.
		if method, err := f.scope.Resolve(f.ctx, strings.Join(parts, ".")); err == nil && method.Go != nil && !method.Go.Generic() {
			return method, nil
		}
		return nil, nil
	case !f.scope.IsJavaClass(strings.Join(parts[:len(parts)-1], ".")) && f.importPath(call, parts[0]) != "":
		return nil, nil
	default:
		name = strings.Join(parts, ".")
	}
	function, err := f.calls.resolve(f.ctx, call, name, argumentsOf(call, receiver))
	if err != nil {
		f.fail(call, "%v", err)
	}
	return function, receiver
}

func argumentsOf(call *ast.CallExpr, receiver ast.Expr) []ast.Expr {
	if receiver == nil {
		return call.Args
	}
	return append([]ast.Expr{receiver}, call.Args...)
}

// importPath imports the package that ident stands for, if there is one.
func (f *file) importPath(node ast.Node, ident string) string {
	if f.imports[ident] == "" {
		path, err := f.scope.ImportPath(f.ctx, ident)
		if err != nil {
			f.fail(node, "%v", err)
		}
		if path != "" {
			f.imports[ident] = path
		}
	}
	return f.imports[ident]
}

// noteGoCall lists the function of a call that Go understands as it is, if it has a name.
func (f *file) noteGoCall(call *ast.CallExpr) {
	parts := dottedName(call.Fun)
	if len(parts) == 0 || f.isVariable(parts[0]) || !f.scope.Declares(parts[0]) && f.imports[parts[0]] == "" {
		return
	}
	if function := f.scope.GoFunction(f.ctx, strings.Join(parts, ".")); function != nil && !function.Go.Generic() {
		f.result.Calls = append(f.result.Calls, function)
	}
}
