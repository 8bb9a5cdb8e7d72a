package law

import (
	"errors"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/port"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// withBytesInCommon gives the JVM side of a port the signature in which its byte[] meets the Go side's []byte.
func withBytesInCommon(f, g *names.Function) (*names.Function, *names.Function) {
	if g.Signature.JVM && !f.Signature.JVM {
		g, f = withBytesInCommon(g, f)
	} else if s := port.WithUnsignedBytes(f.Signature, g.Signature); f.Signature.JVM && !g.Signature.JVM && s != nil {
		f = f.WithSignature(s, f.FieldChanges)
	}
	return f, g
}

// commonSignature returns the signature by which the sides meet if one of them needs an adapter for that, and otherwise nil.
// Under a Post, each keeps its results.
func (lw *lowering) commonSignature() *ir.Signature {
	f, g := lw.functions[0].Signature, lw.functions[1].Signature
	fit := lw.law.Kind == Equivalent
	meet := func(as, bs []ir.Field) []ir.Field {
		fields := slices.Clone(as)
		fit = fit && len(as) == len(bs)
		for i := 0; fit && i < len(as); i++ {
			fields[i].Type = port.Common(typed{Type: as[i].Type, JVM: f.JVM}, typed{Type: bs[i].Type, JVM: g.JVM}, matches)
			fit = fields[i].Type != nil
		}
		return fields
	}
	common := &ir.Signature{Params: meet(f.Params, g.Params)}
	if lw.spec.Post == "" {
		common.Results = meet(f.Results, g.Results)
	}
	if !fit || !port.NeedsAdapter(lw.withResults(common, f), f) && !port.NeedsAdapter(lw.withResults(common, g), g) {
		return nil
	}
	return common
}

func (lw *lowering) withResults(common, own *ir.Signature) *ir.Signature {
	if lw.spec.Post == "" {
		return common
	}
	return &ir.Signature{Params: common.Params, Results: own.Results}
}

// sideParams gives the inputs of an equivalence.
func (lw *lowering) sideParams() ([]spec.Param, error) {
	if lw.common = lw.commonSignature(); lw.common == nil {
		return sharedParams(lw.functions[0], lw.functions[1])
	}
	params := paramsOf(lw.functions[0])
	for i := range params {
		params[i].Type, params[i].Go = lw.common.Params[i].Type, nil
		lw.common.Params[i].Name = params[i].Name
	}
	return params, nil
}

var errSignedBytes = errors.New("in a port of byte[] to []byte, an expression can read the inputs and results, but cannot give a JVM method another byte[] or read one that it returns")

// unsignBytes rewrites the JVM's code, if a side needs that.
func (lw *lowering) unsignBytes(program *ir.Program, called []*names.Function) (*ir.Program, error) {
	if !slices.ContainsFunc(lw.functions, func(f *names.Function) bool { return port.HasUnsignedBytes(f.Signature) }) {
		return program, nil
	}
	if slices.ContainsFunc(lw.expressions, func(e *spec.Expression) bool { return slices.ContainsFunc(e.Helpers, port.UsesSignedArrays) }) {
		return nil, errSignedBytes
	}
	var roots []string
	for _, f := range called {
		if f.Signature.JVM {
			roots = append(roots, lw.code.Proc(f).Name)
		}
	}
	return port.Unsigned(program, roots...), nil
}

// addAdapters replaces each side that needs one by its adapter, which cannot be run on the compiled code.
func (lw *lowering) addAdapters() {
	lw.functions = slices.Clone(lw.functions)
	for i, f := range lw.functions {
		if common := lw.withResults(lw.common, f.Signature); port.NeedsAdapter(common, f.Signature) {
			adapter, assumptions := port.Adapter(lw.code.Program, lw.code.Proc(f), common, f.Signature)
			adapter.Signature.Name = f.Name
			lw.code.Program.Add(adapter)
			lw.functions[i], lw.assumptions = lw.code.Adopt(adapter), append(lw.assumptions, assumptions...)
		}
	}
}
