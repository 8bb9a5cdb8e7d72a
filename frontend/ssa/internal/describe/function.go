package describe

import (
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// Decl returns the declaration whose code function is, or is nested in. A wrapper that go/ssa made up has none.
func Decl(function *ssa.Function) *load.Decl {
	for function.Parent() != nil {
		if p := PackageOf(function); p != nil && IsInitializer(function.Parent()) {
			d, _ := p.Enclosing(function.Pos())
			return d
		}
		function = function.Parent()
	}
	if object, ok := function.Object().(*types.Func); ok && !isWrapper(function) {
		if d := load.DeclOf(object.Origin()); d != nil {
			return d
		}
		if p := load.Owner(object.Pkg()); p != nil && object.Name() == "init" {
			d, _ := p.Enclosing(object.Pos())
			return d
		}
	}
	return nil
}

// IsInitializer reports whether function is the one that gives some package-level variables their first values.
func IsInitializer(function *ssa.Function) bool { return function.Synthetic == "package initializer" }

func isWrapper(function *ssa.Function) bool {
	for _, kind := range []string{"wrapper for", "bound method wrapper", "thunk for"} {
		if strings.HasPrefix(function.Synthetic, kind) {
			return true
		}
	}
	return false
}

// PackageOf returns the package that declares function, or the method that it wraps. It may be nil.
func PackageOf(function *ssa.Function) *load.Package {
	for function.Parent() != nil {
		function = function.Parent()
	}
	switch {
	case function.Object() != nil:
		return load.Owner(function.Object().Pkg())
	case function.Pkg != nil:
		return load.Owner(function.Pkg.Pkg)
	}
	return nil
}

// Qualified returns "path.f" or "path.T.m" for a declared function, whatever its type arguments, and otherwise "".
func Qualified(function *ssa.Function) string {
	if d := Decl(function); d != nil && function.Parent() == nil {
		return d.Package.ImportPath + "." + d.Name()
	}
	return ""
}

// ProcName names function in the IR. Two functions of one name are the same code.
func ProcName(function *ssa.Function) string {
	d := Decl(function)
	switch {
	case function.Parent() != nil:
		number := function.Name()[strings.LastIndex(function.Name(), "$"):]
		if IsInitializer(function.Parent()) && d != nil {
			return d.Package.ImportPath + "." + d.Name() + d.Label() + number
		}
		return ProcName(function.Parent()) + number
	case d == nil:
		return wrapperName(function, VersionedTypeID)
	case d.IsInit():
		return fmt.Sprintf("%s.init#%d%s", d.Package.ImportPath, d.Pos(), d.Label())
	}
	return d.Package.ImportPath + "." + d.Name() + typeArguments(function, VersionedTypeID) + d.Label()
}

// wrapperName is a wrapper's name, which the type of its receiver and the name of the method decide.
func wrapperName(function *ssa.Function, spell func(types.Type) string) string {
	var receiver types.Type
	switch params := Params(function.Signature); {
	case len(function.FreeVars) > 0:
		receiver = function.FreeVars[0].Type()
	case len(params) > 0:
		receiver = params[0].Type()
	default:
		return function.String()
	}
	return "(" + spell(receiver) + ")." + types.Id(function.Object().Pkg(), function.Name())
}

func typeArguments(function *ssa.Function, spell func(types.Type) string) string {
	var args []string
	if receiver := function.Signature.Recv(); receiver != nil {
		t := types.Unalias(receiver.Type())
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		if named, ok := t.(*types.Named); ok {
			for arg := range named.TypeArgs().Types() {
				args = append(args, spell(arg))
			}
		}
	}
	for _, arg := range function.TypeArgs() {
		if function.Signature.Recv() == nil || function.TypeParams().Len() > len(args) {
			args = append(args, spell(arg))
		}
	}
	if len(args) == 0 {
		return ""
	}
	return "[" + strings.Join(args, ",") + "]"
}

// DisplayName names function as a report should: "f", "T.m" or "strings.Cut".
func DisplayName(function *ssa.Function) string {
	d := Decl(function)
	if d == nil || function.Parent() != nil {
		return function.Name()
	}
	return strings.TrimPrefix(qualifier(d.Package.Types)+"."+d.Name(), ".")
}
