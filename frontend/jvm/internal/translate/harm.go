package translate

import (
	"context"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/ir"
)

// markHarm says which roots may be run on a real JVM. One that prints does not stand in the way of the others.
func (a *assembly) markHarm(ctx context.Context, program *ir.Program) error {
	if a.harm(a) == "" {
		a.markHarmless(program)
		return nil
	}
	for _, m := range a.roots {
		alone := a
		if len(a.roots) > 1 {
			alone = a.newAssembly([]*cf.Method{m})
			alone.hiding = a.hiding
			if err := alone.run(ctx); err != nil {
				return err
			}
		}
		if harm := alone.harm(a); harm != "" {
			markHarmful(program, program.Procs[a.ProcName(m)], harm)
		} else {
			alone.markHarmless(program)
		}
	}
	return nil
}

// harm names something harmful that the roots may reach. An input of an open type may have any class of the whole program.
func (a *assembly) harm(whole *assembly) string {
	classes := a.kindClasses()
	for t := range a.inputs {
		if t.Kind == ir.JavaObjectType && !t.Closed {
			classes = whole.kindClasses()
			break
		}
	}
	return a.Harm(slices.Concat(a.roots, a.methods), classes)
}

func (a *assembly) markHarmless(program *ir.Program) {
	for _, u := range a.allUnits() {
		for _, proc := range u.procs {
			if own := program.Procs[proc.Name]; proc.Outside != nil && own != nil {
				own.Outside.Harmless = true
			}
		}
	}
}

// markHarmful gives root a call that is never made, of something that may not be replayed. On a real JVM,
// static initialisers run and outside code calls back, so the root may reach it though its procedures do not.
func markHarmful(program *ir.Program, root *ir.Proc, harm string) {
	state := root.Params[len(root.Params)-1]
	marker := &ir.Proc{
		Name: "reaches " + harm, Params: []*ir.Term{state}, Results: []*ir.Term{ir.Nil, state},
		Outside: &ir.Outside{}, Signature: &ir.Signature{Name: harm, JVM: true},
	}
	program.Add(marker)
	root.Steps = slices.Insert(slices.Clone(root.Steps), 0, ir.Step{Kind: ir.CallStep, Guard: ir.False, Term: ir.Call(marker.Name, state)})
}
