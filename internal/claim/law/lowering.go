package law

import (
	"context"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A lowering is the work on one law. Its definition checks the types, compiles the expressions, translates, and then adds clauses.
type lowering struct {
	ctx       context.Context //nolint:containedctx // it lives for one call of Lower
	scope     *names.Scope
	law       Law
	functions []*names.Function
	spec      Spec

	params      []spec.Param  // what Pre speaks of
	common      *ir.Signature // of two sides that meet through an adapter
	pre         *spec.Expression
	expressions []*spec.Expression
	code        *names.Translation
	unshared    []int // the results that the sides keep private until they return
	assumptions []string
	harnesses   []*Harness
}

func (lw *lowering) compile(label, text string, params []spec.Param) (*spec.Expression, error) {
	expression, err := spec.Compile(lw.ctx, lw.scope, label, text, params)
	if err == nil {
		lw.expressions = append(lw.expressions, expression)
	}
	return expression, err
}

// translate compiles Pre over params, and translates everything. No expression can be compiled after it.
func (lw *lowering) translate(params []spec.Param) (err error) {
	if lw.params, lw.code = params, lw.spec.Code; lw.code != nil {
		return lw.adapt(lw.functions)
	}
	if strings.TrimSpace(lw.spec.Pre) != "" {
		if lw.pre, err = lw.compile("Pre", lw.spec.Pre, params); err != nil {
			return err
		}
	}
	all := slices.Clone(lw.functions)
	for _, e := range lw.expressions {
		all = append(append(all, e.Function), e.Calls...)
	}
	if lw.code, err = names.Translate(lw.ctx, all); err != nil {
		return err
	}
	for _, e := range lw.expressions {
		lw.code.Program.Add(e.Helpers...)
		lw.assumptions = append(lw.assumptions, e.Assumptions...)
	}
	return lw.adapt(all)
}

// paramsOf lists the parameters of f as an expression sees them.
func paramsOf(f *names.Function) []spec.Param {
	params := make([]spec.Param, len(f.Signature.Params))
	for i, field := range f.Signature.Params {
		params[i] = spec.Param{Name: field.Name, Aliases: []string{fmt.Sprint("arg", i)}, Type: field.Type}
		if f.IsCurrentGo() {
			params[i].Go = f.Go.Signature().Params().At(i).Type()
		}
	}
	for i, p := range params {
		if !token.IsIdentifier(p.Name) || p.Name == "_" {
			params[i].Name = positionalName(params, i)
		}
	}
	return params
}

// positionalName is for a parameter that cannot keep its own.
func positionalName(params []spec.Param, i int) string {
	return unusedName(params[i].Aliases[0], func(name string) bool {
		return slices.ContainsFunc(params, func(p spec.Param) bool { return p.Name == name })
	})
}

func unusedName(name string, taken func(string) bool) string {
	for taken(name) {
		name += "_"
	}
	return name
}

// unsuitable is the error for a function whose type does not suit the law.
func (lw *lowering) unsuitable(f *names.Function, wanted string) error {
	return fmt.Errorf("%w: %s needs %s, but %s is %s", ErrSignature, lw.law.Kind, wanted, f.Name, describe(f.Signature))
}

// describe spells a signature as Go would, with any receiver first.
func describe(s *ir.Signature) string {
	list := func(fields []ir.Field) string {
		var types []string
		for _, field := range fields {
			types = append(types, field.Type.Name)
		}
		return strings.Join(types, ", ")
	}
	results := list(s.Results)
	if len(s.Results) > 1 {
		results = "(" + results + ")"
	}
	if s.JVM {
		return strings.TrimSuffix(fmt.Sprintf("a JVM method (%s) -> %s", list(s.Params), results), " -> ")
	}
	return strings.TrimSpace(fmt.Sprintf("func(%s) %s", list(s.Params), results))
}
