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

var fingerprints = map[*ssa.Function]string{}

// Fingerprint is the same for two functions only if they mean the same. A function
// literal's depends neither on where it stands nor on the names of its variables.
func Fingerprint(function *ssa.Function) string {
	if fingerprints[function] == "" {
		switch d := Decl(function); {
		case function.Parent() != nil:
			fingerprints[function] = load.Digest(code(function)...)
		case d == nil:
			fingerprints[function] = load.Digest(wrapperName(function, typeFingerprint), externFingerprint(function))
		default:
			fingerprints[function] = load.Digest(d.Fingerprint(), typeArguments(function, typeFingerprint))
		}
	}
	return fingerprints[function]
}

func externFingerprint(function *ssa.Function) string {
	extern, _ := load.ExternOf(function)
	if extern.Function != nil {
		return Fingerprint(extern.Function)
	}
	return extern.Proc
}

// code lists all that decides what a function literal does.
func code(function *ssa.Function) []string {
	numbers := map[ssa.Value]int{}
	parts := []string{typeFingerprint(function.Signature)}
	for _, param := range function.Params {
		numbers[param] = len(numbers)
	}
	for _, free := range function.FreeVars {
		numbers[free] = len(numbers)
		parts = append(parts, typeFingerprint(free.Type()))
	}
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			if v, ok := instruction.(ssa.Value); ok {
				numbers[v] = len(numbers)
			}
		}
	}
	for _, block := range function.Blocks {
		parts = append(parts, fmt.Sprint(block.Preds, block.Succs))
		for _, instruction := range block.Instrs {
			parts = append(parts, fmt.Sprintf("%T", instruction), details(instruction))
			if v, ok := instruction.(ssa.Value); ok {
				parts = append(parts, typeFingerprint(v.Type()))
			}
			for _, operand := range instruction.Operands(nil) {
				parts = append(parts, operandCode(*operand, numbers))
			}
		}
	}
	return parts
}

// details is what an instruction holds besides its type and operands.
func details(instruction ssa.Instruction) string {
	switch in := instruction.(type) {
	case *ssa.BinOp:
		return in.Op.String()
	case *ssa.UnOp:
		return in.Op.String()
	case *ssa.Field:
		return fmt.Sprint(in.Field)
	case *ssa.FieldAddr:
		return fmt.Sprint(in.Field)
	case *ssa.Extract:
		return fmt.Sprint(in.Index)
	case *ssa.Select:
		parts := []string{fmt.Sprint(in.Blocking)}
		for _, state := range in.States {
			parts = append(parts, fmt.Sprint(state.Dir))
		}
		return strings.Join(parts, " ")
	case ssa.CallInstruction:
		if in.Common().IsInvoke() {
			return in.Common().Method.Id()
		}
	}
	return ""
}

func operandCode(operand ssa.Value, numbers map[ssa.Value]int) string {
	switch v := operand.(type) {
	case nil:
		return "none"
	case *ssa.Const:
		if v.Value == nil {
			return "zero " + typeFingerprint(v.Type())
		}
		return v.Value.ExactString() + " " + typeFingerprint(v.Type())
	case *ssa.Function:
		return Fingerprint(v)
	case *ssa.Global:
		return v.String() + " " + load.DeclOf(v.Object()).Fingerprint()
	case *ssa.Builtin:
		return v.Name()
	}
	return fmt.Sprint(numbers[operand])
}
