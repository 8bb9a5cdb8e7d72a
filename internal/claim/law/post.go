package law

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A Post reads the inputs as they were and each result as its side left it: three memories in one
// expression. They are made one as follows.
//
//   - The second side goes on from the first one's allocation counters, so no two objects have one address.
//   - A slice of numbers or strings is copied into the initial state, unless Post could tell.
//   - For any other result that Post looks into, the regions that Post reads pass through both sides in
//     turn. That is right only if neither changes what was there before, which becomes part of the claim.

// related lowers an equivalence under a Post.
func (lw *lowering) related() error {
	f, g := lw.functions[0], lw.functions[1]
	params, err := lw.sideParams()
	if err != nil {
		return err
	}
	for i, p := range params {
		if p.Name == "ret0" || p.Name == "ret1" {
			params[i].Name = positionalName(params, i)
		}
	}
	post, err := lw.compile("Post", lw.spec.Post, slices.Concat(params, resultParams("ret0", f), resultParams("ret1", g)))
	if err != nil {
		return err
	}
	if err := lw.translate(params); err != nil {
		return err
	}
	f, g = lw.functions[0], lw.functions[1] // or their adapters
	h := lw.clause("", "")
	inputs := h.inputsFor(params)
	plan := h.planPost(post, len(inputs))
	a := h.call(f, inputs...)
	b := h.add(&Call{Function: g, Args: inputs, before: carry(plan.carried, a.state), when: ir.True})
	h.setSides(a, b)
	h.schedule()

	m := memory.NewMemory(carry(plan.carried, b.state))
	results := slices.Concat(a.results, b.results)
	for i, result := range results {
		if plan.copied[i] {
			results[i].leaves = copyElements(m, result)
		}
	}
	bothReturn, exact := ir.And(a.returns(), b.returns()), untouched(plan.carried, a, b)
	step, holds := h.evaluate(post, ir.And(h.admitted, bothReturn, exact), slices.Concat(inputs, results), m.State)
	h.later = append(h.later, step)
	related := ir.Ite(bothReturn, holds, h.claims().SameEnd(a.thrown, b.thrown))
	h.finish(ir.And(exact, related), ir.And(exact, ir.Not(related)))
	return nil
}

// resultParams names the results of f: ret0 if there is one, or else ret0[0], ret0[1] and so on.
func resultParams(name string, f *names.Function) []spec.Param {
	params := make([]spec.Param, len(f.Signature.Results))
	for i, field := range f.Signature.Results {
		params[i] = spec.Param{Name: name, Type: field.Type}
		if len(params) > 1 {
			params[i].Name, params[i].Aliases = fmt.Sprintf("pequod_%s_%d", name, i), []string{fmt.Sprintf("%s[%d]", name, i)}
		}
		if f.IsCurrentGo() {
			params[i].Go = f.Go.Signature().Results().At(i).Type()
		}
	}
	return params
}

type postPlan struct {
	copied  []bool       // for each result of either side
	carried []*ir.Region // from the first side to the second, and on to Post
}

func (h *Harness) planPost(post *spec.Expression, inputs int) postPlan {
	proc := h.from.code.Proc(post.Function)
	leaves := proc.Params
	var plan postPlan
	var refers, looksInto bool
	for i, field := range post.Function.Signature.Params {
		own := leaves[:memory.Count(field.Type)]
		if leaves = leaves[len(own):]; i < inputs {
			continue
		}
		t := h.resultType(i - inputs)
		copied := isFlatSlice(t) && !tellsFromCopy(h.Program, proc, own[0], t)
		plan.copied = append(plan.copied, copied)
		for _, leaf := range own {
			if memory.HoldsRefs(leaf.Sort) {
				refers = true
				looksInto = looksInto || !copied && usedIn(proc, leaf, func(t *ir.Term) bool { return !isNilTest(t) })
			}
		}
	}
	read, _ := link.Footprint(h.Program, proc.Name)
	_, written := link.Footprint(h.Program, h.from.code.Proc(h.from.functions[0]).Name, h.from.code.Proc(h.from.functions[1]).Name)
	readsAll := slices.ContainsFunc(h.Program.Reachable(proc.Name), func(p *ir.Proc) bool { return p.Outside != nil && p.Outside.Memory })
	for _, region := range written {
		isRead := overlapsAny(region, read) || readsAll && !region.Private
		if region.Counter && refers || looksInto && isRead && region != ir.World && !region.Counter {
			plan.carried = append(plan.carried, region)
		}
	}
	return plan
}

func (h *Harness) resultType(i int) *ir.Type {
	return slices.Concat(h.from.functions[0].Signature.Results, h.from.functions[1].Signature.Results)[i].Type
}

func isFlatSlice(t *ir.Type) bool {
	return (t.Kind == ir.SliceType || t.Kind == ir.JavaArrayType) && (t.Elem.Kind == ir.ScalarType || t.Elem.Kind == ir.StringType)
}

// usedIn reports whether leaf is an operand of a term of proc that passes the test.
func usedIn(proc *ir.Proc, leaf *ir.Term, test func(*ir.Term) bool) bool {
	return slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool { return slices.Contains(t.Args, leaf) && test(t) })
}

// carry is the initial state, but for regions, which are as in state.
func carry(regions []*ir.Region, state *ir.Term) *ir.Term {
	carried := initialState
	for _, region := range regions {
		carried = ir.Write(region, carried, ir.Read(region, state))
	}
	return carried
}

// untouched holds if the calls leave the old objects in regions as they found them.
func untouched(regions []*ir.Region, calls ...*Call) *ir.Term {
	var facts []*ir.Term
	for _, c := range calls {
		for _, region := range regions {
			after, before := ir.Read(region, c.state), ir.Read(region, initialState)
			switch {
			case region.Counter:
			case region.Sort.Key == ir.Ref:
				facts = append(facts, ir.Eq(ir.OldPart(after), ir.OldPart(before)))
			default:
				facts = append(facts, ir.Eq(after, before))
			}
		}
	}
	return ir.And(facts...)
}

// copyElements gives a slice or JVM array a new address in m, which holds what the old one did when its call returned.
func copyElements(m *memory.Memory, s Operand) []*ir.Term {
	base := s.leaves[0]
	var copied *ir.Term
	if s.Type.IsJava() {
		copied = m.Allocate(memory.ClassCtor(s.Type), memory.ArrayLength(s.Type, base))
	} else {
		copied = m.Allocate(memory.ObjectCtor(s.Type.Elem))
	}
	for _, region := range memory.ElementHome.Regions(s.Type.Elem) {
		m.State = ir.Write(region, m.State, ir.Store(ir.Read(region, m.State), copied, ir.Select(ir.Read(region, s.state), base)))
	}
	return append([]*ir.Term{ir.Ite(isNil(base), base, copied)}, s.leaves[1:]...)
}
