package law

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/interleave"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/confine"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/source/names"
)

// adapt makes the translated program the one that the law speaks of, given that a harness calls only these functions.
func (lw *lowering) adapt(called []*names.Function) error {
	var roots []string
	for _, f := range called {
		roots = append(roots, lw.code.Proc(f).Name)
	}
	ignore := lw.spec.Ignore
	program := lw.code.Program
	if lw.spec.Rewrite != nil {
		program = lw.spec.Rewrite(program)
	}
	program, err := lw.unsignBytes(without(ignore, program), called)
	if err != nil {
		return err
	}
	if lw.law.Kind == Equivalent || lw.law.Kind == Identical { // the other laws speak of calls that follow each other undisturbed
		program = lw.confineSides(withOthers(program, ignore), roots)
		program = interleave.Model(program, roots[:2], interleave.Options{Alone: ignore.Has(difference.OtherGoroutines), Settled: lw.isSettled})
	} else {
		program = confine.Temporaries(program, roots...)
	}
	adapted := *lw.code
	adapted.Program = program
	lw.code, lw.assumptions = &adapted, append(lw.assumptions, ignore.Assumptions()...)
	if lw.law.Kind == Equivalent && slices.ContainsFunc(lw.functions, isFirstEdition) {
		lw.assumptions = append(lw.assumptions, firstEditionAssumed)
	}
	if lw.common != nil {
		lw.addAdapters()
	}
	return nil
}

const firstEditionAssumed = "the sides have the same clean-up pending at a run-time fault, and depend on no open order of evaluation: " +
	"the first release stored neither, and running pequod-gen again does"

func isFirstEdition(f *names.Function) bool {
	unit, _ := f.Stored()
	return unit != nil && unit.Edition == 0
}

// withOthers returns program such that what its procedures read and write allows for other goroutines, unless they are ignored.
func withOthers(program *ir.Program, ignore difference.Kinds) *ir.Program {
	if ignore.Has(difference.OtherGoroutines) {
		return program
	}
	return interleave.Expose(program)
}

// isSettled reports whether region holds only fields that nothing writes after construction.
func (lw *lowering) isSettled(region *ir.Region) bool {
	found := false
	for _, t := range lw.reachableTypes() {
		for i, f := range t.Fields {
			switch {
			case t.IsJava() && memory.FieldRegion(f) == region:
				return f.Final
			case t.IsJava(), !slices.Contains(memory.Deref([]*ir.Term{ir.Nil, ir.Zero(ir.I64)}, t).Field(i).Regions(), region):
			case f.Type.Kind == ir.StructType, !lw.mayName(t, f): // the fields of an inner struct have their own turn
			case f.Type.Kind == ir.ArrayType, !lw.setOnlyWhenNew(t, f): // the elements of an array lie among those of slices
				return false
			default:
				found = true
			}
		}
	}
	return found
}

// mayName reports whether the program has code that can use the field f of t.
func (lw *lowering) mayName(t *ir.Type, f ir.Field) bool {
	return t.Package == "" || f.Name != strings.ToLower(f.Name[:1])+f.Name[1:] ||
		slices.ContainsFunc(lw.code.Program.Names(), func(name string) bool { return strings.HasPrefix(name, t.Package+".") })
}

func (lw *lowering) setOnlyWhenNew(t *ir.Type, f ir.Field) bool {
	sources := slices.DeleteFunc(slices.Clone(lw.functions), func(side *names.Function) bool { return side.Go == nil })
	return len(sources) > 0 && !slices.ContainsFunc(sources, func(side *names.Function) bool { return !side.Go.Package().SetOnlyWhenNew(t, f.Name) })
}

// reachableTypes lists the types of all that the program can come by.
func (lw *lowering) reachableTypes() []*ir.Type {
	program := lw.code.Program
	types, seen := []*ir.Type{}, map[*ir.Type]bool{nil: true}
	add := func(more ...*ir.Type) {
		for _, t := range more {
			if !seen[t] {
				seen[t], types = true, append(types, t)
			}
		}
	}
	addFields := func(fields []ir.Field) {
		for _, f := range fields {
			add(f.Type)
		}
	}
	add(program.Types...)
	for _, global := range program.Globals {
		add(global.Type)
	}
	for _, proc := range program.Procs {
		if proc.Signature != nil {
			addFields(slices.Concat(proc.Signature.Params, proc.Signature.Results))
		}
	}
	for i := 0; i != len(types); i++ { // the list grows
		add(append([]*ir.Type{types[i].Elem, types[i].Key}, types[i].Subtypes...)...)
		addFields(types[i].Fields)
	}
	return types
}
