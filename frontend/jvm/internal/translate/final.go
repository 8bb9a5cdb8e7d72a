package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An outside call leaves final fields alone, unless it is a constructor. The objects that it makes
// are taken to have been there all along, with whatever their final fields are to hold.
//
// Which fields there are is known only once a program is put together. Until then,
// the state after such a call is a placeholder, of the states before and after.
const keptFinals = "jvm.keptFinals"

// finalRead counts in the questions that read a final field. No others need to keep it.
func finalRead(f *cf.Field) *ir.Region { return newDetail("read of " + f.String()) }

func (t *Translator) isKeptFinal(f *cf.Field) bool {
	return f.Flags.Has(cf.Final) && !t.Owner(f.Class).Builtin && !t.isEnumConstant(f)
}

// keepingFinals emits an outside call that constructs no object of the caller's.
func (b *builder) keepingFinals(call func()) {
	before, raise := b.hold(b.state), b.raise
	keep := func() { b.block.Assign(b.state, ir.Apply(keptFinals, ir.State, before, b.state)) }
	if raise != nil {
		b.raise = func(exception operand) {
			keep()
			raise(exception)
		}
	}
	call()
	keep()
	b.raise = raise
}

// finalKeeper returns the rewriter that fills in the placeholders.
func (a *assembly) finalKeeper() *ir.Rewriter {
	var finals []*cf.Field
	for _, u := range a.allUnits() {
		for _, f := range u.fields {
			if a.isKeptFinal(f) {
				finals = appendNew(finals, f)
			}
		}
	}
	slices.SortFunc(finals, func(f, g *cf.Field) int { return strings.Compare(f.String(), g.String()) })
	r := &ir.Rewriter{}
	r.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpApply || t.Name != keptFinals {
			return nil
		}
		before, state := r.Term(t.Args[0]), r.Term(t.Args[1])
		for _, f := range finals {
			region := memory.FieldRegion(a.Describe(f))
			state = ir.Ite(ir.Read(finalRead(f), before), ir.Write(region, state, ir.Read(region, before)), state)
		}
		return state
	}
	return r
}
