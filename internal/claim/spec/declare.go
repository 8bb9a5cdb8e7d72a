package spec

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

const paramsLabel = "Forall's parameters"

// Claim compiles the claim of a Forall over a list of parameters such as "x, y int32", and returns those too.
//
// A parameter that the claim hands straight to a JVM method, and that is declared as a slice or by the name
// of a class, is a JVM reference.
func Claim(ctx context.Context, scope *names.Scope, paramList, claim string) (*Expression, []Param, error) {
	declared, err := parseParams(paramList)
	if err != nil {
		return nil, nil, err
	}
	source, err := parseExpression("claim", claim, func(ident string) bool {
		return scope.Declares(ident) || slices.ContainsFunc(declared.params, func(p declaredParam) bool { return p.name == ident })
	})
	if err != nil {
		return nil, nil, err
	}
	var params []Param
	var assumptions []string
	for _, d := range declared.params {
		p := Param{Name: d.name, Type: javaArgument(scope, source, d.name, declared.textOf(d.typ))}
		if p.Type == nil {
			if p, err = declared.goParam(ctx, scope, d); err != nil {
				return nil, nil, err
			}
		} else if p.Type.Kind == ir.JavaArrayType {
			assumptions = append(assumptions, WholeArrays)
		}
		params = append(params, p)
	}
	expression, err := compile(ctx, scope, source, params)
	if err != nil {
		return nil, nil, err
	}
	expression.Assumptions = assumptions
	return expression, params, nil
}

// WholeArrays is what a proof assumes when Go and JVM code share an input.
const WholeArrays = "a slice that JVM code also sees is a whole array: it has no spare capacity and overlaps no other in part"

// A paramList is the text "x, y int32", parsed as the parameters of a function type.
type paramList struct {
	source
	params []declaredParam
}

type declaredParam struct {
	name string
	typ  ast.Expr
}

const funcPrefix = "func("

func parseParams(text string) (*paramList, error) {
	list := &paramList{source: source{label: paramsLabel, text: text}}
	if len(text) > maxBytes {
		return nil, fmt.Errorf("%s are longer than %d bytes", paramsLabel, maxBytes)
	}
	fset := token.NewFileSet()
	expr, err := parser.ParseExprFrom(fset, "", funcPrefix+strings.TrimRight(text, " \t\r\n")+")", parser.SkipObjectResolution)
	if err != nil {
		return nil, list.syntaxError(err, len(funcPrefix))
	}
	function, ok := expr.(*ast.FuncType)
	if !ok || function.Results != nil || depth(function) > maxNesting {
		return nil, list.errorAt(0, `expected a list such as "x, y int32, s string"`)
	}
	list.file, list.shift = fset.File(expr.Pos()), len(funcPrefix)
	for _, field := range function.Params.List {
		if len(field.Names) == 0 {
			return nil, list.errorAt(list.offset(field.Pos()), `each parameter needs a name and a type, as in "x, y int32"`)
		}
		for _, name := range field.Names {
			if name.Name == "_" || slices.ContainsFunc(list.params, func(p declaredParam) bool { return p.name == name.Name }) {
				return nil, list.errorAt(list.offset(name.Pos()), "each parameter needs a name of its own")
			}
			list.params = append(list.params, declaredParam{name.Name, field.Type})
		}
	}
	return list, nil
}

// goParam has the Go frontend read a parameter's type, unless it is a predeclared one.
func (l *paramList) goParam(ctx context.Context, scope *names.Scope, d declaredParam) (Param, error) {
	text := l.textOf(d.typ)
	if builtin, ok := types.Universe.Lookup(text).(*types.TypeName); ok && text != "comparable" && !scope.Declares(text) {
		return Param{Name: d.name, Type: ssa.TypeOf(builtin.Type()), Go: builtin.Type()}, nil
	}
	header, err := importsOf(ctx, scope, d.typ)
	if err != nil {
		return Param{}, l.errorAt(l.offset(d.typ.Pos()), err.Error())
	}
	header += "func pequodParam(_ "
	workspace, err := scope.Workspace(ctx)
	if err != nil {
		return Param{}, err
	}
	pkg, err := workspace.Compile(ctx, ssa.Source{Name: paramsLabel, Text: header + text + ") {}\n"})
	if faults := new(ssa.SourceError); errors.As(err, &faults) {
		fault := faults.Errors[0]
		return Param{}, l.errorAt(l.offset(d.typ.Pos())+max(fault.Fset.PositionFor(fault.Pos, false).Offset-len(header), 0), fault.Msg)
	}
	if err != nil {
		return Param{}, err
	}
	function, err := pkg.Func(ctx, "pequodParam")
	if err != nil {
		return Param{}, err
	}
	if function.Signature().Params().Len() == 0 {
		return Param{}, l.errorAt(l.offset(d.typ.Pos()), "the type "+text+" cannot be modelled")
	}
	t := function.Signature().Params().At(0).Type()
	return Param{Name: d.name, Type: ssa.TypeOf(t), Go: t}, nil
}

// importsOf starts a file that imports the packages which a type mentions.
func importsOf(ctx context.Context, scope *names.Scope, typ ast.Expr) (string, error) {
	header := []string{"package spec; "}
	for node := range ast.Preorder(typ) {
		selector, ok := node.(*ast.SelectorExpr)
		if !ok || len(dottedName(selector)) != 2 {
			continue
		}
		ident := dottedName(selector)[0]
		path, err := scope.ImportPath(ctx, ident)
		if err != nil {
			return "", err
		}
		if line := fmt.Sprintf("import %s %q; ", ident, path); path != "" && !slices.Contains(header, line) {
			header = append(header, line)
		}
	}
	return strings.Join(header, ""), nil
}

// javaArgument finds a JVM reference type that is spelled as typeText, in a place where the claim passes the parameter.
func javaArgument(scope *names.Scope, claim *source, param, typeText string) *ir.Type {
	if types.Universe.Lookup(typeText) != nil || scope.Declares(typeText) {
		return nil
	}
	for node := range ast.Preorder(claim.expr) {
		call, ok := node.(*ast.CallExpr)
		if !ok || dottedName(call.Fun) == nil {
			continue
		}
		name, args := claim.textOf(call.Fun), call.Args
		if selector, ok := call.Fun.(*ast.SelectorExpr); ok && claim.textOf(selector.X) == param {
			name, args = typeText+"."+selector.Sel.Name, argumentsOf(call, selector.X)
		}
		for _, method := range scope.JavaMethods(name) {
			for i, arg := range args {
				if len(method.Signature.Params) == len(args) && claim.textOf(ast.Unparen(arg)) == param && spelled(method.Signature.Params[i].Type, typeText) {
					return method.Signature.Params[i].Type
				}
			}
		}
	}
	return nil
}

// spelled reports whether t is a JVM reference type that Go syntax would write as text.
func spelled(t *ir.Type, text string) bool {
	if elem, isSlice := strings.CutPrefix(text, "[]"); isSlice {
		return t.Kind == ir.JavaArrayType && (GoName(t) == text || spelled(t.Elem, elem))
	}
	return t.Kind == ir.JavaObjectType && names.IsClass(t.ID, text)
}
