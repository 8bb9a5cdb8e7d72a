package law

import (
	"fmt"

	"github.com/pequod-go/pequod/internal/claim/port"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/source/names"
)

type typed = port.Type

func paramOf(f *names.Function, i int) typed {
	return typed{Type: f.Signature.Params[i].Type, JVM: f.Signature.JVM}
}

func resultOf(f *names.Function, i int) typed {
	return typed{Type: f.Signature.Results[i].Type, JVM: f.Signature.JVM}
}

// matches reports whether two types have the same values.
func matches(a, b typed) bool {
	switch {
	case a.JVM && !b.JVM:
		return readsAs(a.Type, b.Type)
	case b.JVM && !a.JVM:
		return readsAs(b.Type, a.Type)
	}
	return spec.SameStructure(a.Type, b.Type) && !differInWidth(a.Type, b.Type)
}

// differInWidth tells int from int64, although on this machine they may be laid out alike.
func differInWidth(a, b *ir.Type) bool {
	if a.Kind == ir.SliceType && a.Package == "" && b.Package == "" {
		return differInWidth(a.Elem, b.Elem)
	}
	return a.Kind == ir.ScalarType && a.Package == "" && b.Package == "" && isWord(a) != isWord(b)
}

func isWord(t *ir.Type) bool { return t.Name == "int" || t.Name == "uint" || t.Name == "uintptr" }

// readsAs reports whether a JVM primitive, or an array of them, is the Go type.
func readsAs(java, golang *ir.Type) bool {
	if java.Kind == ir.JavaArrayType {
		return golang.Kind == ir.SliceType && java.Elem.Kind == ir.ScalarType && readsAs(java.Elem, golang.Elem)
	}
	return java.Kind == ir.ScalarType && golang.Kind == ir.ScalarType && java.Sort == golang.Sort && !isWord(golang)
}

// passes reports whether a value of one type can be given where the other is wanted.
func passes(from, to typed) bool { return matches(from, to) && (from.IsJava() || !to.IsJava()) }

// asType views a JVM array as a slice if that is what is wanted.
func asType(from *ir.Type, leaves []*ir.Term, to *ir.Type) []*ir.Term {
	if from.Kind == ir.JavaArrayType && to.Kind == ir.SliceType {
		return memory.ArraySlice(from, leaves[0]).Leaves()
	}
	return leaves
}

// sharedParams gives the inputs of an equivalence: a's names, with the JVM side's types in a port.
func sharedParams(a, b *names.Function) ([]spec.Param, error) {
	params, others := paramsOf(a), paramsOf(b)
	if len(params) != len(others) {
		return nil, mismatch(a, b, fmt.Sprintf("they take %d and %d inputs (a receiver counts)", len(params), len(others)))
	}
	for i, p := range params {
		if !matches(paramOf(a, i), paramOf(b, i)) {
			return nil, mismatch(a, b, clash("the input "+p.Name, paramOf(a, i), paramOf(b, i)))
		}
		if b.Signature.JVM && !a.Signature.JVM || p.Go == nil && others[i].Go != nil && spec.SameStructure(p.Type, others[i].Type) {
			params[i].Type, params[i].Go = others[i].Type, others[i].Go
		}
	}
	return params, nil
}

func matchResults(a, b *names.Function) error {
	if m, n := len(a.Signature.Results), len(b.Signature.Results); m != n {
		return mismatch(a, b, fmt.Sprintf("they have %d and %d results; a Post can compare such functions", m, n))
	}
	for i := range a.Signature.Results {
		what := "the result"
		if len(a.Signature.Results) > 1 {
			what = fmt.Sprint("result ", i+1)
		}
		if !matches(resultOf(a, i), resultOf(b, i)) {
			return mismatch(a, b, clash(what, resultOf(a, i), resultOf(b, i))+"; a Post can compare results of different types")
		}
	}
	return nil
}

func mismatch(a, b *names.Function, why string) error {
	return fmt.Errorf("%w: %s\n    %s is %s\n    %s is %s", ErrSignature, why, a.Name, describe(a.Signature), b.Name, describe(b.Signature))
}

// clash says how two types differ.
func clash(what string, a, b typed) string {
	if a.JVM == b.JVM {
		if a.Name == b.Name {
			return fmt.Sprintf("%s has the type %s on both sides, but the two versions of it differ in structure", what, a.Name)
		}
		return fmt.Sprintf("%s is %s on one side and %s on the other", what, a.Name, b.Name)
	}
	java, golang := a.Type, b.Type
	if b.JVM {
		java, golang = golang, java
	}
	text := fmt.Sprintf("%s is %s in Java and %s in Go", what, java.Name, golang.Name)
	switch reading := spec.GoName(java); {
	case reading == "" || java.Kind == ir.JavaArrayType && java.Elem.IsJava():
		return text + ", and a port can share only primitives and flat arrays of them, strings, and structs whose fields are those of the class: relate the rest with Forall"
	case golang.Name == "int" || golang.Name == "[]int":
		return fmt.Sprintf("%s, but Go's int is not Java's: Java's %s is Go's %s", text, java.Name, reading)
	default:
		return fmt.Sprintf("%s: Java's %s is Go's %s", text, java.Name, reading)
	}
}

func isBool(t *ir.Type) bool { return t.Kind == ir.ScalarType && t.Sort == ir.Bool }

func isError(t *ir.Type) bool { return t.Kind == ir.InterfaceType && t.ID == "error" }

func returnsBool(f *names.Function) bool {
	return len(f.Signature.Results) == 1 && isBool(f.Signature.Results[0].Type)
}
