package ssa

import (
	"context"
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

// An Application is one call of what a function has returned.
type Application struct {
	Method string // of an interface that has no other; empty for a function value
	Params []string
}

// mostApplications reaches the handler of a middleware's constructor.
const mostApplications = 3

// Applied returns a function that calls f, then the function value that f returns, and so on. It takes the parameters
// of all those calls. The last is made as many times as repeats says, each with arguments of its own, and all its
// results are returned. So is any error from f, after which nothing is called. If f returns nothing to call there are no applications, and no function.
func (f *Func) Applied(ctx context.Context, repeats int) (*Func, []Application, error) {
	w := applier{types: map[string]types.Type{}}
	signature := f.Signature()
	callee, params := "pequodFunction", w.parameters(signature)
	var applications []Application
	var body string
	var results []string
	if f.isFallible() {
		body, callee = "pequodMade, pequodError := "+callee+arguments(params, signature)+"\nif pequodError != nil {\nreturn\n}\n", ""
		signature = types.NewSignatureType(nil, nil, nil, nil, types.NewTuple(signature.Results().At(0)), false)
	}
	for len(applications) < mostApplications {
		method, next := callable(signature.Results())
		if next == nil {
			break
		}
		if callee += arguments(params, signature); body != "" && applications == nil {
			callee = "pequodMade"
		}
		callee = strings.TrimSuffix(callee+"."+method, ".")
		signature, params = next, w.parameters(next)
		applications = append(applications, Application{method, params})
	}
	if applications == nil {
		return nil, nil, nil
	}
	body += "pequodValue := " + callee + "\n"
	last := applications[len(applications)-1]
	for i := range repeats {
		if i > 0 {
			last.Params = w.parameters(signature)
			applications = append(applications, last)
		}
		var own []string
		for result := range signature.Results().Variables() {
			own = append(own, fmt.Sprint("pequodResult", len(results)))
			results = append(results, own[len(own)-1]+" "+w.typeName(result.Type()))
		}
		if own != nil {
			body += strings.Join(own, ", ") + " = "
		}
		body += "pequodValue" + arguments(last.Params, signature) + "\n"
	}
	if f.isFallible() {
		results = append(results, "pequodError error")
	}
	const name = "pequodApplied"
	text := fmt.Sprintf("package p\nfunc %s(%s) (%s) {\n%sreturn\n}", name, strings.Join(w.declared, ", "), strings.Join(results, ", "), body)
	plain := Extern{Signature: f.Signature(), Func: f}
	p, err := f.pkg.workspace.Compile(ctx, Source{Name: f.name, Text: text, Types: w.types, Externs: map[string]Extern{"pequodFunction": plain}})
	if err != nil {
		return nil, nil, err
	}
	applied, err := p.Func(ctx, name)
	return applied, applications, err
}

// ReturnsCode reports whether [Func.Applied] has anything to call.
func (f *Func) ReturnsCode() bool {
	lock.Lock()
	defer lock.Unlock()
	_, signature := callable(f.Signature().Results())
	return signature != nil || f.isFallible()
}

// isFallible reports whether f returns something to call, and an error.
func (f *Func) isFallible() bool {
	results := f.Signature().Results()
	if results.Len() != 2 || results.At(1).Type() != describe.ErrorType {
		return false
	}
	_, signature := callable(types.NewTuple(results.At(0)))
	return signature != nil
}

// callable returns the signature of the one thing that can be called on a lone result.
func callable(results *types.Tuple) (method string, signature *types.Signature) {
	if results.Len() != 1 {
		return "", nil
	}
	switch t := results.At(0).Type().Underlying().(type) {
	case *types.Signature:
		return "", t
	case *types.Interface:
		if t.NumMethods() == 1 && t.Method(0).Exported() && t.Method(0).Name() != "Error" {
			return t.Method(0).Name(), t.Method(0).Signature()
		}
	}
	return "", nil
}

func arguments(params []string, signature *types.Signature) string {
	if signature.Variadic() {
		return "(" + strings.Join(params, ", ") + "...)"
	}
	return "(" + strings.Join(params, ", ") + ")"
}

// An applier writes the parameter list of an applied function.
type applier struct {
	types           map[string]types.Type
	names, declared []string
}

func (w *applier) typeName(t types.Type) string {
	name := fmt.Sprint("pequodType", len(w.types))
	w.types[name] = t
	return name
}

// parameters declares those of signature, under their own names where they can be.
func (w *applier) parameters(signature *types.Signature) []string {
	first := len(w.names)
	for param := range signature.Params().Variables() {
		name := param.Name()
		if !token.IsIdentifier(name) || name == "_" || slices.Contains(w.names, name) {
			name = fmt.Sprint("arg", len(w.names))
		}
		w.names, w.declared = append(w.names, name), append(w.declared, name+" "+w.typeName(param.Type()))
	}
	return slices.Clone(w.names[first:])
}
