package law

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/source/names"
)

func (lw *lowering) equivalent() error {
	if strings.TrimSpace(lw.spec.Post) != "" {
		return lw.related()
	}
	h, a, b, err := lw.bothSides()
	if err == nil {
		h.requireAlike(a, b)
		lw.sameErrorTexts()
	}
	return err
}

// bothSides starts a harness that gives one input to two functions of one type.
func (lw *lowering) bothSides() (h *Harness, a, b *Call, err error) {
	params, err := lw.sideParams()
	if err == nil && lw.common == nil {
		err = matchResults(lw.functions[0], lw.functions[1])
	}
	if err != nil {
		return nil, nil, nil, err
	}
	if err := lw.translate(params); err != nil {
		return nil, nil, nil, err
	}
	h = lw.clause("", "")
	inputs := h.inputsFor(params)
	a, b = h.call(lw.functions[0], inputs...), h.call(lw.functions[1], inputs...)
	h.setSides(a, b)
	return h, a, b, nil
}

// setSides makes a and b the sides of an equivalence, on which Pre is asked once.
func (h *Harness) setSides(a, b *Call) {
	h.Sides, a.Text, b.Text, b.needsPre = []*Call{a, b}, a.Function.Name, b.Function.Name, false
	isArray := func(in ir.Field) bool { return in.Type.Kind == ir.JavaArrayType }
	if a.Function.Signature.JVM != b.Function.Signature.JVM && slices.ContainsFunc(h.Inputs, isArray) {
		h.Assumptions = append(h.Assumptions, spec.WholeArrays)
	}
}

func (lw *lowering) identical() error {
	h, a, b, err := lw.bothSides()
	if err != nil {
		return err
	}
	if f, g := lw.functions[0], lw.functions[1]; f.Signature.JVM != g.Signature.JVM {
		return mismatch(f, g, "they are in different languages")
	}
	same := []*ir.Term{ir.Eq(a.thrown, b.thrown)}
	for i, result := range a.results {
		for j, leaf := range result.leaves {
			same = append(same, ir.Eq(leaf, b.results[i].leaves[j]))
		}
	}
	_, written := link.Footprint(h.Program, a.Term.Name, b.Term.Name)
	for _, region := range written {
		if !region.Private {
			same = append(same, ir.Eq(ir.Read(region, a.state), ir.Read(region, b.state)))
		}
	}
	h.schedule()
	claim := ir.And(same...)
	h.finish(claim, ir.Not(claim))
	return nil
}

func (lw *lowering) nonInterference() error {
	f := lw.functions[0]
	params := paramsOf(f)
	secret := make([]bool, len(params))
	var known []string
	for _, p := range params {
		known = append(known, p.Name)
	}
	for _, name := range lw.law.Secrets {
		i := slices.Index(known, name)
		if i < 0 {
			i = slices.IndexFunc(params, func(p spec.Param) bool { return slices.Contains(p.Aliases, name) })
		}
		if i < 0 {
			return fmt.Errorf("%s has no parameter %q (it has %s)%s", f.Name, name, strings.Join(known, ", "), names.DidYouMean(name, known))
		}
		secret[i] = true
	}
	if err := lw.translate(params); err != nil {
		return err
	}
	h := lw.clause("", "Two calls that differ only in the secrets must have the same outcome.")
	first, second := h.twoInputs(params, func(i int) bool { return secret[i] })
	h.Sides = []*Call{h.call(f, first...), h.call(f, second...)}
	h.requireAlike(h.Sides[0], h.Sides[1])
	return nil
}

// twoInputs gives the arguments of two calls, which share the parameters that do not vary.
func (h *Harness) twoInputs(params []spec.Param, varies func(i int) bool) (first, second []Operand) {
	for i, p := range params {
		if varies(i) {
			first, second = append(first, h.input(p.Name+"1", p.Type)), append(second, h.input(p.Name+"2", p.Type))
		} else {
			shared := h.input(p.Name, p.Type)
			first, second = append(first, shared), append(second, shared)
		}
	}
	return first, second
}
